import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { linkedProject, quickConfig } from "../helpers/cli.js";
import { compile } from "../helpers/compile.js";
import { merged, sized, SIZES } from "./crd-limits.js";

const [A, B] = [".spec.a", ".spec.b"];
const summary = (...versions) =>
  merged("Box", ...versions).spec.versions.map(({ selectableFields = [], schema }) =>
    [schema.openAPIV3Schema.title ?? [], selectableFields.map(({ jsonPath }) => jsonPath)].flat().join(" "),
  );

test("merged versions share both their schema and their selectable fields, or neither", () => {
  assert.equal(summary(["old", [A, B]], ["new", [A, B]]), [".spec.a .spec.b", ".spec.b .spec.a"]);
  assert.equal(summary(["old", [A]], ["new", [A]]), [".spec.a", ".spec.a .kind"]);
  assert.equal(summary(["same", [A]], ["same"]), [".spec.a", "v2"]);
});

test("versions that the server takes as they are stay so", () => {
  assert.equal(summary(["same", [A]], ["same", [A]]), [A, A]);
  assert.equal(summary(["old", [A]], ["new", [B]]), [A, B]);
  assert.equal(summary(["old", []], ["new", []]), ["", ""]);
});

test("a merged CRD still stands for the versions that are exported beside it", () => {
  const project = linkedProject("typescript", {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": quickConfig(),
    "src/main.ts": `import { customResource, mergeCrds } from "schemafor/kube";
      const names = { group: "example.com", kind: "Box", selectableFields: [".spec.a"] };
      export const v1 = customResource<{ a: string }>({ ...names, version: "v1" });
      export const v2 = customResource<{ a: string; b?: string }>({ ...names, version: "v2" });
      export const boxes = mergeCrds([v1, v2], "v2");`,
  });
  const { versions } = parse(project.run("schemafor", "crd", "src/main.ts")).spec;
  assert.equal(versions[1].selectableFields, [{ jsonPath: A }, { jsonPath: ".kind" }]);
});

test("a CRD that is too large to store gets a warning when it is made", () => {
  for (const [kind, [fits]] of Object.entries(SIZES)) assert.is(sized(kind).warnings.length, fits ? 0 : 1, kind);
  assert.match(sized("Summed").warnings[0], /summeds\.example\.com takes about 1\.91 MiB.*at most 1\.5 MiB/);
});

test("and when it is built", () => {
  const { errors, warnings } = compile(`import { customResource } from "schemafor/kube";
    /** ${"Long. ".repeat(3000)} */
    type Text = string;
    type Spec = Record<\`a\${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}\${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}\`, { text: Text }>;
    customResource<Spec>({ group: "example.com", version: "v1", kind: "Box" });`);
  assert.equal([errors, warnings.length], [[], 1]);
  assert.match(warnings[0], /main\.ts.*SF5001.*boxes\.example\.com takes about 1\.7\d MiB/s);
});

test.run();
