// Usage: node scripts/conformance-kubernetes.js FOLDER, where FOLDER has *.crd.yaml files and a swagger.json.gz.
// Takes each CRD to types and back onto the control plane of the cluster suite, and compiles the types of the whole API.
import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { typesFromSources } from "schemafor/types";
import { startCluster } from "../test/kube/cluster/server.js";
import { compile, run } from "../test/helpers/compile.js";

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Usage: node scripts/conformance-kubernetes.js FOLDER");

/** A schema without what the order of keys and the white space of comments change. */
function comparable(schema) {
  const tidy = (key, value) =>
    key === "required" && Array.isArray(value)
      ? value.toSorted()
      : key === "description" && typeof value === "string"
        ? value.replace(/\s+/g, " ").trim()
        : value;
  return JSON.parse(JSON.stringify(schema), tidy);
}

const cluster = await startCluster();
try {
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".crd.yaml"))) {
    const { metadata, spec } = parse(readFileSync(join(folder, file), "utf8"));
    const { kind, plural } = spec.names;
    const { name: version, schema } = spec.versions.find(({ storage }) => storage);
    const { code, losses } = await typesFromSources(join(folder, file));
    const options = { group: spec.group, version, kind, plural, scope: spec.scope, annotations: metadata.annotations };
    const main = `import { customResource } from "schemafor/kube"; import type * as types from "./types.js";
      export const { crd } = customResource<types.${kind}Spec, types.${kind}Status>(${JSON.stringify(options)});`;
    const { crd } = run({ "types.ts": code, "main.ts": main });
    await cluster.install(crd);

    const [before, after] = [schema, crd.spec.versions[0].schema].map(({ openAPIV3Schema: { properties } }) =>
      comparable([properties.spec, properties.status]),
    );
    deepStrictEqual([after, losses], [before, []]);
    console.log(
      `${file}: accepted, with the same spec and status and their ${JSON.stringify(after).split('"rule":').length - 1} rules`,
    );
  }
} finally {
  await cluster.stop();
}

const start = performance.now();
const { code, losses } = await typesFromSources(join(folder, "swagger.json.gz"));
const seconds = (performance.now() - start) / 1000;
deepStrictEqual([compile(code).typeErrors, losses], [[], []]);
const count = (pattern) => code.match(pattern).length;
console.log(
  `swagger.json.gz: ${count(/^export (?:interface|type)/gm)} types and ${count(/^export const/gm)} descriptors in ${seconds.toFixed(1)} s, and they compile`,
);
