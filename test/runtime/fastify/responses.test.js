import { Readable } from "node:stream";
import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Fastify, lazily, schemafor } from "./support.js";

const codecs = lazily(`
export const user = codecFor<{ /** @rename user_name */ name: string; born?: Date }>();
import { check } from "schemafor/codec";
interface Even { n: number }
export const even = codecFor<Even>({ checks: [check<Even>(({ n }) => (n % 2 ? "is odd" : undefined))] });
export const word = codecFor<"yes" | "no">(), text = codecFor<string>();`);

test("a codec that the plugin does not reach is an error at start-up", async () => {
  const { user } = codecs();
  const schemas = [
    ...["body", "querystring", "params", "headers"].map((part) => ({ [part]: user })),
    ...[user, { ...user }, user.output, user.standard, { content: { "application/json": { schema: user } } }].map(
      (one) => ({ response: { 200: one } }),
    ),
  ];
  const setUps = [
    (app, routes) => app.register(routes),
    (app, routes) => app.register(routes).register(schemafor),
    (app, routes) => app.register(async (sibling) => sibling.register(schemafor)).register(routes),
  ];
  const start = (setUp, schema) =>
    setUp(Fastify({ ajv: { customOptions: { strict: false } } }), async (app) => app.post("/", { schema }, () => ({})))
      .ready()
      .then(() => "started", String);
  for (const setUp of setUps)
    for (const schema of schemas) assert.match(await start(setUp, schema), "Register schemafor/fastify first");
  const nested = { response: { 200: { type: "array", items: user } } };
  assert.match(await start((app, routes) => app.register(schemafor).register(routes), nested), "nor part of one");
});

test("a codec can still be printed, copied and walked", () => {
  const { user } = codecs();
  assert.not.match(inspect(user, { depth: 9 }) + JSON.stringify({ ...user }), "$id");
  assert.equal(Reflect.ownKeys(user["~standard"]), ["version", "vendor", "validate", "jsonSchema"]);
});

async function sent(response, payload, type, status = 200) {
  const app = Fastify().register(schemafor).register(schemafor);
  app.register(async (inner) =>
    inner.get("/", { schema: { response } }, async (_, reply) => {
      if (type) reply.type(type);
      reply.code(status);
      return payload;
    }),
  );
  const { statusCode, headers, body } = await app.inject("/");
  assert.not.match(body, "secret");
  return statusCode === status ? `${headers["content-type"]?.split(";")[0]} ${body}` : statusCode;
}

test("a string of the codec's type is checked, and sent as text unless the reply says JSON", async () => {
  const { word, text } = codecs();
  assert.is(await sent({ 200: word }, "yes"), "text/plain yes");
  assert.is(await sent({ 200: word }, "secret"), 500);
  assert.is(await sent({ 200: { content: { "text/plain": { schema: word } } } }, "secret", "text/plain"), 500);
  assert.is(await sent({ 200: text }, "12"), "text/plain 12");
  for (const payload of ["12", '"12"'])
    assert.is(await sent({ 200: text }, payload, "application/json"), 'application/json "12"');
});

test("serialised text is checked and stripped, and keeps its bytes if it was right", async () => {
  const { user } = codecs();
  const leaking = '{"user_name":"a","hash":"secret"}';
  const content = { content: { "application/json": { schema: user } } };
  for (const response of [{ 200: user }, { "2xx": user }, { default: user }, { 200: content }]) {
    assert.is(await sent(response, leaking), 'text/plain {"user_name":"a"}');
    assert.is(await sent(response, leaking, "application/json"), 'application/json {"user_name":"a"}');
  }
  const right = '{ "born": "2030-01-02T00:00:00Z", "user_name": "a" }';
  assert.is(await sent({ 200: user }, right, "application/hal+json"), `application/hal+json ${right}`);
  for (const type of [undefined, "application/json"])
    for (const wrong of ["secret", '{"hash":"secret"}']) assert.is(await sent({ 200: user }, wrong, type), 500);
});

test("bytes, streams, other media types and other statuses are sent as they are", async () => {
  const { user } = codecs();
  assert.is(await sent({ 200: user }, "a,b", "text/csv"), "text/csv a,b");
  assert.is(await sent({ 200: user }, Buffer.from("a")), "application/octet-stream a");
  assert.is(await sent({ 200: user }, Readable.from(["a"]), "text/html"), "text/html a");
  assert.is(await sent({ 200: user }, "gone", undefined, 404), "text/plain gone");
  assert.is(await sent({ default: user }, "", undefined, 204), "undefined ");
  assert.is(await sent({ 200: { type: "object" } }, "plain"), "text/plain plain");
});

test("JSON text that a handler sends goes through the codec's checks", async () => {
  const app = Fastify().register(schemafor);
  app.get("/:n", { schema: { response: { 200: codecs().even } } }, async ({ params }, reply) =>
    reply.type("application/json").send(`{"n":${params.n}}`),
  );
  assert.equal([(await app.inject("/2")).statusCode, (await app.inject("/1")).statusCode], [200, 500]);
});

test("a reply with no content type gets the route's JSON type, and so its codec", async () => {
  const { user, text } = codecs();
  const leaking = { name: "a", hash: "secret" };
  const as = (...types) => ({ 200: { content: Object.fromEntries(types.map((type) => [type, { schema: user }])) } });
  const own = "application/vnd.x+json";
  for (const response of [as(own), as("text/csv", own), as(`${own}; v=2`)]) {
    for (const type of [undefined, own]) assert.is(await sent(response, leaking, type), `${own} {"user_name":"a"}`);
    assert.is(await sent(response, '{"user_name":"a","hash":"secret"}'), 'text/plain {"user_name":"a"}');
  }
  for (const response of [as(own, "application/json"), as("application/json; charset=utf-8")])
    assert.is(await sent(response, leaking), 'application/json {"user_name":"a"}');
  const versions = { 200: { content: { [`${own}; v=1`]: { schema: text }, [`${own}; v=2`]: { schema: user } } } };
  for (const payload of [leaking, '{"user_name":"a","hash":"secret"}'])
    assert.is(await sent(versions, payload, `${own}; v=2`), `${own} {"user_name":"a"}`);
  assert.is(await sent(versions, { name: 1 }, `${own}; v=2`), 500);
  assert.is(await sent(as(own), Buffer.from("a")), "application/octet-stream a");
  assert.is(await sent(as(own), Readable.from(["a"])), "undefined a");
});

test.run();
