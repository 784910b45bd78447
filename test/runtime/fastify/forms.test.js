import formbody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Fastify, lazily, schemafor } from "./support.js";

const codecs = lazily(`
interface Post { title: string; stars?: number; draft: boolean; by: { name: string }; /** @items.maxSize 4 */ files: File[] }
export const post = codecFor<Post>({ coerce: "form" });
export const closed = codecFor<{ by: { name: string } }>({ coerce: "form", additionalProperties: false });
export const nothing = codecFor<{ title: string } | null>();
export const headers = codecFor<{ "x-ids": number[]; date: string }>();`);

const FIELDS = [
  ["title", "a"],
  ["stars", ""],
  ["by.name", "Ada"],
  ["other", "1"],
];
const EXPECTED = { title: "a", draft: false, by: { name: "Ada" }, files: [] };

function appWith(...plugins) {
  const app = Fastify();
  for (const [plugin, options] of plugins) app.register(plugin, options);
  return app.post("/", { schema: { body: codecs().post } }, async ({ body }) => ({
    ...body,
    files: await Promise.all(body.files.map(async (file) => `${file.name} ${file.type} ${await file.text()}`)),
  }));
}

async function send(app, body, url = "/") {
  const request = new Request("http://localhost", { method: "POST", body });
  const payload = Buffer.from(await request.arrayBuffer());
  return app.inject({ method: "POST", url, headers: Object.fromEntries(request.headers), payload });
}

const formData = (...more) =>
  [...FIELDS, ...more].reduce((data, entry) => (data.append(...entry), data), new FormData());
const file = (text) => ["files", new File([text], "a.txt", { type: "text/plain" })];

test("a form is read through @fastify/formbody, and may be stripped", async () => {
  const read = async (options) =>
    (await send(appWith([schemafor, options], [formbody]), new URLSearchParams(FIELDS))).json();
  assert.equal([await read({}), await read({ stripBodies: true })], [{ ...EXPECTED, other: "1" }, EXPECTED]);
});

test("uploads are read through @fastify/multipart, in either order and with attachFieldsToBody", async () => {
  for (const options of [{}, { attachFieldsToBody: true }]) {
    const plugins = [
      [schemafor, { stripBodies: true }],
      [multipart, options],
    ];
    for (const app of [appWith(...plugins), appWith(...plugins.toReversed())]) {
      const files = ["a.txt text/plain x", "a.txt text/plain y"];
      assert.equal((await send(app, formData(file("x"), file("y")))).json(), { ...EXPECTED, files });
      assert.is((await send(app, formData(file("too long")))).json().message, "body/files/0 must have at most 4 bytes");
    }
  }
});

test("a file or a field past the plugin's limits is refused, and never cut", async () => {
  const app = appWith([schemafor], [multipart, { limits: { fileSize: 2, fieldSize: 3 } }]);
  const statuses = [formData(file("abc")), formData(["note", "abcd"])].map(
    async (data) => (await send(app, data)).statusCode,
  );
  assert.equal(await Promise.all(statuses), [413, 413]);
});

test("the parts are left to a route whose codec reads no forms", async () => {
  const app = appWith([schemafor], [multipart]);
  app.post("/own", { schema: { body: codecs().nothing } }, async (request) => [(await request.file()).filename]);
  assert.equal((await send(app, formData(file("x")), "/own")).json(), ["a.txt"]);
});

test("a header is a list with commas, and a query may be a form", async () => {
  const app = Fastify().register(schemafor, {});
  const schema = { headers: codecs().headers, querystring: codecs().post };
  app.get("/", { schema }, ({ headers, query }) => [headers["x-ids"], headers.date, query]);
  const response = await app.inject({
    url: "/?title=a&stars=&by[name]=Ada",
    headers: { "x-ids": "1, 2", date: "Fri, 25" },
  });
  assert.equal(response.json(), [[1, 2], "Fri, 25", EXPECTED]);
});

test("a closed form is stripped too", async () => {
  const app = appWith([schemafor, { stripBodies: true }], [formbody]);
  app.post("/closed", { schema: { body: codecs().closed } }, async ({ body }) => body);
  const response = await send(app, new URLSearchParams("by.name=Ada&by.age=1&token=x"), "/closed");
  assert.equal(response.json(), { by: { name: "Ada" } });
});

test("a broken multipart body is the sender's fault", async () => {
  const app = appWith([schemafor], [multipart]);
  for (const type of ["multipart/form-data", "multipart/form-data; boundary=x"]) {
    const response = await app.inject({
      method: "POST",
      url: "/",
      headers: { "content-type": type },
      payload: "--x\r\n",
    });
    assert.is(response.statusCode, 400);
  }
});

test.run();
