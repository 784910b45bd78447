// A source in any encoding gives on TypeScript 7 what it gives on 6.
import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { createWorkspace, transformFile } from "../../../dist/cjs/hosts/project/index.js";
import { COMPILERS, linkedProject, quickConfig } from "../../helpers/cli.js";

const after = (head) => (text) => Buffer.concat([head, Buffer.from(text)]);
const ENCODINGS = {
  latin1: after(
    Buffer.from("// Gr\xf6\xdfe f\xfcr Caf\xe9s \xe0 la cr\xe8me br\xfbl\xe9e \xe9\xa0\xe9\xa0\n", "latin1"),
  ),
  shiftJis: after(Buffer.from("2f2f2093fa967b8cea82cc8352838183938367e38ae38a0a", "hex")),
  oneMark: after(Buffer.from("\ufeff")),
  twoMarks: after(Buffer.from("\ufeff\ufeff")),
  threeMarks: after(Buffer.from("\ufeff\ufeff\ufeff")),
  utf16: (text) => Buffer.from(`\ufeff// Größe 😀\n${text}`, "utf16le"),
  utf16BigEndian: (text) => Buffer.from(`\ufeff\ufeff// Größe 😀\n${text}`, "utf16le").swap16(),
};
const NAMES = Object.keys(ENCODINGS);

const filesIn = ([name, encode]) => [
  [`node_modules/${name}/package.json`, { types: "index.d.ts" }],
  [`node_modules/${name}/index.d.ts`, encode("/** @maxLength 3 */\nexport type Code = string;")],
  [`src/${name}-types.ts`, encode("export interface Other {\n  /** @maximum 2 */\n  m: number;\n}")],
  [
    `src/${name}.ts`,
    encode(`import { schemaFor } from "schemafor"; import type { Code } from "${name}";
      import type { Other } from "./${name}-types.js";
      export interface T extends Other {\n  /** @minimum 1 */\n  n: number;\n code: Code }
      export const schema = schemaFor<T>({ inline: true });`),
  ],
];

function assertTags({ properties: { n, m, code } }, name) {
  assert.equal([n.minimum, m.maximum, code.maxLength], [1, 2, 3], name);
}

for (const compiler of COMPILERS) {
  const test = suite(`encodings, ${compiler}`);
  const create = () =>
    linkedProject(compiler, {
      "tsconfig.json": quickConfig({ declaration: true }),
      ...Object.fromEntries(Object.entries(ENCODINGS).flatMap(filesIn)),
    });

  test("build", async () => {
    const project = create();
    project.run("schemafor", "build");
    for (const name of NAMES) assertTags((await import(`${project.folder}/out/${name}.js`)).schema, name);
  });

  test("generate, also of an expression", () => {
    const project = create();
    for (const name of ["shiftJis", "threeMarks", "utf16BigEndian"])
      assertTags(JSON.parse(project.run("schemafor", "generate", `src/${name}.ts`, "-t", "T & {}", "--inline")), name);
  });

  test("a bundler, which reads every file as UTF-8", () => {
    const project = create();
    const workspace = createWorkspace();
    try {
      for (const name of NAMES.filter((one) => !one.startsWith("utf16"))) {
        const file = `${project.folder}/src/${name}.ts`;
        const { code } = transformFile(workspace, file, readFileSync(file, "utf8")).rewritten;
        assertTags(new Function(`return ${/schema = \((.*) as never as/.exec(code)[1]}`)(), name);
      }
    } finally {
      workspace.close();
    }
  });

  test("register runs what it can decode, and names the encoding of the rest", () => {
    const project = create().write({
      "src/main.ts": `import * as a from "./twoMarks.js"; import * as b from "./utf16BigEndian.js";
        console.log(JSON.stringify([a.schema, b.schema]));`,
    });
    for (const schema of JSON.parse(project.run("node", "--import", "schemafor/register", "src/main.ts")))
      assertTags(schema);
    const { status, text } = project.attempt("node", "--import", "schemafor/register", "src/latin1.ts");
    assert.is(status, 1);
    assert.match(text, "latin1.ts(1): the text is not valid UTF-8");
  });

  test.run();
}
