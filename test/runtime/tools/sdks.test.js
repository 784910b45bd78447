import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import Anthropic from "@anthropic-ai/sdk";
import { GoogleGenAI } from "@google/genai";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { InMemoryTransport, McpServer } from "@modelcontextprotocol/server";
import { generateText, stepCountIs } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import OpenAI from "openai";
import { toStrictJsonSchema } from "openai/lib/transform";
import {
  aiTools,
  anthropicTools,
  callTool,
  geminiTools,
  openAiChatTools,
  openAiTools,
  registerTools,
} from "schemafor/tools";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, ROOT, tsconfig, until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { FILES } from "./fixture.js";

const { instance, hotel, forOpenAi, forAnthropic, forGemini } = run(FILES, { compilerOptions: { types: ["node"] } });
const ARGUMENTS = { guest: "Ada", day: "2030-01-01T00:00:00Z", nights: 2 };
const RESULT = { until: "2030-01-03T00:00:00.000Z" };

test("an MCP client lists the tools, calls them, and gets errors as results", async () => {
  const server = new McpServer({ name: "hotel", version: "1" });
  registerTools(server, hotel);
  const client = new Client({ name: "test", version: "1" });
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(far), client.connect(near)]);
  try {
    const listed = Object.fromEntries((await client.listTools()).tools.map((tool) => [tool.name, tool]));
    assert.equal(Object.keys(listed), Object.keys(hotel));
    assert.equal([listed.book.inputSchema, listed.book.outputSchema], [hotel.book.parameters, hotel.book.output]);
    assert.equal(listed.has.annotations, { readOnlyHint: true, idempotentHint: true, openWorldHint: false });
    assert.is(listed.get_guest.title, "Look up a guest");

    const call = (name, args, options) => client.callTool({ name, arguments: args }, options);
    assert.equal((await call("book", ARGUMENTS)).structuredContent, RESULT);
    // The client checks each of these against its output schema.
    const texts = [
      await call("find", { prefix: "A" }),
      await call("get_guest", { name: "Bo" }),
      await call("wake", { at: 7 }),
    ];
    assert.equal(
      texts.map(({ content, isError }) => isError ?? content[0].text),
      ['["Ada"]', "null", "Done."],
    );
    const errors = [await call("wake", { at: 24 }), await call("wake", { at: 3 })];
    assert.equal(
      errors.map(({ content, isError }) => isError && content[0].text),
      ["at must be at most 23", "Too early."],
    );

    const controller = new AbortController();
    const waiting = call("wait", {}, { signal: controller.signal }).catch(() => "cancelled");
    await call("has", { key: "a@example.com" });
    controller.abort("enough");
    assert.is(await waiting, "cancelled");
    await until(() => instance.stopped !== undefined);
  } finally {
    await client.close();
  }
});

test("the playground's server answers over standard input and output", async () => {
  const source = readFileSync(join(ROOT, "playground/src/mcp-server.ts"), "utf8");
  const files = { "src/server.ts": source, "tsconfig.json": tsconfig({ types: ["node"] }) };
  const project = linkedProject("typescript7", files, ["@modelcontextprotocol/server", "@types/node"]);
  project.run("schemafor", "build");
  const client = new Client({ name: "test", version: "1" });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [join(project.folder, "out/server.js")] }),
  );
  try {
    const reminder = { text: "Call Ada", due: "2020-01-01T00:00:00.000Z" };
    await client.callTool({ name: "remind", arguments: reminder });
    assert.equal((await client.callTool({ name: "list" })).structuredContent, { reminders: [reminder] });
    assert.ok(source.split("\n").length < 30);
  } finally {
    await client.close();
  }
});

test("the AI SDK shows a model the tools, runs them, and hands it their errors", async () => {
  const usage = { inputTokens: {}, outputTokens: {} };
  const calling = (toolName, input) => ({
    type: "tool-call",
    toolCallId: toolName + input.nights,
    toolName,
    input: JSON.stringify(input),
  });
  const calls = [
    calling("book", ARGUMENTS),
    calling("book", { ...ARGUMENTS, nights: "two" }),
    calling("constructor", {}),
  ];
  const replies = [calls, [{ type: "text", text: "Booked." }]];
  const model = new MockLanguageModelV3({
    doGenerate: async () => ({
      content: replies.shift(),
      finishReason: { unified: replies.length ? "tool-calls" : "stop" },
      usage,
      warnings: [],
    }),
  });
  const { text } = await generateText({ model, prompt: "Book.", tools: aiTools(forOpenAi), stopWhen: stepCountIs(2) });
  assert.is(text, "Booked.");
  const [first, second] = model.doGenerateCalls;
  const { name, description, inputSchema, strict } = first.tools[0];
  assert.equal([name, description, inputSchema, strict], ["book", "Books a room.", forOpenAi.book.parameters, true]);
  const outputs = Object.fromEntries(
    second.prompt.at(-1).content.map(({ toolCallId, output }) => [toolCallId, output]),
  );
  assert.equal(outputs.book2, { type: "json", value: RESULT });
  assert.match(outputs.booktwo.value, /nights.*must be a number/s);
  assert.match(outputs.constructorundefined.value, "unavailable tool 'constructor'");
});

/** Gives `use` the address of a server that answers with `reply`, and returns what it was sent. */
async function sentTo(reply, use) {
  let body;
  const server = createServer(async (request, response) => {
    body = JSON.parse(Buffer.concat(await request.toArray()));
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(reply));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    assert.equal(await use(`http://127.0.0.1:${server.address().port}`), RESULT);
    return body;
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

const withoutDialect = ({ $schema: _, ...schema }) => schema;

test("OpenAI's SDK sends both lists, which its own check finds strict", async () => {
  const call = { name: "book", arguments: JSON.stringify(ARGUMENTS) };
  const responses = await sentTo(
    { object: "response", output: [{ type: "function_call", ...call }] },
    async (baseURL) => {
      const { output } = await new OpenAI({ baseURL, apiKey: "none" }).responses.create({
        model: "m",
        input: "",
        tools: openAiTools(forOpenAi),
      });
      return callTool(forOpenAi, output[0].name, output[0].arguments);
    },
  );
  const definition = {
    name: "book",
    description: "Books a room.",
    parameters: withoutDialect(forOpenAi.book.parameters),
    strict: true,
  };
  assert.equal(responses.tools[0], { type: "function", ...definition });
  assert.equal(toStrictJsonSchema(structuredClone(definition.parameters)), definition.parameters);

  const chat = await sentTo(
    { choices: [{ message: { tool_calls: [{ type: "function", function: call }] } }] },
    async (baseURL) => {
      const { choices } = await new OpenAI({ baseURL, apiKey: "none" }).chat.completions.create({
        model: "m",
        messages: [],
        tools: openAiChatTools(forOpenAi),
      });
      const asked = choices[0].message.tool_calls[0].function;
      return callTool(forOpenAi, asked.name, asked.arguments);
    },
  );
  assert.equal(chat.tools[0], { type: "function", function: definition });
  assert.is(openAiTools(hotel)[0].strict, false);
});

test("Anthropic's SDK sends the list", async () => {
  const sent = await sentTo({ content: [{ type: "tool_use", name: "book", input: ARGUMENTS }] }, async (baseURL) => {
    const request = { model: "m", max_tokens: 9, messages: [], tools: anthropicTools(forAnthropic) };
    const { content } = await new Anthropic({ baseURL, apiKey: "none" }).messages.create(request);
    return callTool(forAnthropic, content[0].name, content[0].input);
  });
  assert.equal(sent.tools, [
    {
      name: "book",
      description: "Books a room.",
      input_schema: withoutDialect(forAnthropic.book.parameters),
      strict: true,
    },
  ]);
});

test("Gemini's SDK sends the list", async () => {
  const reply = { candidates: [{ content: { parts: [{ functionCall: { name: "book", args: ARGUMENTS } }] } }] };
  const sent = await sentTo(reply, async (baseUrl) => {
    const { models } = new GoogleGenAI({ apiKey: "none", vertexai: false, httpOptions: { baseUrl } });
    const { functionCalls } = await models.generateContent({
      model: "m",
      contents: "Book.",
      config: { tools: geminiTools(forGemini) },
    });
    return callTool(forGemini, functionCalls[0].name, functionCalls[0].args);
  });
  const declaration = {
    name: "book",
    description: "Books a room.",
    parametersJsonSchema: withoutDialect(forGemini.book.parameters),
  };
  assert.equal(sent.tools, [{ functionDeclarations: [declaration] }]);
});

test("sets that are put together are held to the vendor's limits", () => {
  const copies = (count, tool) =>
    Object.fromEntries(Array.from({ length: count }, (_, i) => [i, { ...tool, name: `t${i}` }]));
  assert.throws(() => anthropicTools(copies(21, forAnthropic.book)), /21 strict tools/);
  assert.is(anthropicTools(copies(21, hotel.book)).length, 21);
  assert.throws(() => aiTools(copies(129, forOpenAi.book)), /129 tools, and OpenAI allows 128/);
  assert.throws(() => aiTools(copies(513, forGemini.book)), /513 tools, and Gemini allows 512/);
  assert.throws(() => openAiTools({ a: { ...hotel.book, name: "a.b" } }), /OpenAI refuses "a\.b"/);
  assert.throws(() => geminiTools({ a: hotel.book, b: forGemini.book }), /Two tools are called "book"/);
});

test.run();
