// Two releases of each package, as draft-07 documents, and the types that both have.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { BENCH, NODE, SCHEMAFOR } from "../measure.js";
import { createProject, tsconfig } from "../workloads.js";

const INSTALLED = `${BENCH}/releases/node_modules`;

/** Each is installed as NAME-old and NAME-new. `types` is a module to generate from, and `schema` a file that it ships. */
export const PACKAGES = {
  "webhooks-types": { types: "schema" },
  "kubernetes-types": { types: "core/v1" },
  estree: { types: "index" },
  "slack-types": { types: "dist/index" },
  "vega-lite": { schema: "build/vega-lite-schema.json" },
  "webhooks-schemas": { schema: "schema.json" },
  webpack: { schema: "schemas/WebpackOptions.json" },
  biome: { schema: "configuration_schema.json" },
};

export const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

export function titleOf(name, from = "old") {
  const [before, after] = [from, "new"].map((side) => readJson(`${INSTALLED}/${name}-${side}/package.json`));
  return `${before.name} ${before.version} to ${after.version}`;
}

/** The files of the old and the new schema. One that is generated has `type`, or else every export. */
export function schemaFiles(name, { type, from = "old" } = {}) {
  const { types, schema } = PACKAGES[name];
  return [from, "new"].map((side) => {
    const folder = `${INSTALLED}/${name}-${side}`;
    if (schema) return `${folder}/${schema}`;
    const cwd = createProject(`${name}-${side}-${type ?? "all"}`, false, {
      "tsconfig.json": tsconfig(),
      "src/main.ts": `export * from ${JSON.stringify(`${folder}/${types}`)};\n`,
    });
    const flags = ["--dialect", "draft-07", "--out", "schema.json", ...(type ? ["--type", type] : [])];
    execFileSync(NODE, [SCHEMAFOR, "generate", "src/main.ts", ...flags], { cwd, stdio: "pipe" });
    return `${cwd}/schema.json`;
  });
}

const PROSE = new Set(["title", "description", "markdownDescription", "$comment", "examples", "default", "deprecated"]);
const BY_NAME = new Set(["properties", "patternProperties", "definitions", "dependencies"]);
const DATA = new Set(["const", "enum"]);

const mapSorted = (object, map) =>
  Object.fromEntries(
    Object.keys(object)
      .sort()
      .map((key) => [key, map(object[key], key)]),
  );

/** With sorted keys, and without the keywords that only document. */
function bare(schema) {
  if (Array.isArray(schema)) return schema.map(bare);
  if (typeof schema !== "object" || schema === null) return schema;
  return mapSorted(schema, (value, key) => {
    if (PROSE.has(key)) return undefined;
    if (DATA.has(key)) return value;
    return BY_NAME.has(key) ? mapSorted(value, bare) : bare(value);
  });
}

/** `root` with only the definitions that it reaches, so that a tool meets nothing that the type does not use. */
function standalone(root, definitions) {
  const reached = {};
  const visit = (node) => {
    if (typeof node !== "object" || node === null) return;
    if (typeof node.$ref === "string") {
      const name = decodeURIComponent(node.$ref.split("/")[2]).replaceAll("~1", "/").replaceAll("~0", "~");
      if (!Object.hasOwn(reached, name)) visit((reached[name] = definitions[name]));
    }
    Object.values(node).forEach(visit);
  };
  visit(root);
  return { $schema: "http://json-schema.org/draft-07/schema#", allOf: [root], definitions: reached };
}

function typesOf({ $schema: _, definitions, ...root }) {
  const types = new Map();
  if (Object.keys(root).length > 0) types.set("(root)", { fragment: "", schema: standalone(root, definitions) });
  for (const [name, definition] of Object.entries(definitions)) {
    const fragment = `#/definitions/${encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"))}`;
    types.set(name, { fragment, schema: standalone(definition, definitions) });
  }
  return types;
}

/** The root and the definitions that both documents have. A type `differs` if it, or one that it reaches, has other rules. */
export function sharedTypes(older, newer) {
  const newTypes = typesOf(newer);
  return [...typesOf(older)]
    .filter(([name]) => newTypes.has(name))
    .map(([name, { fragment, schema: before }]) => {
      const after = newTypes.get(name).schema;
      return { name, fragment, before, after, differs: JSON.stringify(bare(before)) !== JSON.stringify(bare(after)) };
    });
}
