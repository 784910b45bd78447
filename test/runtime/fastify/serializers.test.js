// An application's own serializers, on routes that have a codec.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Fastify, lazily, schemafor } from "./support.js";

const codecs = lazily(
  `export const user = codecFor<{ /** @rename user_name */ name?: string; born: Date; /** @skipSerializing */ pin?: number }>();`,
);
const ADA = { name: "Ada", born: new Date(0), pin: 1, hash: "secret" };
const WIRE = { user_name: "Ada", born: "1970-01-01T00:00:00.000Z" };
const wrapped = (data) => JSON.stringify({ data });

/** Each gives `write` to Fastify in another way, and adds routes with `add`. */
const SET_UPS = {
  "a compiler": async (app, write, add) => add((await app.register(schemafor)).setSerializerCompiler(() => write)),
  "a compiler in a child": (app, write, add) => app.register(schemafor).register(async (child) => add(child.setSerializerCompiler(() => write))),
  "a compiler after the route": async (app, write, add) => (add(await app.register(schemafor)), app.setSerializerCompiler(() => write)),
  "a route's compiler": (app, write, add) => add(app.register(schemafor), { serializerCompiler: () => write }),
  "a reply serializer": (app, write, add) => add(app.setReplySerializer(write).register(schemafor)),
  "a reply serializer in a child": (app, write, add) => app.register(schemafor).register(async (child) => add(child.setReplySerializer(write))),
  "both": (app, write, add) => add(app.setReplySerializer(write).register(schemafor), { serializerCompiler: () => write }),
}; // prettier-ignore

for (const [name, setUp] of Object.entries(SET_UPS)) {
  /** The body, or the status of a failure. Only the first reply of a route sets it up, so it asks twice. */
  async function sent(write, response, handler, options) {
    const app = Fastify();
    await setUp(app, write, (to, own) => void to.get("/", { schema: { response }, ...options, ...own }, handler));
    const replies = [await app.inject("/"), await app.inject("/")];
    assert.is(replies[0].body, replies[1].body);
    return replies[0].statusCode < 300 ? replies[0].json() : replies[0].statusCode;
  }

  test(`${name} gets what the codec writes`, async () => {
    const { user } = codecs();
    const content = (type) => ({ 200: { content: { [type]: { schema: user } } } });
    const types = ["application/json", "application/vnd.x+json", "*/*"];
    for (const response of [{ 200: user }, { "2XX": user }, { default: user }, ...types.map(content)]) {
      assert.equal(await sent(wrapped, response, async () => ADA), { data: WIRE });
      assert.is(await sent(wrapped, response, async () => ({ born: 1 })), 500);
    }
    const preSerialization = async (request, reply, { inner }) => inner;
    assert.equal(await sent(wrapped, { 200: user }, async () => ({ inner: ADA }), { preSerialization }), {
      data: WIRE,
    });
    assert.equal(await sent(wrapped, { 200: user }, async () => JSON.stringify({ ...WIRE, hash: "secret" })), WIRE);
    const byHand = (request, reply) => void reply.send(Buffer.from(reply.serialize(ADA)));
    assert.equal(await sent(wrapped, { 200: user }, byHand), { data: WIRE });
  });

  test(`${name} may call the codec itself`, async () => {
    const { user } = codecs();
    assert.equal(await sent(user.stringify, { 200: user }, async () => ADA), WIRE);
    assert.equal(
      await sent(
        (data) => wrapped(user.encode(data)),
        { 200: user },
        async () => ADA,
      ),
      { data: WIRE },
    );
    assert.throws(() => user.encode(WIRE), /valid Date/);
  });

  test(`${name} keeps the replies that have no codec`, async () => {
    const response = { 200: { type: "object" }, 201: codecs().user };
    assert.equal(await sent(wrapped, response, async () => ({ a: 1 })), { data: { a: 1 } });
    const own = (request, reply) =>
      void reply
        .code(201)
        .serializer(({ name }) => `"${name}"`)
        .send(ADA);
    assert.is(await sent(wrapped, response, own), "Ada");
  });
}

test("a not-found handler may have a schema, which Fastify does not compile", async () => {
  const app = Fastify().register(schemafor);
  app.setNotFoundHandler({ schema: { response: { 404: { type: "object" } } } }, (request, reply) =>
    reply.code(404).send({}),
  );
  assert.is((await app.inject("/")).statusCode, 404);
});

test.run();
