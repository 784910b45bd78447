import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { codecFor } from "schemafor/codec";
import { COMPILERS, linkedProject, tsconfig } from "../../helpers/cli.js";
import { lines } from "./support.js";

const FORM = `import { codecFor, decoderFor } from "schemafor/codec";
/** What a user fills in. */
interface Form { /** @minLength 2 */ name: string; /** @format email */ mail: string; /** @integer */ age?: number }
export const form = MAKE<Form>();
console.log(form.tryDecode({ name: "a", mail: "a@b.co" }).issues?.[0]?.message);`;

function bundled(entry) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    text: outputFiles[0].text,
    files: inputs.flatMap(([name, { bytesInOutput }]) => (bytesInOutput > 0 ? name : [])),
  };
}

const fixture = (name) => new Function(`return ${readFileSync(new URL(name, import.meta.url), "utf8")}`)();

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
    const { text } = bundled(`${project.folder}/out/main.js`);
    const count = (part) => text.split(part).length - 1;
    // A pattern stands in the schema, in the check and in its message.
    assert.equal([count("every codec needs"), count("shared-pattern"), count("rare-pattern")], [1, 3, 0]);
    assert.is(project.write({ "bundle.js": text }).run("node", "bundle.js"), "true false\n");
  });

  test(`${compiler}: a form ships no interpreter and no automaton, and its decoder no schema`, () => {
    const project = linkedProject(compiler, {
      "tsconfig.json": tsconfig(),
      "src/codec.ts": FORM.replace("MAKE", "codecFor"),
      "src/decoder.ts": FORM.replace("MAKE", "decoderFor"),
    });
    project.run("schemafor", "build");
    for (const name of ["codec", "decoder"]) {
      const { text, files } = bundled(`${project.folder}/out/${name}.js`);
      assert.equal(
        files.filter((file) => /general|legacy|automaton|grammars|session/.test(file)),
        [],
      );
      assert.is(text.includes("What a user fills in"), name === "codec");
      assert.is(project.write({ "bundle.js": text }).run("node", "bundle.js"), "must have at least 2 characters\n");
    }
  });
}

test("a codec that a library compiled as version 1 still works", () => {
  const codec = codecFor(fixture("version-1.txt"));
  const json = { mail_to: "a@b.co", seen: ["2030-01-02T03:04:05.000Z"], link: "http://a/", bytes: "AP8=", tries: 3 };
  assert.equal(JSON.parse(codec.stringify(codec.decode({ ...json, tries: undefined }))), json);
  assert.equal(lines(codec.tryDecode({ ...json, mail_to: "a" }).issues), ['["mail_to"] format: must be a valid email']);
  assert.equal(lines(codec.tryDecode({ ...json, link: "http://a:99999" }).issues), [
    '["link"] conversion: must be a URL',
  ]);
  assert.is(codec["~standard"].jsonSchema.input({ target: "draft-07" }).title, "T");
});

test("a codec that a library compiled as version 2 still works", () => {
  const { account, reply } = fixture("version-2.txt")(codecFor);
  const json = {
    id: "7",
    mail_to: "a@b.co",
    seen: "2030-01-02T03:04:05.000Z",
    pet: { kind: "cat", lives: "9" },
    stray: 1,
  };
  const value = { id: 7, mailTo: "a@b.co", seen: new Set([new Date(json.seen)]), pet: { kind: "cat", lives: 9 } };
  assert.equal(account.decode(json), value);
  assert.ok(account.is(value));
  assert.equal(JSON.parse(account.stringify({ ...value, hash: "H" })), {
    id: 7,
    mail_to: "a@b.co",
    seen: [json.seen],
    pet: value.pet,
  });
  assert.equal(lines(account.tryDecode({ ...json, mail_to: "a", pet: { kind: "cat" } }).issues), [
    '["mail_to"] format: Give an address.',
    '["pet","lives"] required: is required',
  ]);
  assert.is(account.schema.title, "Account");
  assert.equal(reply.decode({ value: [{ n: 1, note: null }] }), [{ n: 1 }]);
  assert.equal(lines(reply.tryDecode({ value: [{}] }).issues), ['["value",0,"n"] required: is required']);
  assert.is(reply.stringify([{ n: 1 }]), '{"value":[{"n":1}]}');
});

test.run();
