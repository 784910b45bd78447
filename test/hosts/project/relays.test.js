// A file that does not name schemafor is passed over, unless another file may hand it a way to ask for a schema.
import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { suite, test as plainTest } from "uvu";
import * as assert from "uvu/assert";
import { createWorkspace, isSpared, transformFile } from "../../../dist/cjs/hosts/project/index.js";
import { COMPILERS, linkedProject, quickConfig, ROOT } from "../../helpers/cli.js";
import { ts } from "../../helpers/typescript.js";

const USER = 'import { take } from "./helper.js";\nexport const taken = take<"asked">();';
const PLAIN = "export const take = <T,>(fallback?: T) => fallback;";
const SCHEMA_FOR = 'import { schemaFor } from "schemafor";\n';
const CODEC_FOR = 'import { codecFor } from "schemafor/codec";\n';
const DERIVED = 'import type { Derived } from "schemafor";\nexport const take = <T,>(schema?: Derived<T>) => schema;';
const FROM_PACKAGE = 'export { take } from "library";';
const packaged = (declarations) => ({
  "src/helper.ts": FROM_PACKAGE,
  "node_modules/library/package.json": { types: "index.d.ts" },
  "node_modules/library/index.d.ts": declarations,
});

const RELAYS = {
  "a Derived parameter": DERIVED,
  "a DerivedCodec parameter": DERIVED.replaceAll("Derived", "DerivedCodec").replace('"schemafor"', '"schemafor/codec"'),
  "a renamed import of Derived": DERIVED.replace("{ Derived }", "{ Derived as D }").replace("Derived<", "D<"),
  "an import type": 'export const take = <T,>(schema?: import("schemafor").Derived<T>) => schema;',
  "an escape": DERIVED.replaceAll("Derived", "\\u0044erived"),
  "a renamed export": 'export { schemaFor as take } from "schemafor";',
  "a renamed import": 'import { schemaFor as take } from "schemafor";\nexport { take };',
  "a variable": `${SCHEMA_FOR}export const take = schemaFor;`,
  "a property of the module": 'import * as all from "schemafor";\nexport const take = all.schemaFor;',
  "a quoted key": 'import * as all from "schemafor";\nexport const take = all["schemaFor"];',
  "a destructured module": 'export const { schemaFor: take } = await import("schemafor");',
  "an argument": `${SCHEMA_FOR}const same = <F,>(f: F) => f;\nexport const take = same(schemaFor);`,
  "a method of the function": `${SCHEMA_FOR}export const take = schemaFor.bind(null);`,
  "the type of a function": `${CODEC_FOR}export declare const take: typeof codecFor;`,
  "an alias in the tsconfig": {
    "src/helper.ts": DERIVED.replace('"schemafor"', '"#types"'),
    "tsconfig.json": quickConfig({ paths: { "#types": ["./node_modules/schemafor/dist/esm/runtime/index.d.ts"] } }),
  },
  "a global": {
    "src/helper.ts": "export const take = globalTake;",
    "src/globals.d.ts": 'declare function globalTake<T>(schema?: import("schemafor").Derived<T>): unknown;',
  },
  "a package": packaged('export function take<T>(schema?: import("schemafor").Derived<T>): unknown;'),
  "a package's copy of our declarations": packaged(
    `type D$1<T> = { type?: string } & { "~schemafor.type"?: [T]; "~schemafor.options"?: [{}] };
    export function take<T>(schema?: D$1<T>): unknown;`,
  ),
};

const CALLS_ONLY = `import * as all from "schemafor"; import { codecFor } from "schemafor/codec";
  import { customResource } from "schemafor/kube";
  import { schemaFor, schemasFor, type Derived } from "schemafor";
  /** Derived from the type, by {@link schemaFor}. */
  export const made = [schemaFor<1>(), all.schemaFor<2>(), schemasFor<{ A: 3 }>(), codecFor<4>(), "use schemaFor"];
  export const Thing = customResource<{ a: 5 }>({ group: "example.com", version: "v1", kind: "Thing" }); // codecFor`;

for (const compiler of COMPILERS) {
  const test = suite(`relays, ${compiler}`);
  const projectWith = (files) =>
    linkedProject(compiler, {
      "tsconfig.json": quickConfig(),
      "src/user.ts": USER,
      "src/calls.ts": CALLS_ONLY,
      ...(typeof files === "string" ? { "src/helper.ts": files } : files),
    });

  function inWorkspace(project, needsDependencies, use) {
    const workspace = createWorkspace({}, () => needsDependencies);
    try {
      use(workspace, `${project.folder}/src/user.ts`);
    } finally {
      workspace.close();
    }
  }

  for (const [way, files] of Object.entries(RELAYS)) {
    test(`a call is found through ${way}`, () => {
      inWorkspace(projectWith(files), false, (workspace, file) =>
        assert.match(transformFile(workspace, file, USER).rewritten.code, /const"?:"asked"/),
      );
    });
  }

  test("schemafor build finds it too, and leaves a generic call alone where there is no relay", () => {
    const project = projectWith(PLAIN);
    project.run("schemafor", "build");
    assert.match(project.read("out/user.js"), "take();");
    assert.match(project.read("out/calls.js"), '"const":2');
    project.write({ "src/helper.ts": DERIVED }).run("schemafor", "build");
    assert.match(project.read("out/user.js"), '"const":"asked"');
  });

  test("calls, imports and comments are no relay, and an edit that makes or removes one is noticed", () => {
    const project = projectWith(PLAIN);
    inWorkspace(project, false, (workspace, file) => {
      const afterEdit = (helper) => {
        project.write({ "src/helper.ts": helper });
        workspace.refresh();
        return isSpared(workspace, file, USER);
      };
      assert.equal([PLAIN, DERIVED, PLAIN].map(afterEdit), [true, false, true]);
      workspace.projectFor(file).overlay(`${project.folder}/src/helper.ts`, DERIVED);
      assert.is(isSpared(workspace, file, USER), false);
    });
  });

  test("a host that watches is told of the callee's file", () => {
    const project = projectWith(PLAIN);
    inWorkspace(project, true, (workspace, file) =>
      assert.equal(transformFile(workspace, file, USER).dependencies, [`${project.folder}/src/helper.ts`]),
    );
  });

  test.run();
}

plainTest("our own declarations, which are not searched, have a Derived only in the functions that are known", () => {
  const files = globSync("dist/{esm,cjs/{hosts/generate,hosts/next,typegen}}/**/*.d.ts", { cwd: ROOT, absolute: true });
  const statements = files.flatMap(
    (file) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true).statements,
  );
  const USE = /(?:Derived(?:Codec|Decoder)?|Structural)<|typeof (?:schemas?For|codecFor|decoderFor|customResource)/;
  const names = statements.filter((one) => USE.test(one.getText())).map(({ name }) => name?.text);
  assert.equal([...new Set(names)].sort(), [
    "Derived",
    "DerivedCodec",
    "DerivedDecoder",
    "Structural",
    "codecFor",
    "customResource",
    "decoderFor",
  ]);
});

plainTest.run();
