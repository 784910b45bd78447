// `descriptions: "editor"`, as the service behind VS Code's JSON support shows it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as loaded from "vscode-json-languageservice";
import { schemaOf } from "../../helpers/compile.js";

const service = { ...loaded, ...Object(loaded).default };

const SOURCE = `
/** How much is logged. */
enum Level {
  /** Only **errors**. */
  Low = "low",
  /** Everything. @remarks It is slow. */
  High = "high",
}
interface T {
  /**
   * The \`level\`.
   * @remarks Read at start.
   * @see {@link https://example.com/log the guide}
   */
  level?: Level;
  /** @deprecated Use level. */
  verbose?: boolean;
  range?: [from: number, to: number];
}`;

function open(dialect, text) {
  const languageService = service.getLanguageService({});
  const schema = schemaOf(SOURCE, { descriptions: "editor", dialect });
  languageService.configure({ schemas: [{ uri: "memory://schema", fileMatch: ["*.json"], schema }] });
  const document = service.TextDocument.create("memory://config.json", "json", 1, text.replace("|", ""));
  const parsed = languageService.parseJSONDocument(document);
  const cursor = [document, document.positionAt(Math.max(0, text.indexOf("|"))), parsed];
  return {
    hover: async () => (await languageService.doHover(...cursor)).contents.join(),
    complete: async () => (await languageService.doComplete(...cursor)).items,
    validate: () => languageService.doValidation(document, parsed),
  };
}

for (const dialect of ["draft-07", "draft-2020-12"]) {
  test(`${dialect}: a hover shows the remarks, the links and the value's own description`, async () => {
    const text = await open(dialect, '{ "le|vel": "high" }').hover();
    for (const part of ["The `level`.", "Read at start.", "See [the guide](https://example.com/log)"])
      assert.ok(text.includes(part), text);
    assert.match(await open(dialect, '{ "level": "hi|gh" }').hover(), "It is slow.");
  });

  test(`${dialect}: completions describe each value`, async () => {
    const items = await open(dialect, '{ "level": | }').complete();
    assert.match(JSON.stringify(items.find(({ label }) => label === '"low"').documentation), "Only **errors**.");
  });

  test(`${dialect}: a deprecated key shows its note, and a tuple's element its label`, async () => {
    const problems = await open(dialect, '{ "verbose": true, "level": "low" }').validate();
    assert.equal(
      problems.map(({ message }) => message),
      ["Use level."],
    );
    assert.match(await open(dialect, '{ "range": [1, |2] }').hover(), "to");
  });
}

test("no other schema has the editor's keywords", () => {
  for (const options of [{}, { descriptions: "editor", dialect: "openapi-3.0" }])
    assert.not.match(JSON.stringify(schemaOf(SOURCE, options)), /markdown|deprecationMessage|enumDescriptions|"from"/);
});

test("a keyword that a comment spells out is kept", () => {
  const source = `interface T {
    /** Old. @deprecated Use b. @extend { deprecationMessage: "Mine.", markdownDescription: "*Mine.*" } */
    extended: string;
    /** Old. @deprecated @deprecationMessage Mine. @markdownDescription *Mine.* @see b */
    copied: string;
    /** Old. @deprecated @schema { deprecationMessage: "Mine.", markdownDescription: "*Mine.*" } */
    replaced: string;
    pair: [/** @extend { title: "Mine." } */ from: number];
  }`;
  const tags = { deprecationMessage: true, markdownDescription: true };
  const { pair, ...others } = schemaOf(source, { descriptions: "editor", tags }).properties;
  for (const { deprecationMessage, markdownDescription } of Object.values(others))
    assert.equal([deprecationMessage, markdownDescription], ["Mine.", "*Mine.*"]);
  assert.is(pair.prefixItems[0].title, "Mine.");
});

test.run();
