// An MCP server on standard input and output. After `npm start`, give a client: node playground/out/mcp-server.js
import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { registerTools, toolsFor } from "schemafor/tools";

class Reminders {
  readonly #all: { text: string; due: Date }[] = [];
  /**
   * Sets a reminder, and says how many there are.
   * @param text What to be reminded of. @minLength 1
   * @param due When.
   */
  remind(text: string, due: Date) {
    return { count: this.#all.push({ text, due }) };
  }
  /** Lists the reminders that are due before a time. @readOnly */
  list(before = new Date()) {
    return { reminders: this.#all.filter(({ due }) => due < before) };
  }
}

const server = new McpServer({ name: "reminders", version: "1.0.0" });
registerTools(server, toolsFor(new Reminders()));
await server.connect(new StdioServerTransport());
