import { suite, test as shared } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";

const CALL = 'import { schemaFor } from "schemafor";';

for (const compiler of COMPILERS) {
  const test = suite(`calls and flags, ${compiler}`);
  const create = (files, options) => linkedProject(compiler, { "tsconfig.json": quickConfig(options), ...files });

  test("a subclass fills its base's Derived parameter, and a call keeps its receiver", () => {
    const project = create({
      "src/repo.ts": `import type { Derived } from "schemafor"; import { codecFor, type DerivedCodec } from "schemafor/codec";
        export class Repo<T> { constructor(readonly name = "", readonly schema?: Derived<T, { inline: true }>) {} }
        export class Middle<T> extends Repo<T> {}
        export class Reader<T> { codec; constructor(derived?: DerivedCodec<T>) { this.codec = codecFor<T>(derived); } }`,
      "src/main.ts": `import * as api from "schemafor"; import { Middle, Reader, Repo } from "./repo.js";
        /** @minimum 1 */
        type Id = number;
        class Ids extends Repo<Id> {}
        class Named extends Middle<string> { constructor() { super("named"); } }
        class Dates extends Reader<Date> {}
        let loads = 0;
        const load = () => (loads++, api), none = undefined as typeof api | undefined;
        console.log(JSON.stringify([new Ids().schema?.minimum, new Named().schema?.type, new Ids("", {}).schema, new Ids() instanceof Repo,
          new Dates().codec.is(new Date()), load().schemaFor<null>().type, loads, none?.schemaFor<1>().type]));`,
    });
    project.run("schemafor", "build");
    assert.equal(JSON.parse(project.run("node", "out/main.js")), [1, "string", {}, true, true, "null", 1, null]);
    const { status, text } = project
      .write({ "src/value.ts": `${CALL} export const later = schemaFor<1>;` })
      .attempt("schemafor", "build");
    assert.equal([status, /SF1006: (.*?) is not called/.exec(text)?.[1]], [1, "schemaFor<1>"]);
  });

  test("build takes tsc's flags", () => {
    const project = create({ "src/main.ts": `${CALL} export const schema = schemaFor<1>();` });
    project.run("schemafor", "build", "-b", ".", "--outDir", "lib", "--pretty", "false", "--sourceMap", "-d");
    assert.match(project.read("lib/main.js"), /"const":1[^]*sourceMappingURL/);
    assert.match(project.read("lib/main.d.ts"), "SchemaObject");
  });

  test("build --watch recovers when a missing package is installed", async () => {
    const project = create({
      "src/main.ts": `${CALL} import type { T } from "@scope/lib"; export const schema = schemaFor<T>();`,
    });
    await project.during(["schemafor", "build", "--watch"], async (running) => {
      await running.until(() => running.text.includes("Watching"));
      project.write({
        "node_modules/@scope/lib/index.d.ts": "export type T = 7;",
        "node_modules/@scope/lib/package.json": {},
      });
      await running.until(() => project.read("out/main.js").includes('"const":7'));
    });
  });

  test("generate writes a module that passes a strict tsc, with or without the plugin", () => {
    const project = create(
      {
        "src/api.ts": `export interface User { /** @format email */ mail: string; at: Date; "__proto__"?: 1; tags: Map<number, Set<bigint>>; next?: User }
          export namespace Shop { export type Id = 1 | 2 }
          export default interface Page<T = User> { items: T[] }
          export interface UserSchema { constructor: string; toString: number }
          export class Clock { now = 1; tick(): void {} }`,
        "src/main.ts": `import { PageCodec, Shop_IdSchema, UserCodec } from "./api.schemas.js";
          const at: Date = UserCodec.decode({ mail: "a@b.co", at: "2030-01-02T03:04:05Z", tags: {} }).at;
          console.log(at.getUTCFullYear(), Shop_IdSchema.enum?.length, PageCodec.is({ items: [1] }));`,
      },
      {
        noUnusedLocals: true,
        noUnusedParameters: true,
        noUncheckedIndexedAccess: true,
        exactOptionalPropertyTypes: true,
        verbatimModuleSyntax: true,
        erasableSyntaxOnly: true,
        isolatedDeclarations: true,
        declaration: true,
      },
    );
    const generate = (...more) =>
      project.attempt("schemafor", "generate", "src/api.ts", "--out", "src/api.schemas.ts", "--codecs", ...more);
    assert.match(generate().text, /Clock gets no codec/);
    for (const build of [
      ["node", "node_modules/typescript/bin/tsc"],
      ["schemafor", "build"],
    ])
      assert.is(project.run(...build) + project.run("node", "out/main.js"), "2030 2 false\n");
    assert.equal([generate("--check").status, generate("--check", "--closed").status], [0, 1]);
    assert.match(
      project.attempt("schemafor", "generate", "src/api.ts", "--out", "src/main.ts").text,
      "was not written by",
    );
  });

  test.run();
}

const fakeCompiler = (version) => ({
  "tsconfig.json": {},
  "main.ts": "export type T = 1;",
  "node_modules/typescript/package.json": { version },
  "node_modules/typescript/sync.js": "",
});

shared("a later TypeScript whose API differs is named, with the way out", () => {
  const { text } = linkedProject(undefined, fakeCompiler("7.9.0")).attempt("schemafor", "generate", "main.ts");
  assert.match(text, /^schemafor cannot work with TypeScript 7\.9\.0.*tested with 5\.0 to 7\.1.*typescript@7\.1\n$/);
});

shared("init in a project from create-vite names the upgrade and the plugin", () => {
  const files = { ...fakeCompiler("7.0.2"), "package.json": { devDependencies: { vite: "*" } } };
  assert.match(
    linkedProject(undefined, files).run("schemafor", "init"),
    /npm install -D typescript@latest[^]*schemafor\/vite(?![^]*schemafor build)/,
  );
});

shared("init wraps a Next.js config only where its export is plain", () => {
  const edited = (text) => {
    const project = linkedProject("typescript7", {
      "tsconfig.json": {},
      "package.json": { dependencies: { next: "*" } },
      "next.config.js": text,
    });
    const printed = project.run("schemafor", "init");
    project.run("schemafor", "init");
    return printed.includes("In next.config") ? undefined : project.read("next.config.js");
  };
  assert.is(
    edited("const a = {};\r\nexport default wrap(a);\r\n"),
    'import { withSchemafor } from "schemafor/next";\r\nconst a = {};\r\nexport default withSchemafor(wrap(a));\r\n',
  );
  assert.match(
    edited("module.exports = {\n  a: 1,\n};\n// End.\n"),
    "module.exports = withSchemafor({\n  a: 1,\n});\n// End.\n",
  );
  for (const text of ["export default function () {}\n", "export default {};\nsetUp();\n", "export default a // why\n"])
    assert.is(edited(text), undefined);
});

shared.run();
