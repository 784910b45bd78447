import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { codecFor } from "schemafor/codec";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { lines } from "./support.js";

const SOURCE = `import { codecFor } from "schemafor/codec";
/** A comment that every codec needs. */
interface Shared { /** @pattern ^shared-pattern$ */ id: string; next?: Shared }
interface Rare { /** @pattern ^rare-pattern$ */ id: string }
export const list = codecFor<Shared[]>(), pair = codecFor<{ a: Shared; at: Date }>(), rare = codecFor<Rare>();`;

for (const compiler of COMPILERS) {
  test(`${compiler}: a file's codecs share their code, and a bundler drops the unused`, () => {
    const main = 'import { list, pair } from "./codecs.js"; console.log(list.is([]), pair.is({}));';
    const project = linkedProject(compiler, {
      "tsconfig.json": tsconfig(),
      "src/codecs.ts": SOURCE,
      "src/main.ts": main,
    });
    project.run("schemafor", "build");
    const [{ text }] = buildSync({
      entryPoints: [`${project.folder}/out/main.js`],
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    }).outputFiles;
    const count = (part) => text.split(part).length - 1;
    // A pattern stands once in the schema and once in the code.
    assert.equal([count("every codec needs"), count("shared-pattern"), count("rare-pattern")], [1, 2, 0]);
    assert.is(project.write({ "bundle.js": text }).run("node", "bundle.js"), "true false\n");
  });
}

test("a codec that a library compiled as version 1 still works", () => {
  const codec = codecFor(new Function(`return ${readFileSync(new URL("version-1.txt", import.meta.url), "utf8")}`)());
  const json = { mail_to: "a@b.co", seen: ["2030-01-02T03:04:05.000Z"], link: "http://a/", bytes: "AP8=", tries: 3 };
  assert.equal(JSON.parse(codec.stringify(codec.decode({ ...json, tries: undefined }))), json);
  assert.equal(lines(codec.tryDecode({ ...json, mail_to: "a" }).issues), ['["mail_to"] format: must be a valid email']);
  assert.equal(lines(codec.tryDecode({ ...json, link: "http://a:99999" }).issues), [
    '["link"] conversion: must be a URL',
  ]);
  assert.is(codec["~standard"].jsonSchema.input({ target: "draft-07" }).title, "T");
});

test.run();
