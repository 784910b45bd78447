import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareFiles, failureOf, NOTHING, object, placesBetween, upTo } from "../helpers/diff.js";

const api = (paths, rest) => ({ openapi: "3.0.3", paths, ...rest });
const post = (operation, rest) => api({ "/a": { post: operation } }, rest);
const json = (schema, rest) => ({ content: { "application/json": { schema } }, ...rest });
const echo = (schema) => ({ requestBody: json(schema), responses: { 200: json(schema) } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const between = (make, before, after) => placesBetween(make(before), make(after));

test("a request may widen, and a response may narrow", async () => {
  const make = (most) => post(echo(ref("N")), { components: { schemas: { N: object({ n: upTo(most) }) } } });
  assert.equal(await between(make, 5, 9), {
    backward: ["POST /a, response 200: n"],
    forward: ["POST /a, request body: n"],
  });
});

test("webhooks and callbacks go the other way", async () => {
  const make = (most) => {
    const hook = { post: { requestBody: json(upTo(most)) } };
    return post({ callbacks: { done: { "{$url}": hook } } }, { openapi: "3.1.0", webhooks: { paid: hook } });
  };
  assert.equal(await between(make, 5, 9), {
    backward: ["POST /a, callback POST {$url}, request body", "webhook POST paid, request body"],
    forward: [],
  });
});

test("operations are paired whatever their variables are called", async () => {
  const variable = (name, most) => ({ name, in: "path", required: true, schema: upTo(most) });
  const before = api({ "/a/{id}": { parameters: [variable("id", 9)], get: {}, put: {}, delete: {} } });
  const after = api(
    {
      "/a/{key}": {
        parameters: [{ $ref: "#/components/parameters/Key" }],
        get: {},
        put: { parameters: [variable("key", 5)] },
        post: {},
      },
    },
    { components: { parameters: { Key: variable("key", 9) } } },
  );
  assert.equal(await placesBetween(before, after), {
    backward: ["DELETE /a/{id}", "PUT /a/{key}, path parameter key"],
    forward: ["POST /a/{key}"],
  });
});

test("parameters: presence, case and style", async () => {
  const query = (name, rest) => ({ name, in: "query", schema: { type: "array" }, ...rest });
  const required = { required: true };
  const before = [{ name: "X-Id", in: "header", ...required }, query("a"), query("gone", required), query("list")];
  const after = [
    { name: "x-id", in: "header", ...required },
    query("a", required),
    query("new"),
    query("list", { explode: false }),
  ];
  assert.equal(await between((parameters) => post({ parameters }), before, after), {
    backward: ["POST /a, query parameter a", "POST /a, query parameter list?"],
    forward: ["POST /a, query parameter gone", "POST /a, query parameter list?"],
  });
});

test("parameters: empty values and reserved characters", async () => {
  const make = (rest) => post({ parameters: [{ name: "a", in: "query", schema: upTo(9), ...rest }] });
  const [place, empty] = ["POST /a, query parameter a", { allowEmptyValue: true }];
  const { report, places } = await compareFiles({ "a.json": make(empty), "b.json": make({}) }, "a.json", "b.json");
  assert.equal(places, { backward: [place], forward: [] });
  assert.equal(report.changes, [
    { subject: place, path: "", message: "may no longer be sent empty (allowEmptyValue)" },
  ]);
  assert.equal(await between(make, {}, empty), { backward: [], forward: [place] });
  assert.equal(await between(make, { allowEmptyValue: false }, {}), NOTHING);
  assert.equal(await between(make, { in: "header", ...empty }, { in: "header" }), NOTHING);
  assert.equal(await between(make, { allowReserved: true }, {}), { backward: [`${place}?`], forward: [`${place}?`] });

  const swagger = (rest) => ({
    swagger: "2.0",
    paths: { "/a": { post: { parameters: ["query", "formData"].map((at) => ({ name: "a", in: at, ...rest })) } } },
  });
  assert.equal(await between(swagger, empty, {}), { backward: [place, "POST /a, request body, field a"], forward: [] });
});

test("request bodies: presence and media types", async () => {
  const make = (requestBody) => post({ requestBody });
  const broken = { backward: ["POST /a, request body"], forward: [] };
  assert.equal(await between(make, undefined, json(true)), NOTHING);
  assert.equal(await between(make, json(true), json(true, { required: true })), broken);
  assert.equal(await between(make, { content: { "application/json": {}, "text/csv": {} } }, json(true)), broken);
  assert.equal(await between(make, { content: { "Application/JSON; charset=utf-8": {} } }, json(true)), NOTHING);
  assert.equal((await between(make, json(true), { content: { "application/*": {} } })).backward, []);
});

test("responses: statuses and headers", async () => {
  const make = (responses) => post({ responses });
  assert.equal(await between(make, { 200: {} }, { 200: {}, 404: {} }), NOTHING);
  assert.equal(await between(make, { 200: {}, default: {} }, { 201: {}, default: {} }), {
    backward: ["POST /a, response 201"],
    forward: ["POST /a, response 200"],
  });
  const errors = await between(make, { "4XX": json(upTo(5)) }, { "4XX": json(upTo(5)), 404: json(upTo(9)) });
  assert.equal(errors.backward, ["POST /a, response 404"]);
  assert.equal(
    await between(make, { 200: { headers: { ETag: { required: true } } } }, { 200: { headers: { etag: {} } } }),
    {
      backward: ["POST /a, response 200, header etag"],
      forward: [],
    },
  );
});

test("a request has no readOnly property, and a response no writeOnly one", async () => {
  const make = (User) =>
    post(echo({ allOf: [ref("User"), { required: Object.keys(User.properties) }] }), {
      components: { schemas: { User, Id: { readOnly: true } } },
    });
  assert.equal(await between(make, object({}), object({ id: ref("Id") })), {
    backward: [],
    forward: ["POST /a, response 200: id"],
  });
  assert.equal(await between(make, object({ pin: {} }), object({ pin: { writeOnly: true } })), {
    backward: ["POST /a, response 200: pin"],
    forward: [],
  });
});

test("a discriminator tells members apart, even those that extend their union", async () => {
  const make = (most) => {
    const discriminator = { propertyName: "kind", mapping: { cat: "#/components/schemas/Cat" } };
    const schemas = {
      Pet: { ...object({ kind: { type: "string" } }), oneOf: [ref("Cat"), ref("Dog")], discriminator },
      Cat: { allOf: [ref("Pet"), object({ lives: upTo(most) })] },
      Dog: { allOf: [ref("Pet")] },
    };
    return post({ requestBody: json(ref("Pet")) }, { components: { schemas } });
  };
  const { report, places } = await compareFiles({ "a.json": make(9), "b.json": make(7) }, "a.json", "b.json");
  assert.equal(places, { backward: ["POST /a, request body: lives"], forward: [] });
  assert.is(report.backward.breaks[0].example.kind, "cat");
});

const PETS = { oneOf: [ref("Cat"), ref("Dog")] };
const BY_KIND = { discriminator: { propertyName: "kind" } };
const pets = (body, Pet, cat, dog = object({})) =>
  post(
    { requestBody: json(body) },
    { components: { schemas: { Pet, Cat: { allOf: [ref("Pet"), cat] }, Dog: { allOf: [ref("Pet"), dog] } } } },
  );
const [NINE, SEVEN] = [9, 7].map((most) => object({ lives: upTo(most) }, ["lives"]));
const FEWER_LIVES = { backward: ["POST /a, request body: lives"], forward: [] };

test("a discriminator chooses among the tags that a shared base lists", async () => {
  const base = object({ kind: { enum: ["Cat", "Dog"] } }, ["kind"]);
  for (const [body, Pet] of [
    [{ ...PETS, ...BY_KIND }, base],
    [PETS, { ...base, ...BY_KIND }],
  ]) {
    const make = (cat) => pets(body, Pet, cat);
    assert.equal(await between(make, NINE, SEVEN), FEWER_LIVES);
    assert.equal((await between(make, NINE, { ...NINE, required: [] })).backward, []);
  }
});

test("a member keeps the tags that it alone lists", async () => {
  const kinds = (list) => object({ kind: { enum: list } }, ["kind"]);
  const make = (list) => pets({ ...PETS, ...BY_KIND }, {}, kinds(list), kinds(["dog"]));
  assert.equal((await between(make, ["Cat", "kitten"], ["Cat"])).backward, ["POST /a, request body: kind"]);
});

test("a member may be a union itself, and a mapping may have a stale entry", async () => {
  const discriminator = { propertyName: "kind", mapping: { gone: "#/components/schemas/Gone" } };
  const make = (cat) => {
    const document = pets({ oneOf: [ref("Tame"), ref("Fox")], discriminator }, object({ kind: {} }), cat);
    Object.assign(document.components.schemas, { Tame: { ...PETS, ...BY_KIND }, Fox: object({}) });
    return document;
  };
  assert.equal(await between(make, NINE, SEVEN), FEWER_LIVES);
});

test("a parent's discriminator leads to its subtypes", async () => {
  const base = object({ kind: { type: "string" } }, ["kind"]);
  for (const discriminator of ["kind", { propertyName: "kind" }, { propertyName: "kind", mapping: { cat: "Cat" } }]) {
    const make = (cat) => pets({ allOf: [ref("Pet")] }, { ...base, discriminator }, cat);
    assert.equal(await between(make, NINE, SEVEN), FEWER_LIVES);
  }
  const dogs = (cat) => pets(ref("Dog"), { ...base, ...BY_KIND }, cat);
  assert.equal(await between(dogs, NINE, SEVEN), NOTHING);

  const withKitten = (body) => (kitten) => {
    const document = pets(ref(body), { ...base, ...BY_KIND }, object({}));
    if (kitten) document.components.schemas.Kitten = { allOf: [ref("Cat"), kitten] };
    return document;
  };
  for (const body of ["Pet", "Cat"]) assert.equal(await between(withKitten(body), NINE, SEVEN), FEWER_LIVES);
  assert.equal(await between(withKitten("Pet"), undefined, NINE), {
    backward: [],
    forward: ["POST /a, request body: kind"],
  });
});

test("an operation or a path may have its own servers, and a variable several values", async () => {
  const servers = (url) => ({ servers: url && [{ url }] });
  const moved = { backward: ["POST /a"], forward: ["POST /a"] };
  assert.equal(await between((url) => post(servers(url)), "/v1", "/v2"), moved);
  const ofPath = (url) => api({ "/a": { ...servers(url), post: {} } }, servers("/v1"));
  assert.equal(await between(ofPath, undefined, "/v2"), moved);
  assert.equal(await between(ofPath, undefined, "/v1"), NOTHING);
  assert.equal(await between((url) => post(servers("/v1"), servers(url)), "/v1", "/v2"), NOTHING);
  const versions = (list) => post({}, { servers: [{ url: "/{v}", variables: { v: { default: "v2", enum: list } } }] });
  assert.equal(await between(versions, ["v1", "v2"], ["v2"]), { backward: ["servers"], forward: [] });
});

test("a key's name and a token's flow are part of a credential", async () => {
  const make = (key) => post({}, { security: [{ key: [] }], components: { securitySchemes: { key } } });
  const other = { backward: ["POST /a"], forward: ["POST /a"] };
  const keyIn = (location) => (name) => make({ type: "apiKey", in: location, name });
  assert.equal(await between(keyIn("query"), "apiKey", "apikey"), other);
  assert.equal(await between(keyIn("header"), "apiKey", "apikey"), NOTHING);
  const oauth = (flows) => make({ type: "oauth2", flows });
  const [a, b] = [{ tokenUrl: "/a" }, { tokenUrl: "/b" }];
  assert.equal(await between(oauth, { password: a }, { clientCredentials: a }), other);
  assert.equal(await between(oauth, { password: a }, { password: b }), other);
  assert.equal((await between(oauth, { password: a }, { password: a, clientCredentials: b })).backward, []);
  const securityDefinitions = { key: { type: "oauth2", flow: "application", ...a } };
  const swagger = { swagger: "2.0", paths: { "/a": { post: {} } }, security: [{ key: [] }], securityDefinitions };
  assert.equal(await placesBetween(swagger, oauth({ clientCredentials: a })), NOTHING);
});

test("credentials, scopes and base paths", async () => {
  const secured = (scopes) => post({}, { security: scopes && [{ oauth: scopes }] });
  assert.equal(await between(secured, undefined, []), { backward: ["POST /a"], forward: [] });
  assert.equal(await between(secured, ["read", "write"], ["read"]), { backward: [], forward: ["POST /a"] });
  const served = (url) => post({}, { servers: [{ url }] });
  assert.equal(await between(served, "https://a.example/v1", "/v1/"), NOTHING);
  assert.equal((await between(served, "/v1", "/v2")).backward, ["servers"]);
});

test("versions 2, 3.0 and 3.1 say the same in their own words", async () => {
  const list = { type: "array", items: { type: "string" } };
  const swagger = {
    swagger: "2.0",
    paths: {
      "/a": {
        post: {
          parameters: [
            { name: "tags", in: "query", collectionFormat: "multi", ...list },
            { name: "n", in: "formData", required: true, ...upTo(9) },
          ],
          responses: { 200: { schema: { $ref: "#/definitions/Text" } } },
        },
      },
    },
    definitions: { Text: { type: "string", "x-nullable": true } },
  };
  const three = (openapi, text) =>
    post(
      {
        parameters: [{ name: "tags", in: "query", schema: list }],
        requestBody: {
          required: true,
          content: { "application/x-www-form-urlencoded": { schema: object({ n: upTo(9) }, ["n"]) } },
        },
        responses: { 200: json(text) },
      },
      { openapi },
    );
  const old = three("3.0.3", { type: "string", nullable: true });
  assert.equal(await placesBetween(swagger, old), NOTHING);
  assert.equal(await placesBetween(old, three("3.1.0", { type: ["string", "null"] })), NOTHING);
  assert.equal((await placesBetween(swagger, three("3.1.0", { type: "string" }))).forward, ["POST /a, response 200"]);
});

test("a document may be in several files", async () => {
  const side = (name, most) => ({
    [`${name}/api.yaml`]: "openapi: 3.0.3\npaths:\n  /a: { $ref: paths/a.json }",
    [`${name}/paths/a.json`]: { get: { responses: { 200: json({ $ref: "../n.json" }) } } },
    [`${name}/n.json`]: upTo(most),
  });
  const { places } = await compareFiles({ ...side("a", 5), ...side("b", 9) }, "a/api.yaml", "b");
  assert.equal(places, { backward: ["GET /a, response 200"], forward: [] });
});

test("a mistake is named by its place", async () => {
  const failure = (after) => failureOf(placesBetween(post({}), after));
  assert.match(await failure(post({ parameters: {} })), "b.json#/paths/~1a/post/parameters: error: a list is expected");
  assert.match(await failure(post({ requestBody: { $ref: "#/paths/~1a/post/requestBody" } })), "leads back to itself");
  assert.match(await failure(upTo(1)), "is an OpenAPI document");
});

test.run();
