import { checkedFor } from "./call.js";
import { standardOf } from "./standard.js";
import type { Tool, ToolSet } from "./types.js";

/** As much of `McpServer`, from `@modelcontextprotocol/server`, as is needed. */
interface Server {
  registerTool(name: string, config: never, handler: never): unknown;
}

interface Result {
  readonly content: readonly { readonly type: "text"; readonly text: string }[];
  readonly structuredContent?: unknown;
}

/** Registers each tool with its schemas and hints. The server sees to it that what a function throws reaches the model as a tool error. */
export function registerTools(server: Server, tools: ToolSet): void {
  for (const tool of checkedFor("mcp", tools)) {
    const hints = Object.entries(tool.hints).map(([name, value]) => [`${name}Hint`, value]);
    const config = {
      title: tool.title,
      description: tool.description,
      // `call` checks both, and words its errors for a model.
      inputSchema: standardOf(tool.parameters),
      outputSchema: tool.output && standardOf(tool.output),
      annotations: hints.length > 0 ? Object.fromEntries(hints) : undefined,
    };
    const handler = (json: unknown, context: { mcpReq: { signal: AbortSignal } }) =>
      answer(tool, json, context.mcpReq.signal);
    server.registerTool(tool.name, config as never, handler as never);
  }
}

async function answer({ call, output }: Tool, json: unknown, signal: AbortSignal): Promise<Result> {
  const saying = (text: string): Result["content"] => [{ type: "text", text }];
  const result = await call(json, { signal });
  if (!output) return { content: saying("Done.") };
  return { content: saying(typeof result === "string" ? result : JSON.stringify(result)), structuredContent: result };
}
