import { matcherOf, target } from "../../runtime/codec/base/index.js";
import { literalsOf, taggingOf, tailOf, variantsOf, type Tagging } from "../../runtime/codec/general/index.js";
import { MESSAGE_MARK, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { KEYWORDS } from "../../runtime/values/index.js";
import { memoIn } from "../../support/index.js";

/**
 * What a schema says of the parts of a value, which is all that copying it needs. `extra` has the keywords that only
 * judge the copy as a whole.
 */
export type Structure =
  /** A value is checked and passed on as it is. An `open` one may be anything, such as a File. */
  | { readonly kind: "scalar" | "open" }
  | { readonly kind: "reference"; readonly target: JsonSchema; readonly extra?: SchemaObject }
  | { readonly kind: "list"; readonly schema: SchemaObject; readonly extra?: SchemaObject }
  | ObjectStructure
  | UnionStructure
  /** It gets no code of its own. */
  | { readonly kind: "general" };

export interface ObjectStructure {
  readonly kind: "object";
  readonly fields: readonly { readonly key: string; readonly schema: JsonSchema; readonly isRequired: boolean }[];
  readonly patterned?: { readonly pattern: string; readonly schema: JsonSchema };
  /** For the keys that neither of those takes. */
  readonly others?: JsonSchema;
  readonly extra?: SchemaObject;
}

/** A value's kind, or its tag, leaves one member. */
export interface UnionStructure {
  readonly kind: "union";
  readonly branches: JsonSchema[];
  /** The members that are no containers, as one schema. */
  readonly scalars?: SchemaObject;
  readonly list?: JsonSchema;
  readonly objects: readonly JsonSchema[];
  /** Set if there are several objects. */
  readonly tagging?: Tagging;
  readonly extra?: SchemaObject;
}

const OWN_KEYWORDS = {
  reference: ["$ref"],
  list: ["type", "prefixItems", "items", "minItems", "maxItems"],
  object: ["type", "properties", "required", "patternProperties", "additionalProperties"],
};
const DECLARING = /^(?:\$ref|(?:p|patternP|additionalP|unevaluatedP)roperties|(?:i|prefixI|unevaluatedI)tems)$/;

const GENERAL = { kind: "general" } as const;

export const structureOf: (root: SchemaObject, schema: JsonSchema) => Structure = memoIn(
  (root: SchemaObject, schema: JsonSchema): Structure => {
    if (typeof schema === "boolean") return { kind: schema ? "open" : "scalar" };
    if (kindsOf(root, schema).every((kind) => kind === "scalar")) return { kind: "scalar" };
    if (schema.enum || "const" in schema) return { kind: "open" };
    if (Array.isArray(schema.type))
      return unionOf(root, { anyOf: schema.type.map((type) => ({ ...withoutMessage(schema), type })) }, "anyOf");
    if (schema.type === "array") return withExtra({ kind: "list", schema }, withoutTail(schema), OWN_KEYWORDS.list);
    if (schema.type === "object") return objectOf(schema);
    if (schema.$ref) {
      const inner = target(root, schema.$ref);
      const structure = withExtra({ kind: "reference", target: inner }, schema, OWN_KEYWORDS.reference);
      return structure.kind === "reference" && structureOf(root, inner).kind === "open" ? { kind: "open" } : structure;
    }
    if (onlyJudges(schema, [])) return { kind: "open" };
    return schema.anyOf || schema.oneOf ? unionOf(root, schema, schema.anyOf ? "anyOf" : "oneOf") : GENERAL;
  },
);

function withoutMessage({ [MESSAGE_MARK]: _, ...schema }: SchemaObject): SchemaObject {
  return schema;
}

/** The items after a tuple's rest are copied with the others, and so are nothing extra. */
function withoutTail(schema: SchemaObject): SchemaObject {
  const { allOf = [], ...rest } = schema;
  const others = allOf.filter((part) => part !== tailOf(schema));
  return others.length > 0 ? { ...schema, allOf: others } : rest;
}

type Kind = "scalar" | "array" | "object";

function kindsOf(root: SchemaObject, schema: JsonSchema): Kind[] {
  const kinds = variantsOf(root, schema).flatMap((variant): Kind[] => {
    if (variant.type)
      return [variant.type].flat().map((type) => (type === "array" || type === "object" ? type : "scalar"));
    const isNever = variant.not === true || JSON.stringify(variant.not) === "{}";
    return isNever || literalsOf(root, variant) ? ["scalar"] : ["scalar", "array", "object"];
  });
  return [...new Set(kinds)];
}

export function constraintsOf(schema: SchemaObject): string[] {
  return Object.keys(schema).filter((keyword) => /^(?:constraint|reference)$/.test(`${KEYWORDS.get(keyword)?.role}`));
}

/** Whether a schema declares no item, and no key but `names`. */
function onlyJudges(schema: JsonSchema | undefined, names: readonly string[]): boolean {
  if (typeof schema !== "object") return true;
  const { allOf = [], anyOf = [], oneOf = [], dependentSchemas = {}, required = [] } = schema;
  return (
    !Object.keys(schema).some((keyword) => DECLARING.test(keyword)) &&
    required.every((name) => names.includes(name)) &&
    [...allOf, ...anyOf, ...oneOf, schema.then, schema.else, ...Object.values(dependentSchemas)].every((inner) =>
      onlyJudges(inner, names),
    )
  );
}

function withExtra(
  structure: Structure,
  schema: SchemaObject,
  own: readonly string[],
  names: string[] = [],
): Structure {
  const others = constraintsOf(schema).filter((keyword) => !own.includes(keyword));
  if (others.length === 0) return structure;
  const extra = Object.fromEntries(others.map((keyword) => [keyword, schema[keyword]]));
  return onlyJudges(extra, names) ? ({ ...structure, extra } as Structure) : GENERAL;
}

function objectOf(schema: SchemaObject): Structure {
  const { properties = {}, required = [], patternProperties = {}, additionalProperties: others } = schema;
  const names = Object.keys(properties);
  const [patterned, second] = Object.entries(patternProperties).map(([pattern, inner]) => ({ pattern, schema: inner }));
  const isTangled =
    second !== undefined ||
    (patterned !== undefined && names.some(matcherOf(patterned.pattern))) ||
    Object.hasOwn(properties, "toJSON") ||
    required.some((key) => !Object.hasOwn(properties, key));
  if (isTangled) return GENERAL;
  const demanded = new Set(required);
  const fields = names.map((key) => ({ key, schema: properties[key]!, isRequired: demanded.has(key) }));
  return withExtra({ kind: "object", fields, patterned, others }, schema, OWN_KEYWORDS.object, names);
}

function unionOf(root: SchemaObject, schema: SchemaObject, keyword: "anyOf" | "oneOf"): Structure {
  /** A member of several kinds is taken apart, if it is a union and no more. */
  const membersOf = (branch: JsonSchema): JsonSchema[] => {
    if (typeof branch === "boolean" || kindsOf(root, branch).length < 2 || MESSAGE_MARK in branch) return [branch];
    const [only, second] = constraintsOf(branch);
    if (second !== undefined) return [branch];
    if (only === "$ref") return membersOf(target(root, branch.$ref!));
    return only === keyword ? branch[keyword]!.flatMap(membersOf) : [branch];
  };
  const branches = schema[keyword]!.flatMap(membersOf);
  if (branches.some((branch) => kindsOf(root, branch).length > 1)) return GENERAL;
  const [scalars, lists, objects] = (["scalar", "array", "object"] as const).map((kind) =>
    branches.filter((branch) => kindsOf(root, branch)[0] === kind),
  ) as [JsonSchema[], JsonSchema[], JsonSchema[]];
  const tagging = taggingOf(root, objects);
  // Only `object` has an array that says nothing of its items, and its keys are not to be stripped.
  const hasAnyList = lists.some((one) => typeof one === "object" && Object.keys(one).join() === "type");
  if (lists.length > 1 || (objects.length > 1 && !tagging) || hasAnyList) return GENERAL;
  const structure: Structure = {
    kind: "union",
    branches,
    scalars: scalars.length > 0 ? { [keyword]: scalars } : undefined,
    list: lists[0],
    objects,
    tagging,
  };
  return withExtra(structure, schema, [keyword]);
}
