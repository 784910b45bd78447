import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseAllDocuments } from "yaml";
import { COMPILERS, linkedProject } from "../helpers/cli.js";

const VERSIONS = `import { customResource, mergeCrds } from "schemafor/kube";
  interface Spec { mode: "yes" | "on" | "1e3" | "0o7" | "1_000" | "null" | "y" | "2030-01-02" | "=" }
  console.log("noise"); setInterval(() => {}, 1000);
  export const V1 = customResource<Spec>({ group: "example.com", version: "v1", kind: "Box" });
  export const V2 = customResource<Spec>({ group: "example.com", version: "v2", kind: "Box" });
  export const Axe = customResource<Spec>({ group: "example.com", version: "v1", kind: "Axe" });`;
const MERGED = `${VERSIONS}\nexport const merged = mergeCrds([V1, V2], "v2");`;

for (const compiler of COMPILERS) {
  test(`${compiler}: prints each exported CRD once, as YAML whose strings stay strings`, () => {
    const yaml = linkedProject(compiler, { "crds.ts": MERGED }).run("schemafor", "crd", "crds.ts");
    for (const version of ["1.1", "1.2"]) {
      const crds = parseAllDocuments(yaml, { version }).map((document) => document.toJS());
      assert.equal(
        crds.map(({ metadata, spec }) => [metadata.name, spec.versions.length]),
        [
          ["axes.example.com", 1],
          ["boxes.example.com", 2],
        ],
      );
      const { mode } = crds[0].spec.versions[0].schema.openAPIV3Schema.properties.spec.properties;
      assert.equal(mode.enum, ["yes", "on", "1e3", "0o7", "1_000", "null", "y", "2030-01-02", "="]);
    }
  });
}

test("writes a folder, checks it, and keeps it after an error", () => {
  const project = linkedProject("typescript7", { "package.json": {}, "crds.ts": MERGED });
  const command = ["schemafor", "crd", "crds.ts", "--out", "crds"];
  project.run(...command);
  assert.equal(readdirSync(`${project.folder}/crds`), ["axes.example.com.yaml", "boxes.example.com.yaml"]);
  project.run(...command, "--check");
  assert.match(
    project.write({ "crds.ts": MERGED.replace('"on"', '"off"') }).attempt(...command, "--check").text,
    /\+ +- "off"/,
  );

  const mistakes = [
    [VERSIONS, "Join their versions with mergeCrds"],
    ["export const n = 1;", "exports no CRD"],
    [MERGED.replace("Spec {", "Spec { self?: Spec;"), "error SF3001: Spec"],
  ];
  for (const [source, message] of mistakes) {
    const { status, text } = project.write({ "crds.ts": source }).attempt(...command);
    assert.is(status, 1);
    assert.match(text, message);
    assert.not.match(text, /\n\s+at /);
  }
  assert.match(project.read("crds/axes.example.com.yaml"), '"on"');
});

test.run();
