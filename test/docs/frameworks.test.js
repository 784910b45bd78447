// Runs the recipes of docs/frameworks.md with the real tools. `@ts-expect-error` holds their types to account.
import { once } from "node:events";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../helpers/compile.js";
import { filesOfPage } from "../helpers/examples.js";

const USERS = {
  "use-hono.ts": `import { testClient } from "hono/testing"; import { app } from "./hono.js";
    export const post = (json: { name: string; day: string }) => testClient(app).index.$post({ json });
    // @ts-expect-error
    export const wrong = () => testClient(app).index.$post({ json: 42 });`,
  "use-trpc.ts": `import { initTRPC } from "@trpc/server"; import { booking } from "./booking.js"; import { router } from "./trpc.js";
    const t = initTRPC.create(), bare = t.router({ book: t.procedure.input(booking).query(({ input }) => input.day.getUTCFullYear()) });
    export const calls = [router.createCaller({}).book, bare.createCaller({}).book];
    // @ts-expect-error
    export const wrong = () => router.createCaller({}).book(42);`,
  "use-nest.ts": `import "reflect-metadata"; import { Body, Controller, Module, Post } from "@nestjs/common"; import { NestFactory } from "@nestjs/core";
    import { booking, type Booking } from "./booking.js"; import { decoded } from "./pipe.js";
    @Controller() class Bookings { @Post() create(@Body(decoded(booking)) body: Booking) { return body.day.getUTCFullYear(); } }
    @Module({ controllers: [Bookings] }) class App {}
    export const create = () => NestFactory.create(App, { logger: false });`,
  "use-form.ts": `import { createElement } from "react"; import { renderToString } from "react-dom/server"; import { useBookingForm } from "./form.js";
    export async function submit(name: string) {
      let form!: ReturnType<typeof useBookingForm>, outcome: unknown;
      renderToString(createElement(() => ((form = useBookingForm()), null)));
      form.register("name"); form.register("day"); form.setValue("name", name); form.setValue("day", "2030-01-02T00:00:00Z");
      await form.handleSubmit(({ day }) => (outcome = day.getUTCFullYear()), (errors) => (outcome = errors.name?.message))();
      return outcome;
    }`,
  "use-ai.ts": `import { jsonSchema } from "ai"; import type { JSONSchema7 } from "json-schema"; import type { GenerateContentConfig, FunctionDeclaration } from "@google/genai";
    import { schemaFor } from "schemafor"; import { codecFor } from "schemafor/codec"; import type { Booking } from "./booking.js";
    export { MockLanguageModelV3 } from "ai/test"; export { extract } from "./ai.js";
    const plain: JSONSchema7 = schemaFor<Booking>({ dialect: "draft-07" });
    export const wrapped = jsonSchema(plain), { schema } = codecFor<Booking>({ dialect: "gemini" });
    export const gemini: [GenerateContentConfig, FunctionDeclaration] = [{ responseJsonSchema: schema }, { name: "book", parametersJsonSchema: schema }];`,
  "use-mcp.ts": `import { InMemoryTransport } from "@modelcontextprotocol/server"; import { Client } from "@modelcontextprotocol/client";
    import { codecFor } from "schemafor/codec"; import { booking } from "./booking.js"; import { server } from "./mcp.js";
    /** @renameAll snake_case */
    interface Stay { roomId: number; /** @skipSerializing */ code?: string }
    const stay = codecFor<Stay, { room_id: number }>();
    server.registerTool("bare", { inputSchema: booking, outputSchema: booking }, (value) => ({ content: [], structuredContent: value }));
    server.registerTool("stay", { inputSchema: stay.standard, outputSchema: stay.output }, (value) => ({ content: [], structuredContent: value }));
    export async function connect() {
      const [near, far] = InMemoryTransport.createLinkedPair(), client = new Client({ name: "guest", version: "1" }), send = far.send.bind(far);
      far.send = (message, options) => send(JSON.parse(JSON.stringify(message)), options);
      await Promise.all([server.connect(far), client.connect(near)]);
      await client.listTools();
      return client;
    }`,
  "released.ts": `import { codecFor, type Codec } from "schemafor/codec"; import type { StandardSchemaV1 } from "@standard-schema/spec";
    type Json = null | string | Json[] | { [key: string]: Json };
    const read = <T>(codec: Codec<T>, text: string): T => codec.parse(text);
    export const all: Codec<any>[] = [codecFor<Json>(), codecFor<Map<Date, [bigint, URL?]>>()], date: Date = read(codecFor<Date>(), '"2030-01-02T00:00:00Z"');
    export const old: StandardSchemaV1<unknown, Date> = codecFor<Date>();
    export const wire: StandardSchemaV1<{ a: string[]; b: { [key: string]: string } }, { a: Set<Date>; b: Map<string, bigint> }> = codecFor<{ a: Set<Date>; b: Map<string, bigint> }>().standard;`,
};

let build;
const load = (name) => {
  build ??= compile(
    { ...filesOfPage("frameworks"), ...USERS },
    { compilerOptions: { types: ["node"], experimentalDecorators: true } },
  );
  assert.equal([...build.typeErrors, ...build.errors], []);
  return build.load(`${name}.js`);
};
const GOOD = { name: "Ada", day: "2030-01-02T00:00:00.000Z" };
const BAD = { ...GOOD, name: "" };

async function assertServes(server, expected) {
  const post = (body) =>
    fetch(`http://127.0.0.1:${server.address().port}`, {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "content-type": "application/json" },
    });
  try {
    assert.equal(await (await post(GOOD)).json(), expected);
    const refused = await post(BAD);
    assert.equal([refused.status, (await refused.json()).issues[0].path], [400, ["name"]]);
  } finally {
    server.close().closeAllConnections();
  }
}

test("Hono", async () => {
  const { post } = load("use-hono");
  assert.equal([await (await post(GOOD)).json(), (await post(BAD)).status], [{ year: 2030 }, 400]);
});

test("Express", async () => {
  const server = load("express").app.listen(0, "127.0.0.1");
  await once(server, "listening");
  await assertServes(server, GOOD);
});

test("NestJS", async () => assertServes(await (await load("use-nest").create()).listen(0, "127.0.0.1"), 2030));

test("tRPC, with codec.standard and with the codec itself", async () => {
  for (const book of load("use-trpc").calls)
    assert.equal([await book(GOOD), await book(BAD).catch(({ code }) => code)], [2030, "BAD_REQUEST"]);
});

test("react-hook-form", async () => {
  const { submit } = load("use-form");
  assert.equal([await submit("Ada"), await submit("")], [2030, "Who is it for?"]);
});

test("the AI SDK", async () => {
  const { MockLanguageModelV3, extract } = load("use-ai");
  const reply = {
    content: [{ type: "text", text: JSON.stringify(GOOD) }],
    finishReason: { unified: "stop" },
    usage: { inputTokens: {}, outputTokens: {} },
    warnings: [],
  };
  const model = new MockLanguageModelV3({ doGenerate: reply });
  assert.equal(await extract(model, "Book it."), new Date(GOOD.day));
  assert.equal(model.doGenerateCalls[0].responseFormat.schema.required, ["name", "day"]);
});

test("the AI SDK's Output.array gets no reference to a definition, which would dangle", async () => {
  const { formats, tree } = compile(`import { Output } from "ai"; import { codecFor } from "schemafor/codec";
    interface Tag { id: 1 } interface Post { /** The first. */ a: Tag; b: Tag[] } interface Tree { tag: Tag; kids: Tree[] }
    export const tree = codecFor<Tree>(), formats = [codecFor<Post>(), codecFor<Post>({ dialect: "openai" })].map(
      ({ standard }) => Output.array({ element: standard }).responseFormat);`).load();
  for (const { schema } of await Promise.all(formats)) {
    assert.not.match(JSON.stringify(schema), /\$ref|\$defs|definitions/);
    assert.equal(schema.properties.elements.items.properties.b.items.required, ["id"]);
  }
  assert.ok(tree["~standard"].jsonSchema.input({ target: "draft-07" }).definitions.Tag);
});

test("the MCP SDK sends a Date and a renamed key, and no skipped one", async () => {
  const client = await load("use-mcp").connect();
  try {
    for (const name of ["book", "bare"])
      assert.equal((await client.callTool({ name, arguments: GOOD })).structuredContent, GOOD);
    assert.equal((await client.callTool({ name: "stay", arguments: { room_id: 1 } })).structuredContent, { roomId: 1 });
    const leaking = await client.callTool({ name: "stay", arguments: { room_id: 1, code: "secret" } });
    assert.equal([leaking.isError, JSON.stringify(leaking).includes("secret")], [true, false]);
  } finally {
    await client.close();
  }
});

test("the openapi-3.0 target can stand inside a document", () => {
  const source = `import { codecFor } from "schemafor/codec"; interface Tag { id: 1 } export const codec = codecFor<{ a: Tag; b: Tag[] }>();`;
  const schema = compile(source).load().codec.standard["~standard"].jsonSchema.input({ target: "openapi-3.0" });
  assert.equal([JSON.stringify(schema).match(/components|\$ref/), schema.properties.b.items.required], [null, ["id"]]);
});

test.run();
