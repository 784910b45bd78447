import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { typesFromSchema } from "schemafor/types";
import { linkedProject } from "../helpers/cli.js";
import { schemaOf } from "../helpers/compile.js";
import { assertVerdicts } from "../helpers/judge.js";
import { roundTrips } from "../helpers/round-trip.js";

const CASES = JSON.parse(readFileSync(new URL("schemas.json", import.meta.url), "utf8"));
const object = (properties, more) => ({ type: "object", properties, required: Object.keys(properties), ...more });
const string = { type: "string" };
const namesIn = (code) => code.match(/(?<=^export (?:type|interface) )\w+/gm);

test("the cases keep their verdicts, and their types take valid literals and refuse invalid ones", () => {
  const cases = CASES.map((one) =>
    one.schema.openapi ? { ...one, schema: { ...one.schema.components.schemas.Root } } : one,
  );
  const literals = cases.map(({ check, valid, invalid }) => (check === "reject" ? invalid : valid));
  roundTrips(
    cases.map(({ schema }) => schema),
    {},
    literals,
  ).forEach(({ code, errors, codec, misfits }, i) => {
    const { name, valid, invalid, check } = cases[i];
    assert.equal(errors, [], `${name}\n${code}`);
    assertVerdicts((value) => !codec.tryDecode(value).issues, { accepts: valid, rejects: invalid });
    assert.ok(
      misfits.every((misfit) => Boolean(misfit) === (check === "reject")),
      `${name}: ${misfits}\n${code}`,
    );
  });
});

test("keywords beside $ref get a warning, or are applied", () => {
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    $ref: "#/definitions/n",
    maximum: 1,
    definitions: { n: { type: "number" } },
  };
  assert.match(typesFromSchema(schema).losses[0].message, /maximum is left out.*--ref-siblings/);
  const [{ codec, losses }] = roundTrips([schema], { refSiblings: true });
  assert.equal([losses, codec.is(1), codec.is(2)], [[], true, false]);
});

test("patterns of other engines keep their meaning", () => {
  const samples = [
    ["^a{b}]$", "a{b}]", "ab"],
    ["^(?i:[a-c]x)y$", "BXy", "BXY"],
    ["(?i)^[^k]\\d-$", "a1-", "K1-"],
    ["\\A(?P<n>[[:alpha:]\\_-]+)\\z", "a_-", "a1"],
    ["(?s)^a.b$", "a\nb", "ab"],
  ];
  roundTrips(samples.map(([pattern]) => ({ type: "string", pattern }))).forEach(({ codec, losses }, i) =>
    assert.equal([losses, codec.is(samples[i][1]), codec.is(samples[i][2])], [[], true, false], samples[i][0]),
  );
});

test("a faulty definition is fatal only if it is needed", () => {
  const $defs = { group: { type: { name: string } } };
  assert.is(typesFromSchema({ type: "string", deprecated: "soon", $defs }).losses.length, 2);
  assert.is(
    typesFromSchema({ deprecated: "soon" }).losses[0].message,
    "deprecated must be true or false, and is left out.",
  );
  assert.throws(() => typesFromSchema({ $ref: "#/$defs/group", $defs }), /none of null/);
});

test("a default that would be filled in without end is kept, but not applied", () => {
  const again = { type: "object", $ref: "#", default: { name: "a" } };
  const schema = {
    type: "object",
    properties: { name: string, one: again, two: again, list: { type: "array", items: { $ref: "#" }, default: [] } },
  };
  const [{ code, codec, schema: back }] = roundTrips([schema]);
  assert.equal(codec.decode({ one: {} }), { one: { list: [] }, list: [] });
  assert.equal(back.properties.two.default, { name: "a" });
  assert.not.match(code, "@allOf");
});

test("a CRD's bare object stays bare", () => {
  const spec = object({
    bare: { type: "object" },
    free: { type: "object", "x-kubernetes-preserve-unknown-fields": true },
  });
  const versions = [{ name: "v1", schema: { openAPIV3Schema: object({ spec }) } }];
  const crd = {
    kind: "CustomResourceDefinition",
    spec: { group: "a.b", scope: "Cluster", names: { kind: "Box", plural: "boxes" }, versions },
  };
  assert.equal(
    schemaOf(`${typesFromSchema(crd).code}\ntype T = BoxSpec;`, { dialect: "kubernetes" }).properties,
    spec.properties,
  );
});

const SECRET = object({ key: string, name: string });
const SHOP = {
  title: "Shop",
  $ref: "#/$defs/shop",
  $defs: {
    shop: object({
      password: SECRET,
      token: SECRET,
      pay: {
        oneOf: [
          object({ card: string }),
          object({ iban: string, bank: object({ [`very${"Long".repeat(30)}Key`]: object({ n: string }) }) }),
        ],
      },
    }),
  },
};

test("names say what a thing is, and tags refer to them", () => {
  const { code } = typesFromSchema(SHOP);
  const names = namesIn(code);
  assert.equal(names.slice(0, 5), ["Shop", "KeyAndName", "ShopPayWithCard", "ShopPayWithIban", "ShopPayWithIbanBank"]);
  assert.ok(
    names.every(({ length }) => length <= 48),
    `${names}`,
  );
  assert.match(code, '@oneOf [{ "$ref": "type:ShopPayWithCard" }, { "$ref": "type:ShopPayWithIban" }]');
});

test("writing over a file in the first style keeps its names, until the flag asks for the new", () => {
  const project = linkedProject(undefined, {
    "shop.json": SHOP,
    "shop.ts": "// Generated by `schemafor types` from shop.json.\n",
  });
  const written = (...flags) => (
    project.run("schemafor", "types", "shop.json", "--out", "shop.ts", ...flags),
    namesIn(project.read("shop.ts")).slice(0, 4)
  );
  for (const _ of [1, 2]) assert.equal(written(), ["Shop", "Shop2", "Shop2Password", "Shop2Pay1"]);
  assert.equal([written("--style", "2")[1], written()[1]], ["KeyAndName", "KeyAndName"]);
});

test("a $ref may leave out its sibling's extension", () => {
  const project = linkedProject(undefined, {
    "a.json": object({ b: { $ref: "b#/$defs/n" } }),
    "b.json": { $defs: { n: { const: 7 } } },
  });
  assert.match(project.run("schemafor", "types", "a.json"), "export type N = 7;");
});

test("a description that must be quoted keeps its lines short, and its text", () => {
  const description = `Files:\n\`\`\`json\n${'  "**/*.js",\n'.repeat(50)}\`\`\`\n* a\\n\n@see b`;
  const [{ code, codec }] = roundTrips([{ type: "string", description }]);
  assert.ok(
    code.split("\n").every(({ length }) => length < 120),
    code,
  );
  assert.is(codec.schema.description, description);
});

test("a shared shape whose name is taken is named for a use, and not numbered", () => {
  const rule = (style) => object({ style: { enum: [style, "any"] } }, { additionalProperties: false });
  const schema = object({ lists: rule("dash"), md4: rule("dash"), headings: rule("atx"), md3: rule("atx") });
  const [{ code }] = roundTrips([schema]);
  assert.equal(namesIn(code), ["Root", "WithStyle", "RootMd3"]);
});

test.run();
