import { test } from "uvu";
import { documentOf, lazily } from "./support.js";

test("fastify-without-the-plugin-leaks-nothing", async () => {
  const program = lazily(`import assert from "node:assert/strict";
    import Fastify from "fastify";
    export async function main() {
      const app = Fastify();
      async function answer() {
        app.get("/", { schema: { response: { 200: codecFor<{ name: string }>() } } }, async () => ({ name: "a", hash: "H" }));
        return (await app.inject("/")).body;
      }
      assert.doesNotMatch(await answer().catch(String), /"H"/);
      return app;
    }`);
  await program().main();
});

test("fastify-document", async () => {
  const program = lazily(`import assert from "node:assert/strict";
    import Fastify from "fastify";
    import swagger from "@fastify/swagger";
    import schemafor, { jsonSchemaTransform, jsonSchemaTransformObject } from "schemafor/fastify";
    export async function main() {
      const app = Fastify();
      await app.register(schemafor);
      await app.register(swagger, { openapi: { openapi: "3.1.0", info: { title: "t", version: "1" } }, transform: jsonSchemaTransform, transformObject: jsonSchemaTransformObject });
      interface Card { kind: "card"; last: string }
      interface Bank { kind: "bank"; iban: string }
      /** @discriminator kind */
      type Pay = Card | Bank;
      app.post("/", { schema: { body: codecFor<Pay | null>(), response: { 204: codecFor<null>() } } }, async () => null);
      await app.ready();
      const document: any = app.swagger();
      assert.notEqual(document.paths["/"].post.requestBody.required, true);
      assert.equal(document.paths["/"].post.responses[204].content, undefined);
      assert.match(JSON.stringify(document), /"discriminator"/);
      return app;
    }`);
  await documentOf(await program().main());
});

test.run();
