import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, quickConfig } from "../../helpers/cli.js";

const project = linkedProject("typescript7", {
  "tsconfig.json": quickConfig(),
  "src/page.ts": `export interface Page<T> { items: T[] }\nexport interface User { id: Id }\nexport type Id = string;
    export interface Root { users: Page<User>; ids: Page<Id | number> }`,
  "src/a.ts": `export interface Closed { name: string }
    export interface Script { handler: () => void; match?: RegExp | string; name: string }
    export interface Loud { /** @default the working folder */ root: string; signal?: AbortSignal }
    export interface Row { b: number; /** @asType number */ a: number }`,
});
const attempt = (line) => project.attempt("schemafor", "generate", ...line.split(" "));
const schemaOf = (line) => JSON.parse(project.run("schemafor", "generate", ...line.split(" ")));

test("the names and the root are as published", () => {
  const schema = schemaOf("src/page.ts --type Root --dialect draft-07 --top-ref --names typescript --expose exported");
  assert.is(schema.$ref, "#/definitions/Root");
  assert.equal(Object.keys(schema.definitions), ["Id", "Page<(Id|number)>", "Page<User>", "Root", "User"]);
  assert.is(schema.definitions.Root.properties.users.$ref, "#/definitions/Page%3CUser%3E");
});

test("from code, a function names each definition", () => {
  const { generate } = createRequire(import.meta.url)("schemafor/generate");
  const names = (name, { plain, file }) => (name.includes("<") ? `${plain} of ${file.split("/").at(-1)}` : undefined);
  const { schemas } = generate({ files: `${project.folder}/src/page.ts`, types: "Root", names });
  assert.equal(Object.keys(schemas.Root.$defs), ["Page_Id_or_number of page.ts", "Page_User of page.ts", "User"]);
});

test("a closed file may name its schema", () => {
  const schema = schemaOf(
    'src/a.ts --type Closed --closed --extend-root {"properties":{"$schema":{"type":"string"}},"allowTrailingCommas":true}',
  );
  assert.equal(
    [Object.keys(schema.properties), schema.additionalProperties, schema.allowTrailingCommas],
    [["name", "$schema"], false, true],
  );
  assert.match(attempt("src/a.ts --extend-root {a").text, "--extend-root is no JSON");
});

test("a configuration may be written in JavaScript", () => {
  const { properties, required } = schemaOf("src/a.ts --type Script --closed --not-json accept");
  assert.equal(
    [Object.keys(properties), required, properties.handler.type],
    [["handler", "match", "name"], ["handler", "name"], undefined],
  );
});

test("a tag is turned off, and a warning silenced or made an error", () => {
  const line = "src/a.ts --type Loud --tag default=off";
  const { status, stdout, text } = attempt(line);
  assert.equal([status, JSON.parse(stdout).required, text.match(/SF\d+/g)], [0, ["root"], ["SF1001"]]);
  assert.is(attempt(`${line} --fail-on-warning`).status, 1);
  assert.equal(attempt(`${line} --fail-on-warning --silence SF1001`), { status: 0, stdout, text: stdout });
});

test("numbers are whole, and keys sorted", () => {
  const schema = schemaOf("src/a.ts --type Row --numbers integer --sort-keys --id https://example.com/row");
  assert.equal(Object.entries(schema.properties), [
    ["a", { type: "number" }],
    ["b", { type: "integer" }],
  ]);
  assert.equal(Object.keys(schema), Object.keys(schema).sort());
});

test("a peer's flag is taken where it means the same, and answered where it does not", () => {
  assert.equal(
    schemaOf(
      "--path src/page.ts --tsconfig=tsconfig.json -t Root -e export --topRef --noExtraProps true --no-type-check --defaultNumberType integer",
    ),
    schemaOf("src/page.ts -t Root --expose exported --top-ref --closed --numbers integer"),
  );
  assert.match(attempt("src/a.ts --aliasRefs").text, "cannot take --aliasRefs. Use --expose exported");
  assert.match(attempt("-p src/a.ts").text, "-p names a tsconfig here");
});

test("init prints the equal of a peer's command, and that runs", () => {
  const scripts = {
    schema:
      "mkdir -p out && npx ts-json-schema-generator -f tsconfig.json -p 'src/p*.ts' -t Root --no-ref-encode --unstable > out/root.json && echo done",
    other:
      "typescript-json-schema src/a.ts Closed --required --noExtraProps --validationKeywords a b -o out/closed.json",
  };
  const text = project.write({ "package.json": { type: "module", scripts } }).run("schemafor", "init");
  const commands = text.match(/schemafor generate .*/g);
  assert.equal(commands, [
    'schemafor generate "src/p*.ts" --project tsconfig.json --type Root --out out/root.json --dialect draft-07 --closed --top-ref --names typescript --expose exported',
    "schemafor generate src/a.ts --type Closed --closed --tag a --tag b --out out/closed.json --dialect draft-07 --names typescript --sort-keys",
  ]);
  assert.match(text, "--no-ref-encode is left out. A reference is a URI");
  for (const command of commands) project.run(...command.replaceAll('"', "").split(" "));
  assert.equal(
    [JSON.parse(project.read("out/root.json")).$ref, JSON.parse(project.read("out/closed.json")).required],
    ["#/definitions/Root", ["name"]],
  );
});

test.run();
