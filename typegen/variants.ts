import { jsonEqual, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { subschemaShape } from "../runtime/values/index.js";
import { isDescriptive } from "../transformer/lower/index.js";
import { areExclusive, constraintsOf, inPlaceParts, nameOfRef, referencesIn, type Definitions } from "./analysis.js";
import { define, type Catalog } from "./catalog.js";
import { allParts, branchesOf, declarationsOf, refTo, requires } from "./inheritance.js";

const DIRECTIONS = [
  { suffix: "Request", mark: "readOnly" },
  { suffix: "Response", mark: "writeOnly" },
] as const;

/** What the schemas around a part have settled about the keys of its object. */
interface Keys {
  readonly forbidden: readonly string[];
  /** These include the keys that only some members of a union forbid. */
  readonly optional: readonly string[];
}

const NO_KEYS: Keys = { forbidden: [], optional: [] };

/**
 * Adds `PetRequest`, which forbids the `readOnly` properties of `Pet`, and `PetResponse`, which forbids the `writeOnly`
 * ones. Only a definition that reaches such a property gets a variant. Returns their names.
 */
export function addVariants(catalog: Catalog, root: Definitions): Set<string> {
  const sources = [...catalog.definitions];
  const added = new Set<string>();
  for (const { suffix, mark } of DIRECTIONS) {
    const names = new Map<string, string>();
    const affected = affectedNames(sources, variantMaker(root, mark, names, []));
    for (const [name] of sources.filter(([one]) => affected.has(one)))
      names.set(name, catalog.names.claim(name + (catalog.names.isTaken(name + suffix) ? `In${suffix}` : suffix)));

    const changedUnions: SchemaObject[] = [];
    const variantOf = variantMaker(root, mark, names, changedUnions);
    for (const [name, variant] of names) {
      const schema = variantOf(root.$defs[name]!) as SchemaObject;
      delete schema.title;
      define(catalog, root, variant, schema);
      added.add(variant);
    }
    // What told the members apart may be gone, and then `oneOf` would reject them all.
    for (const union of changedUnions.filter(({ oneOf }) => !areExclusive(root, oneOf!))) {
      if (union.anyOf) union.allOf = [...(union.allOf ?? []), { anyOf: union.oneOf }];
      else union.anyOf = union.oneOf;
      delete union.oneOf;
    }
  }
  return added;
}

function affectedNames(
  sources: readonly (readonly [string, JsonSchema])[],
  variantOf: (schema: JsonSchema) => JsonSchema,
): Set<string> {
  const users = new Map(sources.map(([name]) => [name, [] as string[]]));
  for (const [name, schema] of sources) for (const used of referencesIn(schema)) users.get(used)!.push(name);
  const affected = new Set(sources.filter(([, schema]) => !jsonEqual(variantOf(schema), schema)).map(([name]) => name));
  for (const name of affected) for (const user of users.get(name)!) affected.add(user);
  return affected;
}

function variantMaker(
  root: Definitions,
  mark: "readOnly" | "writeOnly",
  names: ReadonlyMap<string, string>,
  changedUnions: SchemaObject[],
): (schema: JsonSchema) => JsonSchema {
  const isMarked = (property: JsonSchema): boolean =>
    allParts(root, property).find((part) => mark in part)?.[mark] === true;

  function keysOf(schema: JsonSchema): Keys {
    const parts = allParts(root, schema);
    const forbidden = parts.flatMap(({ properties = {} }) =>
      Object.keys(properties).filter((key) => isMarked(properties[key]!)),
    );
    const ofMembers = parts.flatMap((part) => branchesOf(part) ?? []).flatMap((branch) => keysOf(branch).optional);
    return { forbidden, optional: [...new Set([...forbidden, ...ofMembers])] };
  }

  /** Whether a definition's own variant would still ask for a key that its user does without. */
  function needsKeys(target: JsonSchema, { forbidden, optional }: Keys): boolean {
    const own = keysOf(target);
    const parts = allParts(root, target);
    const inner = parts.flatMap(inPlaceParts).filter((part) => !parts.includes(part as SchemaObject));
    const hasDefault = (key: string): boolean =>
      declarationsOf(parts, key).some((property) => typeof property === "object" && "default" in property);
    return (
      optional.some((key) => !own.optional.includes(key) && requires(parts, key)) ||
      forbidden.some((key) => !own.forbidden.includes(key) && hasDefault(key)) ||
      inner.some((part) => needsKeys(part, { forbidden, optional: forbidden }))
    );
  }

  function variantOf(schema: JsonSchema, outer = NO_KEYS): JsonSchema {
    if (typeof schema === "boolean") return schema;
    const own = keysOf(schema);
    const keys = { forbidden: [...outer.forbidden, ...own.forbidden], optional: [...outer.optional, ...own.optional] };
    const ofBranch = { forbidden: keys.forbidden, optional: keys.forbidden };
    const wanted = (list: readonly string[]): string[] => list.filter((key) => !keys.optional.includes(key));
    const copy = { ...schema };
    for (const [keyword, content] of Object.entries(schema)) {
      const shape = subschemaShape(keyword);
      // A condition asks about the value, and demands nothing of it.
      if (!shape || keyword === "not" || keyword === "if") continue;
      const around =
        keyword === "allOf" ? keys : /^(?:anyOf|oneOf|then|else|dependentSchemas)$/.test(keyword) ? ofBranch : NO_KEYS;
      const inner = (part: JsonSchema, key = ""): JsonSchema =>
        keyword === "properties" && keys.forbidden.includes(key) ? false : variantOf(part, around);
      if (shape === "map") copy[keyword] = mapValues(content as Record<string, JsonSchema>, inner);
      else copy[keyword] = Array.isArray(content) ? content.map((part) => inner(part)) : inner(content as JsonSchema);
    }
    if (schema.required) copy.required = wanted(schema.required);
    if (schema.dependentRequired) copy.dependentRequired = mapValues(schema.dependentRequired, wanted);
    for (const keyword of ["anyOf", "oneOf"] as const)
      if (!jsonEqual(schema[keyword], copy[keyword]) && requiresNothing(copy[keyword]!)) delete copy[keyword];
    if (copy.oneOf && !jsonEqual(schema.oneOf, copy.oneOf)) changedUnions.push(copy);
    if (!jsonEqual(schema.allOf, copy.allOf)) absorbEmptyParts(copy);
    if (!schema.$ref) return copy;

    const name = nameOfRef(schema.$ref);
    if (!needsKeys(root.$defs[name]!, keys)) return Object.assign(copy, refTo(names.get(name) ?? name));
    const inPlace = variantOf(root.$defs[name]!, keys);
    if (constraintsOf(schema).length === 1) return inPlace;
    delete copy.$ref;
    return Object.assign(copy, { allOf: [inPlace, ...(copy.allOf ?? [])] });
  }
  return (schema) => variantOf(schema);
}

/** Whether a union is only a choice of keys to require, and one choice has none left. */
function requiresNothing(branches: readonly JsonSchema[]): boolean {
  const lists = branches.map((branch) =>
    typeof branch === "object" && jsonEqual(constraintsOf(branch), ["required"]) ? branch.required : undefined,
  );
  return !lists.includes(undefined) && lists.some((keys) => keys!.length === 0);
}

/** A part that required only forbidden keys has nothing left to say, and would keep the others from giving the type. */
function absorbEmptyParts(schema: SchemaObject): void {
  const kept: JsonSchema[] = [];
  for (const part of schema.allOf!) {
    const { required = [], ...rest } = part as SchemaObject;
    const isEmpty =
      typeof part === "object" && required.length === 0 && constraintsOf(rest).every((keyword) => keyword === "type");
    const clashes = (keyword: string): boolean =>
      !isDescriptive(keyword) && keyword in schema && !jsonEqual(schema[keyword], rest[keyword]);
    if (isEmpty && !Object.keys(rest).some(clashes)) Object.assign(schema, { ...rest, ...schema });
    else kept.push(part);
  }
  if (kept.length > 0) schema.allOf = kept;
  else delete schema.allOf;
}

function mapValues<From, To>(record: Record<string, From>, map: (value: From, key: string) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
