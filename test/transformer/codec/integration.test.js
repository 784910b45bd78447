import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { codecOf } from "./support.js";

const BOOKING = `import { codecFor } from "schemafor/codec";
  /** @renameAll snake_case */
  interface Booking { startsAt: Date;\n/** @minimum 1 @default 2 */ guests: number }
  const booking = codecFor<Booking>();`;
const SETTINGS = { compilerOptions: { types: ["node"] } };

test("is a Standard Schema and a Standard JSON Schema", () => {
  const { standard } = run(`${BOOKING}
    import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
    const typed: StandardSchemaV1<unknown, Booking> & StandardJSONSchemaV1<unknown, Booking> = booking;
    export const standard = typed["~standard"];`);
  const { input, output } = standard.jsonSchema;
  assert.equal(
    [input({ target: "draft-07" }).required, output({ target: "openapi-3.0" }).required],
    [["starts_at"], ["starts_at", "guests"]],
  );
  assert.is(input({ target: "draft-07" }).$schema, "http://json-schema.org/draft-07/schema#");
  assert.throws(() => input({ target: "draft-03" }), /no schema for .*draft-03/);
});

test("validates a Hono route", async () => {
  const { app } = run(
    `${BOOKING}
    import { Hono } from "hono"; import { sValidator } from "@hono/standard-validator";
    export const app = new Hono().post("/", sValidator("json", booking), (context) => {
      const { startsAt, guests } = context.req.valid("json");
      return context.text(startsAt.getUTCFullYear() + " " + guests);
    });`,
    SETTINGS,
  );
  const post = (body) =>
    app.request("/", { method: "POST", body: JSON.stringify(body), headers: { "content-type": "application/json" } });
  assert.is(await (await post({ starts_at: "2030-01-02T03:04:05Z" })).text(), "2030 2");
  const refused = await post({ starts_at: "soon" });
  assert.equal([refused.status, (await refused.json()).error[0].path], [400, ["starts_at"]]);
});

test("describes and validates an MCP tool", async () => {
  const { connect } = run(
    `${BOOKING}
    import { InMemoryTransport, McpServer } from "@modelcontextprotocol/server"; import { Client } from "@modelcontextprotocol/client";
    export async function connect() {
      const server = new McpServer({ name: "hotel", version: "1" }), client = new Client({ name: "guest", version: "1" });
      server.registerTool("book", { inputSchema: booking }, ({ startsAt, guests }) => ({ content: [{ type: "text", text: startsAt.getUTCFullYear() + " " + guests }] }));
      const [near, far] = InMemoryTransport.createLinkedPair();
      await Promise.all([server.connect(far), client.connect(near)]);
      return client;
    }`,
    SETTINGS,
  );
  const client = await connect();
  try {
    assert.equal((await client.listTools()).tools[0].inputSchema.required, ["starts_at"]);
    const call = async (guests) =>
      (await client.callTool({ name: "book", arguments: { starts_at: "2030-01-02T03:04:05Z", guests } })).content[0]
        .text;
    assert.is(await call(3), "2030 3");
    assert.match(await call(0), /guests.*must be at least 1/);
  } finally {
    await client.close();
  }
});

const TEN_FIELDS = `import { codecFor } from "schemafor/codec";
interface User {
  /** @format uuid */ id: string;
  /** @minLength 1 */ name: string;
  /** @format email */ email: string;
  /** @integer @minimum 0 */ age?: number;
  role: "admin" | "guest";
  tags: string[];
  createdAt: Date;
  active: boolean;
  /** @default 0 */ score: number;
  address: { city: string } | null;
}
const codec = codecFor<User>();
const text = '{"id":"123e4567-e89b-12d3-a456-426614174000","name":"A","email":"a@example.com","role":"guest","tags":[],"createdAt":"2030-01-02T03:04:05.000Z","active":true,"address":null}';
console.log(codec.parse(text).createdAt.getUTCFullYear(), codec.tryDecode({}).issues?.length);`;

for (const compiler of COMPILERS) {
  test(`${compiler}: a ten-field codec runs without code generation, and bundles to under 14 kB for a browser`, () => {
    const project = linkedProject(compiler, { "tsconfig.json": tsconfig(), "src/main.ts": TEN_FIELDS });
    project.run("schemafor", "build");
    assert.is(project.run("node", "--disallow-code-generation-from-strings", "out/main.js"), "2030 8\n");
    const [bundle] = buildSync({
      entryPoints: [`${project.folder}/out/main.js`],
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    }).outputFiles;
    assert.not.match(bundle.text, /\beval\(|new Function/);
    assert.ok(gzipSync(bundle.contents).length < 14_000, `${gzipSync(bundle.contents).length} bytes`);
  });
}

test("a user's text stays text in generated code", () => {
  const key = '"];throw 1;//\u2028\0${x}`</script>';
  const codec = codecOf(
    `interface T { ${JSON.stringify(key)}: Date | ${JSON.stringify(key)};\n/** @rename ${JSON.stringify(`${key}2`).replace("\u2028", "\\u2028")} */ n: 1 }`,
  );
  assert.equal(codec.encode(codec.decode({ [key]: key, [`${key}2`]: 1 })), { [key]: key, [`${key}2`]: 1 });
});

test.run();
