import { generateSource } from "oazapfts";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";
import { documentedApp, documentOf, lazily } from "./support.js";

const codecs = lazily(`
interface Card { kind: "card" | "debit"; last: string }
interface Bank { kind: "bank"; iban: string }
/** @discriminator kind */
type Pay = Card | Bank;
/** @discriminator type */
type Step = { kind: "x"; type: "go-on"; next: Step } | { kind: "y"; type: "stop" } | null;
/** @discriminator v */
type Versioned = { v: 1 } | { v: 2 };
export const pay = codecFor<Pay>(), maybePay = codecFor<Pay | null>(), step = codecFor<Step>(), versioned = codecFor<Versioned>();
export const plainStep = schemaFor<Step>({ dialect: "openapi-3.1" });
interface Line { sku: string; /** @default 1 */ count: number }
namespace Poem { export interface Line { words: string[] } }
interface Order { lines: Line[]; pay: Pay; at: Date }
export const order = codecFor<Order>(), verse = codecFor<Poem.Line>(), nothing = codecFor<null>(), id = codecFor<{ id: number }>();
export const text = codecFor<string>(), maybeWord = codecFor<"yes" | null>();
export const headers = codecFor<{ "X-Key": string; a: string } | { "x-key": string; b: string }>();
type Sort = "up" | "down";
interface Folder { sort: Sort; pair?: [Bank, number]; inner?: Folder[] }
export const folder = schemaFor<Folder>({ dialect: "draft-07" }), sorted = schemaFor<{ sort: Sort }>({ dialect: "draft-07" });
/** @contentMediaType image/* */
type Picture = File;
export const upload = codecFor<{
  name: string; avatar: Picture | null; gallery?: Picture[]; raw: Blob;
  /** @contentMediaType application/pdf,text/plain */ paper: File;
}>({ coerce: "form" });
export const nestedUpload = codecFor<{ pets: { photo: Picture }[] }>({ coerce: "form" });
export const fields = codecFor<{ id: number }>({ coerce: "form" });
export const binary = codecFor<{ /** @format binary */ raw: string }>();`);

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ "application/json": { schema } });

for (const version of ["3.0.3", "3.1.0"]) {
  async function describe(routes, rest) {
    const app = await documentedApp(version, rest);
    for (const [name, schema] of Object.entries(routes)) app.post(`/${name}`, { schema }, () => null);
    const { paths, components, webhooks } = await documentOf(app);
    const operations = Object.entries(paths).map(([path, { post }]) => [path.slice(1), post]);
    return { ...Object.fromEntries(operations), schemas: components.schemas, webhooks };
  }

  test(`${version}: a discriminator maps the stated key to references`, async () => {
    const { pay, step, plainStep, versioned } = codecs();
    const { schemas } = await describe({ a: { body: pay, response: { 200: pay } }, b: { body: versioned } });
    assert.equal(schemas.Pay, {
      oneOf: [ref("Card"), ref("Bank")],
      discriminator: {
        propertyName: "kind",
        mapping: { card: ref("Card").$ref, debit: ref("Card").$ref, bank: ref("Bank").$ref },
      },
    });
    assert.is(schemas.Versioned.discriminator, undefined);
    for (const schema of [step, plainStep]) {
      const { Step, StepGoOn } = (await describe({ a: { response: { 200: schema } } })).schemas;
      assert.equal(Step.anyOf[0], {
        oneOf: [ref("StepGoOn"), ref("StepStop")],
        discriminator: { propertyName: "type", mapping: { "go-on": ref("StepGoOn").$ref, stop: ref("StepStop").$ref } },
      });
      assert.equal(StepGoOn.properties.next, ref("Step"));
    }
  });

  test(`${version}: names depend neither on the order of routes nor on hidden ones`, async () => {
    const { order, verse, step } = codecs();
    const routes = { a: { response: { 200: order } }, b: { body: verse }, c: { body: order } };
    const forwards = await describe(routes);
    const backwards = await describe({ hidden: { hide: true, body: step }, c: routes.c, b: routes.b, a: routes.a });
    assert.equal(backwards, forwards);
    assert.equal(Object.keys(backwards.schemas), Object.keys(forwards.schemas));
    assert.equal(forwards.c.requestBody.content, json(ref("Order")));
  });

  test(`${version}: a 204 has no content, a body with null is optional, and a string is text`, async () => {
    const { maybePay, pay, nothing, text, maybeWord } = codecs();
    const { a, b } = await describe({
      a: { body: maybePay, response: { 204: nothing, 200: nothing, 201: text, 202: maybeWord } },
      b: { body: pay, produces: ["text/html"], response: { 200: text } },
    });
    assert.equal([a.requestBody.required, b.requestBody.required], [false, true]);
    assert.equal(
      [...Object.values(a.responses), b.responses[200]].map(({ content = {} }) => Object.keys(content)),
      [["application/json"], ["text/plain"], ["application/json", "text/plain"], [], ["text/html"]],
    );
  });

  test(`${version}: a header is one parameter however it is spelt`, async () => {
    const { a } = await describe({ a: { headers: codecs().headers } });
    assert.equal(
      a.parameters.map(({ name, required }) => `${name} ${required}`),
      ["X-Key true", "a false", "b false"],
    );
  });

  test(`${version}: callbacks and webhooks take codecs, and send what is written`, async () => {
    const { order, pay } = codecs();
    const full = { requestBody: { content: json(order) }, responses: { 200: { description: "", content: json(pay) } } };
    const short = { requestBody: order, responses: { 200: pay } };
    const { a, schemas, webhooks } = await describe(
      { a: { callbacks: { paid: { "{$request.query.url}": { post: full, put: short } } } } },
      version === "3.1.0" && { webhooks: { paid: { post: short } } },
    );
    for (const call of Object.values({
      ...a.callbacks.paid["{$request.query.url}"],
      ...(webhooks && { hook: webhooks.paid.post }),
    }))
      assert.equal([call.requestBody.content, call.responses[200].content], [json(ref("Order")), json(ref("Pay"))]);
    assert.equal(schemas.Line.required, ["sku", "count"]);
  });

  test(`${version}: the definitions of a plain schema become components`, async () => {
    const { folder, sorted, pay } = codecs();
    const { a, schemas } = await describe({
      a: {
        body: { ...folder, $id: "folder" },
        querystring: sorted,
        response: { 200: { ...folder, "x-response-description": "Done" }, 201: pay },
      },
    });
    assert.equal(Object.keys(schemas), ["Bank", "Card", "Folder", "Pay", "Sort"]);
    assert.equal([schemas.Folder.properties.inner.items, a.parameters[0].schema], [ref("Folder"), ref("Sort")]);
    assert.is(a.responses[200].description, "Done");
  });

  test(`${version}: a form codec is shown as a form, and as multipart if it has files`, async () => {
    const { upload, nestedUpload } = codecs();
    const {
      schemas: _,
      webhooks: __,
      ...routes
    } = await describe({
      files: { body: upload },
      nested: { body: nestedUpload },
      fields: { body: codecs().fields },
      stated: { body: codecs().fields, consumes: ["multipart/form-data"] },
      json: { body: codecs().binary },
    });
    assert.equal(
      Object.values(routes).map(({ requestBody }) => Object.keys(requestBody.content).join()),
      [
        "multipart/form-data",
        "multipart/form-data",
        "application/x-www-form-urlencoded",
        "multipart/form-data",
        "application/json",
      ],
    );
    assert.equal(routes.files.requestBody.content["multipart/form-data"].encoding, {
      avatar: { contentType: "image/*" },
      gallery: { contentType: "image/*" },
      paper: { contentType: "application/pdf, text/plain" },
    });
  });

  test(`${version}: a generated client compiles, and calls the application`, async () => {
    const { order, id, maybePay, nothing, text } = codecs();
    const app = await documentedApp(version);
    const add = (url, operationId, schema, handler) => app.post(url, { schema: { operationId, ...schema } }, handler);
    add("/orders/:id", "place", { params: id, body: order, response: { 200: order } }, ({ body }) => body);
    add("/pay", "pay", { body: maybePay, response: { 204: nothing } }, (_, reply) => reply.code(204).send(null));
    add("/ping", "ping", { response: { 200: text } }, () => "pong");
    const { main } = run(
      {
        "client.ts": await generateSource(await documentOf(app)),
        "main.ts": `import { pay, ping, place } from "./client.js";
          export async function main(baseUrl: string) {
            const { data } = await place(1, { lines: [{ sku: "a" }], pay: { kind: "bank", iban: "X" }, at: "2030-01-02T00:00:00Z" }, { baseUrl });
            const count: number = data.lines[0].count;
            return [count, data.pay.kind === "bank" && data.pay.iban, (await pay({ kind: "debit", last: "1" }, { baseUrl })).status, (await ping({ baseUrl })).data];
          }
          export const withoutBody = () => pay();
          // @ts-expect-error
          export const wrong = () => pay({ kind: "card", iban: "X" });`,
      },
      { compilerOptions: { types: ["node"] } },
    );
    try {
      assert.equal(await main(await app.listen({ port: 0, host: "127.0.0.1" })), [1, "X", 204, "pong"]);
    } finally {
      await app.close();
    }
  });
}

test.run();
