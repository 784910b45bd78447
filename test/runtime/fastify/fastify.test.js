import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";
import { documentOf } from "./support.js";

const SOURCE = `import Fastify from "fastify"; import swagger from "@fastify/swagger"; import { codecFor } from "schemafor/codec";
import schemafor, { jsonSchemaTransform, jsonSchemaTransformObject, type SchemaforTypeProvider } from "schemafor/fastify";
/** A member. */
interface User { /** @minLength 1 */ name: string; born: Date; friends?: User[]; home: Address | null }
interface Address { city: string }
namespace Shop { export interface Address { shelf: number } export interface User { at: Address } }
type Sort = "name" | "age";
export async function create(openapi: string) {
  const app = Fastify().withTypeProvider<SchemaforTypeProvider>();
  await app.register(schemafor);
  await app.register(swagger, { openapi: { openapi, info: { title: "T", version: "1" } }, transform: jsonSchemaTransform, transformObject: jsonSchemaTransformObject });
  const schema = {
    body: codecFor<User>(), params: codecFor<{ id: number }>(), headers: codecFor<{ "X-Tries"?: number }>(),
    querystring: codecFor<{ /** Which. */ ids: number[]; sort?: Sort }>(), response: { 200: codecFor<{ user: User; sum: number }>() },
  };
  app.post("/users/:id", { schema }, ({ body, params, query, headers }) => {
    // @ts-expect-error
    body.missing;
    return { user: body, sum: body.born.getUTCFullYear() + params.id + query.ids[0] + Number(headers["X-Tries"]), hash: "secret" };
  });
  // @ts-expect-error
  app.get("/shop", { schema: { response: { 200: codecFor<Shop.User[]>() } } }, () => [{ at: 1 }]);
  app.register(async (inner) => {
    inner.addSchema({ $id: "n", type: "object", properties: { n: { type: "integer", default: 1 } } });
    const plain = { querystring: { $ref: "n#" }, headers: { type: "object", required: ["X-Key"], properties: { "X-Key": { type: "string" } } }, response: { 200: { $ref: "n#" } } };
    inner.post("/plain", { schema: { ...plain, body: codecFor<false>() } }, ({ query }) => ({ ...(query as object), other: 1 }));
  });
  await app.ready();
  return app;
}`;

let compiled;
const create = (version) => (compiled ??= run(SOURCE, { compilerOptions: { types: ["node"] } })).create(version);
const user = { name: "Ada", born: "2000-01-02T00:00:00.000Z", home: null };

test("requests are decoded and coerced, responses stripped and checked, and plain schemas work as before", async () => {
  const app = await create("3.1.0");
  const post = (url, body, headers) =>
    app.inject({
      method: "POST",
      url,
      body: JSON.stringify(body),
      headers: { "content-type": "application/json", ...headers },
    });
  assert.equal((await post("/users/1?ids=20", { ...user, extra: 1 }, { "x-tries": "300" })).json(), {
    user,
    sum: 2321,
  });
  const refused = await post("/users/1?ids=2", { ...user, name: "", born: 1 });
  assert.equal(
    [refused.statusCode, refused.json().message],
    [400, "body/name must have at least 1 character, body/born must be a string, not a number"],
  );
  assert.is((await post("/users/x?ids=2", user)).statusCode, 400);
  assert.is((await app.inject("/shop")).statusCode, 500);
  assert.equal(
    [(await post("/plain?n=5", false, { "x-key": "k" })).json(), (await post("/plain", false)).statusCode],
    [{ n: 5 }, 400],
  );
});

for (const version of ["3.0.3", "3.1.0"]) {
  test(`the OpenAPI ${version} document is valid, with shared, recursive and same-named types`, async () => {
    const document = await documentOf(await create(version));
    const { schemas } = document.components;
    assert.equal(Object.keys(schemas).sort(), ["Address", "Address2", "Sort", "User", "User2", "def-0"]);
    const { requestBody, parameters } = document.paths["/users/{id}"].post;
    const ref = requestBody.content["application/json"].schema.$ref;
    assert.is(schemas[ref.split("/").at(-1)].properties.friends.items.$ref, ref);
    assert.equal(parameters.map((one) => [one.in, one.name, one.required]).sort(), [
      ["header", "X-Tries", false],
      ["path", "id", true],
      ["query", "ids", true],
      ["query", "sort", false],
    ]);
  });
}

test("a body with null may be left out, and a codec's standard or output is refused", async () => {
  const { start } = run(
    `import Fastify from "fastify"; import schemafor from "schemafor/fastify"; import { codecFor } from "schemafor/codec";
    const codec = codecFor<{ id: string } | null>();
    export const start = (schemaOf: (one: typeof codec) => object) =>
      Fastify().register(schemafor).post("/", { schema: schemaOf(codec) }, ({ body }) => ({ body })).ready();`,
    { compilerOptions: { types: ["node"] } },
  );
  const app = await start((body) => ({ body }));
  assert.equal((await app.inject({ method: "POST", url: "/" })).json(), { body: null });
  for (const schemaOf of [({ output }) => ({ response: { 200: output } }), ({ standard }) => ({ body: standard })])
    assert.match(await start(schemaOf).then(() => "started", String), "takes a codec itself");
});

test.run();
