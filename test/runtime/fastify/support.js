import { createRequire } from "node:module";
import { Validator } from "@seriousme/openapi-schema-validator";
import * as assert from "uvu/assert";
import { run } from "../../helpers/compile.js";

const require = createRequire(import.meta.url);
export const Fastify = require("fastify");
export const { default: schemafor, jsonSchemaTransform, jsonSchemaTransformObject } = require("schemafor/fastify");

/** Compiles a module when it is first asked for. */
export function lazily(source) {
  let exported;
  const imports = `import { schemaFor } from "schemafor"; import { codecFor } from "schemafor/codec";\n`;
  return () => (exported ??= run(imports + source, { compilerOptions: { types: ["node"] } }));
}

export async function documentedApp(openapi, rest) {
  const app = Fastify();
  await app.register(schemafor);
  await app.register(require("@fastify/swagger"), {
    openapi: { openapi, info: { title: "T", version: "1" }, ...rest },
    transform: jsonSchemaTransform,
    transformObject: jsonSchemaTransformObject,
  });
  return app;
}

export function danglingRefs(document) {
  const refs = [];
  JSON.stringify(document, (key, value) => {
    if (key === "$ref") refs.push(value);
    if (key === "discriminator") refs.push(...Object.values(value.mapping));
    return value;
  });
  const follow = (ref) =>
    ref
      .split("/")
      .slice(1)
      .reduce((part, token) => part?.[token], document);
  return refs.filter((ref) => !ref.startsWith("#/") || follow(ref) === undefined);
}

/** An application's document, once it is found valid. */
export async function documentOf(app) {
  await app.ready();
  const document = JSON.parse(JSON.stringify(app.swagger()));
  const { valid, errors } = await new Validator().validate(structuredClone(document));
  assert.ok(valid, JSON.stringify(errors));
  assert.equal(danglingRefs(document), []);
  assert.not.match(JSON.stringify(document), /x-schemafor|\$defs|~standard|"definitions"/);
  return document;
}
