import { test } from "uvu";
import * as assert from "uvu/assert";
import { typesFromSchema } from "schemafor/types";
import { linkedProject } from "../helpers/cli.js";
import { compile } from "../helpers/compile.js";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const api = (schemas) => ({ openapi: "3.0.3", info: { title: "t", version: "1" }, paths: {}, components: { schemas } });
const object = (properties, more) => ({ type: "object", required: Object.keys(properties), properties, ...more });
const [string, boolean] = [{ type: "string" }, { type: "boolean" }];
const heir = (parent, key, more) => ({ allOf: [ref(parent), object({ [key]: boolean })], ...more });
const by = (mapping) => ({ discriminator: { propertyName: "kind", mapping } });
const PETS = { oneOf: [ref("Cat"), ref("Dog")], ...by({ cat: ref("Cat").$ref, dog: ref("Dog").$ref }) };
const FAMILY = { Pet: object({ kind: string }, PETS), Cat: heir("Pet", "purrs"), Dog: heir("Pet", "barks") };
const [cat, dog] = [
  { kind: "cat", purrs: true },
  { kind: "dog", barks: true },
];
const PET = { accepts: [cat, dog, { ...cat, barks: true }], rejects: [{ ...cat, kind: "dog" }, { purrs: true }, null] };
const NARROWS = 'export const purrs = (one: api.Pet): boolean => one.kind === "cat" && one.purrs;';
const member = (key, kind = string, more) => object({ kind, [key]: boolean }, more);
const id = { type: "integer", readOnly: true };
const ODD = '*/ "\n@ignore `${a}`';

/** Each has schemas, the verdicts of some of their types, and maybe code that must compile and warnings. */
const CASES = {
  "a parent that lists its children": {
    schemas: FAMILY,
    use: `${NARROWS} export const pet = (one: api.Cat): api.Pet => one;`,
    types: { Pet: PET, Cat: { accepts: [cat], rejects: [{ ...cat, kind: "dog" }] } },
  },
  ...Object.fromEntries(
    [1, 2].map((style) => [
      `the same in style ${style}, with the children first`,
      { schemas: { Cat: 0, Dog: 0, ...FAMILY }, options: { style }, use: NARROWS, types: { Pet: PET } },
    ]),
  ),
  "a family without a discriminator, and with a member that is no child": {
    schemas: { ...FAMILY, Pet: object({ kind: string }, { anyOf: PETS.oneOf }), Dog: object({ barks: boolean }) },
    types: { Pet: { accepts: [cat, dog, { ...cat, kind: "any" }], rejects: [{ kind: "cat" }, { barks: true }] } },
  },
  "a parent that is only its list": {
    schemas: { ...FAMILY, Pet: { oneOf: PETS.oneOf } },
    types: { Pet: { accepts: [{ purrs: true }, dog], rejects: [{}, 1] } },
  },
  "a cycle in which nothing is inherited is no family": {
    schemas: { A: { anyOf: [string, ref("B")] }, B: { allOf: [ref("A")] } },
    types: { A: { accepts: ["a"] } },
    warnings: [/a part of itself/],
  },
  "a parent that is only its list, and may be null": {
    schemas: { ...FAMILY, Pet: { ...PETS, nullable: true } },
    types: { Pet: { accepts: [cat, null], rejects: [{ ...cat, kind: "dog" }] } },
  },
  "a parent that lists itself, a child and a grandchild, by name": {
    schemas: {
      Pet: object({ kind: string }, { oneOf: ["Pet", "Cat", "Kitten"].map(ref), ...by() }),
      Cat: heir("Pet", "purrs"),
      Kitten: heir("Cat", "plays"),
    },
    types: {
      Pet: {
        accepts: [{ kind: "Pet" }, { ...cat, kind: "Cat" }, { ...cat, kind: "Kitten", plays: true }],
        rejects: [{ kind: "Cat" }, { ...cat, kind: "Kitten" }, cat],
      },
    },
  },
  "a family inside a family, with the tags in a shared enum": {
    schemas: {
      Kind: { type: "string", enum: ["cat", "dog", "fish"] },
      Pet: object(
        { kind: ref("Kind") },
        { oneOf: [ref("Mammal"), ref("Fish")], ...by({ cat: "Cat", dog: "Dog", fish: "Fish" }) },
      ),
      Mammal: { allOf: [ref("Pet"), PETS] },
      Cat: heir("Mammal", "purrs"),
      Dog: heir("Mammal", "barks"),
      Fish: heir("Pet", "swims"),
    },
    use: NARROWS,
    types: { Pet: PET, Mammal: { accepts: [cat], rejects: [{ kind: "fish", swims: true }] } },
  },
  "members that are no children have their tags only in the union": {
    schemas: {
      Pet: PETS,
      Cat: member("purrs", { type: "string", minLength: 2 }),
      Dog: member("barks", string, { additionalProperties: false }),
      Other: { anyOf: PETS.oneOf, ...by({ aa: "Cat", bb: "Cat", hound: "Dog" }) },
    },
    use: NARROWS,
    types: {
      Pet: { ...PET, rejects: [...PET.rejects, { ...dog, more: 1 }] },
      Cat: { accepts: [{ ...cat, kind: "any" }] },
      Other: {
        accepts: [
          { ...dog, kind: "hound" },
          { ...cat, kind: "bb" },
        ],
        rejects: [cat, dog],
      },
    },
  },
  "a name is the tag where the mapping has none, and a member's own literal comes first": {
    schemas: {
      Pet: { oneOf: ["Cat", "my.Dog", "Fish"].map(ref), ...by({ cat: "Cat", [ODD]: "Cat" }) },
      Cat: member("purrs"),
      "my.Dog": member("barks"),
      Fish: member("swims", { enum: ["fish"] }),
    },
    types: {
      Pet: {
        accepts: [cat, { ...cat, kind: ODD }, { ...dog, kind: "my.Dog" }, { kind: "fish", swims: true }],
        rejects: [dog, { ...cat, kind: "Cat" }],
      },
    },
  },
  "an enum that has another member's tag is narrowed": {
    schemas: { Pet: PETS, Cat: member("purrs", { enum: ["cat", "dog"] }), Dog: member("barks") },
    use: NARROWS,
    types: { Pet: PET },
  },
  "an optional tag stays optional, and a tag may be a number": {
    schemas: {
      Pet: { ...PETS, ...by({ 1: "Cat", 2: "Dog" }) },
      Cat: member("purrs", { type: "integer" }, { required: ["purrs"] }),
      Dog: member("barks", { type: "integer" }),
    },
    types: {
      Pet: { accepts: [{ purrs: true }, { ...dog, kind: 2 }], rejects: [{ ...cat, kind: 2 }, { barks: true }] },
    },
  },
  "a parent without a list stays a base, and tells its children apart elsewhere": {
    schemas: {
      Animal: object({ kind: { type: "string", default: "cat" } }, by({ cat: "Cat", dog: "Dog" })),
      Cat: heir("Animal", "purrs"),
      Dog: heir("Animal", "barks"),
      Stored: heir("Animal", "saved"),
      Pet: { oneOf: PETS.oneOf },
    },
    use: NARROWS,
    types: { Pet: PET, Animal: { accepts: [{ kind: "any" }] }, Stored: { accepts: [{ kind: "cat", saved: true }] } },
  },
  "a mapping that leads nowhere, or to a value that is not allowed": {
    schemas: {
      Pet: { ...PETS, ...by({ cat: "#/gone", dog: "Dog" }) },
      Cat: member("purrs"),
      Dog: member("barks", { type: "string", minLength: 4 }),
    },
    types: { Pet: { accepts: [cat, { ...dog, kind: "hound" }] } },
    warnings: [/gives Cat, Dog no value of "kind"/],
  },
  ...Object.fromEntries(
    Object.entries({
      "an example": member("barks", { ...string, example: "dog" }),
      "a default": member("barks", { ...string, default: "dog" }),
      "another member's literal": member("barks", { enum: ["dog"] }),
      "a member without the key": object({ barks: boolean }),
    }).map(([evidence, Dog]) => [
      `names are no tags if ${evidence} speaks against them`,
      {
        schemas: { Pet: { ...PETS, ...by() }, Cat: member("purrs"), Dog },
        types: { Pet: { accepts: [cat, dog] } },
        warnings: [/gives Cat(, Dog)? no value/],
      },
    ]),
  ),
  "style 2 has no tags": {
    schemas: { Pet: PETS, Cat: member("purrs"), Dog: member("barks") },
    options: { style: 2 },
    types: { Pet: { accepts: [{ ...cat, kind: "dog" }] } },
  },
  "nullable beside an enum": {
    schemas: {
      Without: { type: "string", nullable: true, enum: ["a"] },
      With: { type: "string", nullable: true, enum: ["a", null] },
    },
    types: { Without: { accepts: ["a"], rejects: [null] }, With: { accepts: [null] } },
    warnings: [/Without: nullable has no effect/],
  },
  "variants reach through references, lists and recursion": {
    schemas: {
      Id: id,
      User: object({ id: ref("Id"), name: string, password: { ...string, writeOnly: true } }),
      Team: object({
        users: { type: "array", items: ref("User") },
        teams: { type: "array", items: ref("Team") },
        owner: { ...ref("User"), readOnly: true },
        lead: { allOf: [ref("User"), { readOnly: true }] },
        boss: { allOf: [ref("User")], nullable: true, readOnly: true },
      }),
      UserRequest: string,
    },
    options: { variants: true },
    use: '// @ts-expect-error\nexport const sent: api.UserInRequest = { id: 1, name: "a", password: "b" };',
    types: {
      User: { accepts: [{ id: 1, name: "a", password: "b" }], rejects: [{ id: 1, name: "a" }] },
      UserRequest: { accepts: ["a"] },
      UserResponse: { accepts: [{ id: 1, name: "a" }], rejects: [{ id: 1, name: "a", password: "b" }, { name: "a" }] },
      TeamRequest: {
        accepts: [{ users: [{ name: "a", password: "b" }], teams: [{ users: [], teams: [] }] }],
        rejects: [
          { users: [{ id: 1, name: "a", password: "b" }], teams: [] },
          { users: [], teams: [], boss: null },
        ],
      },
    },
  },
  "variants drop a requirement that another part makes": {
    schemas: {
      Marked: { properties: { id } },
      Needed: object({ id: { type: "integer" }, name: string }),
      A: { allOf: [ref("Marked"), { required: ["id"] }] },
      B: { allOf: [ref("Needed"), ref("Marked")] },
      Either: { oneOf: [object({ a: id }), object({ b: id })] },
    },
    options: { variants: true },
    types: {
      ARequest: { accepts: [{}], rejects: [{ id: 1 }] },
      BRequest: { accepts: [{ name: "a" }], rejects: [{}, { id: 1, name: "a" }] },
      EitherRequest: { accepts: [{}], rejects: [{ a: 1, b: 1 }] },
    },
  },
  "variants of a family": {
    schemas: { ...FAMILY, Pet: object({ kind: string, id }, PETS) },
    options: { variants: true },
    use: NARROWS.replace("Pet", "PetRequest"),
    types: { PetRequest: { ...PET, rejects: [...PET.rejects, { ...cat, id: 1 }] } },
  },
};

const cases = Object.entries(CASES).map(([name, one]) => ({
  name,
  ...one,
  ...typesFromSchema(api(one.schemas), one.options),
}));
const mainOf = ({ types, use = "" }, i) => `import { codecFor } from "schemafor/codec";
import type * as api from "./api${i}.js";
${Object.keys(types)
  .map((name) => `export const ${name} = codecFor<api.${name}>();`)
  .join("\n")}
${Object.entries(types)
  .map(([name, { accepts }]) => `export const valid${name}: api.${name} = ${JSON.stringify(accepts[0])};`)
  .join("\n")}
${use}`;
let build;

for (const [i, { name, code, losses, types, warnings = [] }] of cases.entries()) {
  test(name, () => {
    build ??= compile(
      Object.fromEntries(
        cases.flatMap((one, n) => [
          [`api${n}.ts`, one.code],
          [`main${n}.ts`, mainOf(one, n)],
        ]),
      ),
    );
    const problems = [...build.typeErrors, ...build.errors, ...build.warnings];
    const own = problems.filter((line) => new RegExp(`^(?:api|main)${i}\\.ts`).test(line));
    assert.equal(own, [], `${own}\n${code}`);
    assert.is(losses.length, warnings.length, JSON.stringify(losses));
    warnings.forEach((warning, n) => assert.match(`${losses[n].place}: ${losses[n].message}`, warning));
    const codecs = build.load(`main${i}.js`);
    for (const [type, { accepts, rejects = [] }] of Object.entries(types)) {
      const accepted = [...accepts, ...rejects].filter((value) => !codecs[type].tryDecode(value).issues);
      assert.equal(accepted, accepts, `${type} accepts ${JSON.stringify(accepted)}\n${code}`);
    }
  });
}

test("a child is an interface with its tag", () => {
  const { code } = typesFromSchema(api(FAMILY));
  assert.match(code, "export type Pet = Cat | Dog;");
  assert.match(code, 'export interface Cat extends PetBase {\n  kind: "cat";\n  purrs: boolean;\n}');
});

test("variants change none of the other types", () => {
  const document = api({ Pet: object({ id, collar: object({ size: string }) }), Plain: object({ name: string }) });
  const { code } = typesFromSchema(document, { variants: true });
  assert.ok(code.startsWith(typesFromSchema(document).code), code);
  assert.equal(code.match(/\w+(?:Request|Response)\w*/g), ["PetRequest"]);
});

test("a variant keeps its shape when a part has no required key left", () => {
  const needs = { required: ["id"] };
  const heirs = {
    Plain: [needs],
    Typed: [{ ...needs, type: "object" }],
    Nested: [{ allOf: [needs] }],
    Choice: [{ anyOf: [needs] }],
    Beside: [needs, { type: "object" }],
    More: [needs, object({ age: string })],
  };
  const schemas = Object.entries(heirs).map(([name, parts]) => [name, { allOf: [ref("Base"), ...parts] }]);
  const { code } = typesFromSchema(api({ Base: object({ id, name: string }), ...Object.fromEntries(schemas) }), {
    variants: true,
  });
  for (const name of Object.keys(heirs)) assert.match(code, new RegExp(`${name}Request (?:=|extends) BaseRequest\\b`));
});

test("a file in style 2 passes --check, until the flag asks for tags", () => {
  const document = api({ Pet: PETS, Cat: member("purrs", id), Dog: member("barks") });
  const project = linkedProject(undefined, {
    "api.json": document,
    "api.ts": typesFromSchema(document, { style: 2 }).code.replace("from schema", "from api.json"),
  });
  const types = (...flags) => project.run("schemafor", "types", "api.json", "--out", "api.ts", ...flags);
  types("--check");
  types("--style", "3", "--variants");
  types("--variants", "--check");
  assert.match(project.read("api.ts"), /style 3.*kind: "dog".*PetRequest/s);
});

test("openapi-parent-that-lists-its-children", async () => {
  const project = linkedProject("typescript7", {
    "api.json": api(FAMILY),
    "p/use.ts":
      'import { codecFor } from "schemafor/codec";\nimport type { Pet } from "./api.js";\nexport const pet = codecFor<Pet>();\nexport const purrs = (one: Pet): boolean => one.kind === "cat" && one.purrs;',
    "p/tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", types: [] } },
  });
  project.run("schemafor", "types", "api.json", "--out", "p/api.ts");
  project.run("schemafor", "build", "-p", "p");
  const { pet } = await import(`${project.folder}/p/use.js`);
  assert.equal(pet.tryDecode({ kind: "cat", purrs: true }).issues, undefined);
  assert.ok(pet.tryDecode({ kind: "dog", purrs: true }).issues);
});

test.run();
