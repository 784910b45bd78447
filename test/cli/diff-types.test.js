import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareFiles, failureOf, NOTHING, object, placesBetween, upTo } from "../helpers/diff.js";

test("folders are paired by name, whatever the format", async () => {
  const files = {
    "a/Count.json": upTo(9),
    "a/Gone.json": upTo(1),
    "a/package.json": { type: "module" },
    "b/Count.yaml": "type: integer\nmaximum: 99",
    "b/New.json": upTo(1),
  };
  const { report, places } = await compareFiles(files, "a", "b");
  assert.equal(places, { backward: ["Gone"], forward: ["Count"] });
  assert.equal(report.changes.at(-1), { subject: "New", path: "", message: "the type is new" });
});

test("a file with no root has its definitions paired", async () => {
  const before = { $defs: { A: object({ b: { $ref: "#/$defs/B" } }), B: upTo(9), C: true } };
  const after = { definitions: { A: object({ b: { $ref: "#/definitions/B" } }), B: upTo(5) } };
  assert.equal(await placesBetween(before, after), { backward: ["A: b", "B", "C"], forward: [] });
  assert.equal((await placesBetween(before, after, { types: ["B"] })).backward, ["B"]);
  assert.match(await failureOf(placesBetween(before, after, { types: ["D"] })), 'There is no type "D"');
  const components = (most) => ({ components: { schemas: { A: upTo(most) } } });
  assert.equal((await placesBetween(components(9), components(5))).backward, ["A"]);
  const typed = (most) => ({ type: "object", definitions: { A: upTo(most) } });
  assert.equal((await placesBetween(typed(9), typed(5))).backward, ["A"]);
  assert.equal((await placesBetween(typed(9), { ...typed(5), type: undefined })).backward, ["A"]);
});

test("one schema is found among several by its title, and their parts are not missed", async () => {
  const several = { $defs: { A: object({ b: { $ref: "#/$defs/B" } }), B: upTo(9), C: true } };
  const one = object({ b: upTo(9) });
  assert.equal(await placesBetween(several, { title: "A", ...one }), { backward: ["C"], forward: [] });
  assert.match(await failureOf(placesBetween(several, one)), "Name the type with --type");
});

test("a $ref leads to other files, and back", async () => {
  const side = (name, most) => ({
    [`${name}/main.json`]: { $id: "https://example.com/main.json", ...object({ part: { $ref: "parts.yaml#/Part" } }) },
    [`${name}/parts.yaml`]: `Part:\n  properties:\n    n: { maximum: ${most} }\n    up: { $ref: main.json }`,
  });
  const compare = (most) => compareFiles({ ...side("a", 9), ...side("b", most) }, "a/main.json", "b/main.json");
  assert.ok((await compare(5)).places.backward.includes("part.n"));
  assert.equal((await compare(9)).places, NOTHING);
  assert.match(await failureOf(compare("many")), /b\/parts\.yaml#\/Part\/properties\/n.*: error: /);
  assert.match(await failureOf(placesBetween({ $ref: "gone.json" }, true)), "leads nowhere");
});

test("strict counts the keys that a writer does not declare", async () => {
  const sides = [object({}), object({ n: upTo(9) })];
  assert.equal(await placesBetween(...sides), NOTHING);
  assert.equal((await placesBetween(...sides, { strict: true })).backward, ["n"]);
});

test("source is compared by what one side writes and the other reads", async () => {
  const files = {
    "a.ts": "export interface A { /** @default 1 */ n: number }\nexport interface B { n: number }",
    "b.ts": "export interface A { n: number }\nexport interface B { n: number; /** @default 1 */ m: number }",
  };
  assert.equal((await compareFiles(files, "a.ts", "b.ts")).places, NOTHING);
  const read = await compareFiles(files, "a.ts", "b.ts", { options: { contract: "deserialize" } });
  assert.equal(read.places.backward, ["A: n"]);
});

test("a type that cannot read its own output is not broken by that", async () => {
  const source = (more) => `export interface A { /** @skipSerializing */ secret: string; ${more} }
    export interface B { /** @skipSerializing */ secret: string }
    export interface C { /** @skipSerializing */ secret: string; ${more && "n: number"} }`;
  const { places } = await compareFiles({ "a.ts": source(""), "b.ts": source("note?: string") }, "a.ts", "b.ts");
  assert.equal(places, { backward: ["C: n"], forward: [] });
});

test("an export that cannot be resolved is an error, since its types would go unseen", async () => {
  const files = { "a.ts": 'export * from "./gone.js";\nexport type A = 1;' };
  assert.match(await failureOf(compareFiles(files, "a.ts", "a.ts")), "error SF1002");
});

test("a schema that is named like a project's file is compared as a schema", async () => {
  for (const name of ["tsconfig.schema.json", "tsconfig.json", "jsconfig.v2.json", "package.json", "pnpm-hooks.yaml"]) {
    const side = (folder, most) => ({
      [`${folder}/${name}`]: JSON.stringify(object({ n: upTo(most) })),
      [`${folder}/Same.json`]: upTo(1),
      [`${folder}/tsconfig.base.json`]:
        '// Shared.\n{ "$schema": "https://json.schemastore.org/tsconfig", "files": [] }',
      [`${folder}/kustomization.yaml`]: "openapi: { path: api.json }",
    });
    const files = { ...side("a", 9), ...side("b", 5) };
    const warn = assert.unreachable;
    assert.equal((await compareFiles(files, `a/${name}`, `b/${name}`)).places.backward, ["n"], name);
    assert.is((await compareFiles(files, "a", "b", { warn })).report.backward.breaks.length, 1, name);
  }
});

test("a tsconfig stands for its source", async () => {
  const side = (folder, type) => ({
    [`${folder}/tsconfig.app.json`]: { compilerOptions: { types: [], lib: ["es5"] } },
    [`${folder}/a.ts`]: `export type A = ${type};`,
  });
  const files = { ...side("a", "1 | 2"), ...side("b", "1") };
  assert.equal((await compareFiles(files, "a/tsconfig.app.json", "b/tsconfig.app.json")).places.backward, ["A"]);
});

test("a comparison of nothing says so", async () => {
  const warningsOf = async (before, after) => {
    const lines = [];
    await placesBetween(before, after, { warn: (line) => lines.push(line) });
    return lines.join("\n");
  };
  const api = (paths, components) => ({ openapi: "3.1.0", paths, components });
  const crd = (served) => ({
    kind: "CustomResourceDefinition",
    spec: { group: "x.io", scope: "Cluster", names: { kind: "A", plural: "as" }, versions: [{ name: "v1", served }] },
  });
  assert.match(await warningsOf({ $defs: { A: true } }, { $defs: { B: true } }), "have no type in common");
  assert.match(await warningsOf(api({}), api({}, { schemas: { A: true } })), "have no type in common");
  assert.match(await warningsOf(api({}), api({ "/a": { get: {} } })), "have no operation in common");
  assert.match(await warningsOf(crd(false), crd(false)), "have no served version in common");
  assert.is(await warningsOf({ $defs: { A: true } }, { $defs: { A: true, B: true } }), "");
  assert.is(await warningsOf(api({ "/a": { get: {} } }), api({ "/a": { get: {}, put: {} } })), "");

  const allNew = placesBetween({ $defs: { A: true } }, { $defs: { B: true, C: true } }, { types: ["B", "C"] });
  assert.match(await failureOf(allNew), 'There is no type "B"');
  const parameters = { components: { parameters: { A: { name: "a", in: "query" } } } };
  assert.match(await failureOf(placesBetween(parameters, parameters)), "is no schema");
});

test.run();
