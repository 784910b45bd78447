import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Fastify, lazily, schemafor } from "./support.js";

const codecs = lazily(`
interface Key { "X-Kind": "key"; "X-Key": number }
export const headers = codecFor<Key | { "X-Kind": "token"; Authorization: string }>({ dialect: "draft-07" });
export const named = codecFor<{ name: string }>();
interface Tree { id: number; kids?: Tree[] }
/** @additionalProperties false */
interface Closed { a: number }
interface Body {
  /** @rename user_name @alias login */ name?: string;
  /** @skipSerializing */ password?: string;
  /** @skip */ admin?: boolean;
  /** @default 3 */ tries: number;
  at?: Date; tree?: Tree | null; closed?: Closed; any?: unknown; object?: object; empty?: {}; pair?: [Tree, number];
  byKey?: Record<string, Tree>; map?: Map<string, Tree>; patterned?: { [key: \`x-\${string}\`]: number };
  tagged?: ({ kind: "a"; a: number } | { kind: "b"; b: Tree } | string)[];
  untagged?: { a: number } | { b: Tree } | Tree[];
}
export const body = codecFor<Body>(), stripping = codecFor<Body>({ unknownKeys: "strip" });
export const coercing = codecFor<{ trees: Tree[] }>({ coerce: true });
type Tidied = { /** @lowercase */ k: "a"; x: number } | { k: "b"; y: number };
export const tidied = codecFor<Tidied>(), closed = codecFor<Tidied>({ additionalProperties: false });
export const ending = codecFor<{ n?: [...string[], number]; of?: [...{ a: 1 }[], { a: 1; b: 2 }] }>();
export const numbered = codecFor<{ k: 1; x: number } | { k: 2; y: number }>({ additionalProperties: false, coerce: true });`);

test("header names with capitals are found in every member of a union", async () => {
  const app = Fastify().register(schemafor);
  app.get("/", { schema: { headers: codecs().headers } }, ({ headers }) => [headers["X-Key"] ?? headers.Authorization]);
  const get = (headers) => app.inject({ url: "/", headers });
  assert.equal((await get({ "x-kind": "key", "x-key": "7" })).json(), [7]);
  assert.equal((await get({ "x-kind": "token", authorization: "t" })).json(), ["t"]);
  assert.match((await get({ "x-kind": "key" })).json().message, "X-Key is required");
});

test("a request's own validation is false for an invalid value, and leaves its errors", async () => {
  const { named } = codecs();
  const app = Fastify().register(schemafor);
  app.post("/", { schema: { body: named } }, (request) => {
    const validators = [request.getValidationFunction("body"), request.compileValidationSchema(named)];
    return [
      [
        request.validateInput({}, "body"),
        request.validateInput({}, named),
        request.validateInput({ name: "a" }, named),
      ],
      ...validators.map((one) => [one({}), one.errors?.[0].instancePath, !!one({ name: "a" }), one.errors]),
    ];
  });
  assert.equal((await app.inject({ method: "POST", url: "/", body: { name: "a" } })).json(), [
    [false, false, { value: { name: "a" } }],
    [false, "/name", true, null],
    [false, "/name", true, null],
  ]);
});

async function received(codec, options, body) {
  let value;
  const app = Fastify().register(schemafor, options);
  app.post("/", { schema: { body: codec } }, (request) => ((value = request.body), {}));
  const response = await app.inject({ method: "POST", url: "/", body });
  return response.statusCode === 200 ? value : response.json().message;
}

test("stripBodies reads as unknownKeys: strip does, and is off by default", async () => {
  const { body, stripping, named, coercing } = codecs();
  const tree = { x: 1, id: 1, kids: [{ id: 2 }, { id: 3, x: 1 }] };
  const bodies = [
    { x: 1, user_name: "a", password: "p", admin: true, at: "2030-01-02T00:00:00Z" },
    { login: "a", name: "b", tree, pair: [tree, 1], byKey: { k: tree }, map: { k: tree } },
    { tree: null, any: tree, object: tree, empty: tree, patterned: { "x-a": 1, y: 1 } },
    { tagged: ["s", { kind: "a", a: 1, b: tree }, { kind: "b", a: 1, b: tree }] },
    ...[{ a: 1, x: 1 }, { b: tree, x: 1 }, [tree]].map((untagged) => ({ untagged })),
    { closed: { a: 1, x: 1 } },
    { closed: { a: "1", x: 1 } },
    { tree: [], tagged: [{ kind: "c" }, null] },
    { tree: Array.from({ length: 2000 }).reduce((kid) => ({ id: 1, kids: [kid] }), { id: 1 }) },
  ];
  for (const json of bodies)
    deepStrictEqual(await received(body, { stripBodies: true }, json), await received(stripping, {}, json));
  assert.equal(await received(coercing, { stripBodies: true }, { trees: { id: "1", x: 1 } }), { trees: [{ id: 1 }] });
  assert.equal(await received(named, {}, { name: "a", x: 1 }), { name: "a", x: 1 });
});

test("a union's member is found by its tag as that is tidied or coerced", async () => {
  const { tidied, closed, numbered } = codecs();
  const app = Fastify().register(schemafor);
  app.get("/", { schema: { querystring: tidied } }, ({ query }) => query);
  assert.equal((await app.inject("/?k=A&x=1")).json(), { k: "a", x: 1 });
  const stripped = (codec, body) => received(codec, { stripBodies: true }, body);
  assert.equal(await stripped(closed, { k: "A", x: 1, z: 1 }), { k: "a", x: 1 });
  assert.equal(await stripped(closed, { k: "b", x: 1, y: 1 }), { k: "b", y: 1 });
  assert.match(await stripped(closed, { k: "A", x: "1", z: 1 }), "x must be a number");
  assert.equal(await stripped(numbered, { k: "1", x: "1", z: 1 }), { k: 1, x: 1 });
  assert.equal(await stripped(numbered, { k: "2", x: "1", y: "1" }), { k: 2, y: 1 });
});

test("the items after a tuple's rest are coerced and stripped by their place", async () => {
  const { ending } = codecs();
  const app = Fastify().register(schemafor);
  app.get("/", { schema: { querystring: ending } }, ({ query }) => query);
  assert.equal((await app.inject("/?n=1&n=1")).json(), { n: ["1", 1] });
  const full = { a: 1, b: 2 };
  assert.equal(await received(ending, { stripBodies: true }, { of: [full, full] }), { of: [{ a: 1 }, full] });
});

test.run();
