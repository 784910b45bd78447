import { getOwn, jsonEqual, setOwn, type JsonSchema, type JsonType, type SchemaObject } from "../../core/index.js";
import {
  copySchema,
  eachSchema,
  isNever,
  linkTo,
  refuse,
  splitOff,
  take,
  typesOf,
  type Conversion,
} from "../toolkit/index.js";
import { describeConstraints } from "./constraints.js";

/** Merging copies what it refers to, so it would not end on a recursive schema. */
const MAX_DEPTH = 40;
const MAX_PARTS = 20_000;

export function constraintsOf(schema: SchemaObject): string[] {
  return Object.keys(schema).filter((keyword) => !/^(?:title|description|default|\$defs)$/.test(keyword));
}

/**
 * Leaves each schema a lone `$ref`, a lone `anyOf`, or free of both and of `allOf`. For both vendors: objects that
 * are closed one by one would reject each other's keys.
 */
export function mergeIntersections(conversion: Conversion): void {
  const depths = new Map<SchemaObject | undefined, number>();
  const budget = { parts: MAX_PARTS };
  const homes = new Map<SchemaObject | undefined, SchemaObject>();
  eachSchema(conversion, (schema, { parent, keyword }) => {
    const home = keyword === "$defs" ? schema : (homes.get(parent) ?? schema);
    homes.set(schema, home);
    const depth = keyword === "$defs" ? 0 : (depths.get(parent) ?? 0);
    const isMixed = (conversion.links.has(schema) || schema.anyOf) && constraintsOf(schema).length > 1;
    depths.set(schema, schema.allOf || isMixed ? depth + 1 : depth);
    if (!schema.allOf && !isMixed) return;
    if (depth < MAX_DEPTH && merge(conversion, schema, home, budget)) return;
    splitOff(conversion, schema, constraintsOf(schema));
    schema.type = "null";
    const message = `${conversion.label} needs this intersection as one schema, but it is recursive or too large to merge. Declare it as a type of its own.`;
    refuse(conversion, schema, message);
  });
}

/** Fails if the budget runs out, or if it needs a copy of `home`, the definition or root that holds the schema. */
function merge(conversion: Conversion, schema: SchemaObject, home: SchemaObject, budget: { parts: number }): boolean {
  const parts = [splitOff(conversion, schema, constraintsOf(schema))];
  const targets = new Set<SchemaObject>();
  const unions: JsonSchema[][] = [];
  const closed: Set<string>[] = [];
  const inlined = new Set<SchemaObject>();

  while (parts.length > 0) {
    if (budget.parts-- <= 0) return false;
    const part = parts.shift()!;
    const target = conversion.links.get(part)?.target;
    if (target) delete part.$ref;
    if (target && !inlined.has(target)) targets.add(target);
    parts.push(...((take(part, "allOf") ?? []) as SchemaObject[]));
    if (part.anyOf) unions.push(take(part, "anyOf")!);
    if (part.additionalProperties === false) closed.push(new Set(Object.keys(part.properties ?? {})));
    absorb(conversion, schema, part);
    if (parts.length > 0) continue;

    if (targets.size === 1 && unions.length + inlined.size + constraintsOf(schema).length === 0) {
      linkTo(conversion, [...targets][0]!, schema);
      return true;
    }
    if (targets.has(home)) return false;
    for (const next of targets) {
      inlined.add(next);
      parts.push(copySchema(conversion, next));
    }
    targets.clear();
  }

  for (const key of Object.keys(schema.properties ?? {})) {
    if (closed.some((keys) => !keys.has(key))) setOwn(schema.properties!, key, { not: {} });
  }
  const [branches, ...others] = unions;
  if (!branches) return true;
  const common = splitOff(conversion, schema, constraintsOf(schema));
  const shared = [common, ...others.map((anyOf) => ({ anyOf }))].filter((part) => Object.keys(part).length > 0);
  schema.anyOf = branches.map((branch) =>
    shared.length === 0 ? branch : { allOf: [...copySchema(conversion, shared), branch] },
  );
  return true;
}

function absorb(conversion: Conversion, schema: SchemaObject, part: SchemaObject): void {
  for (const [keyword, added] of Object.entries(part)) {
    const present = schema[keyword];
    if (present === undefined) schema[keyword] = added;
    else if (jsonEqual(present, added) || keyword === "title" || keyword === "default" || keyword === "not") continue;
    else if (keyword === "description") schema.description = `${present}\n${added}`;
    else if (keyword === "required") schema.required = [...new Set<string>([...present, ...added])];
    else if (keyword === "items") schema.items = { allOf: [present, added] };
    else if (keyword === "properties") absorbProperties(present, added);
    else if (keyword === "type") narrowTo(schema, "type", commonTypes(typesOf(schema), typesOf(part)));
    else if (keyword === "enum") narrowTo(schema, "enum", commonValues(present, added));
    else if (keyword === "const") schema.not = {};
    else if (/^(?:min|exclusiveMin)/.test(keyword)) schema[keyword] = Math.max(present, added);
    else if (/^(?:max|exclusiveMax)/.test(keyword)) schema[keyword] = Math.min(present, added);
    else describeConstraints(conversion, schema, { [keyword]: added });
  }
}

function absorbProperties(present: Record<string, JsonSchema>, added: Record<string, JsonSchema>): void {
  for (const [key, schema] of Object.entries(added)) {
    const other = getOwn(present, key);
    const isAlone = other === undefined || isNever(schema) || jsonEqual(other, schema);
    setOwn(present, key, isAlone ? schema : { allOf: [other, schema] });
  }
}

function narrowTo(schema: SchemaObject, keyword: string, choices: unknown[]): void {
  if (choices.length === 0) schema.not = {};
  else schema[keyword] = keyword === "type" && choices.length === 1 ? choices[0] : choices;
}

function commonTypes(left: JsonType[], right: JsonType[]): JsonType[] {
  const admits = (types: JsonType[], type: JsonType): boolean =>
    types.includes(type) || (type === "integer" && types.includes("number"));
  return [...new Set([...left, ...right])].filter((type) => admits(left, type) && admits(right, type));
}

function commonValues(left: unknown[], right: unknown[]): unknown[] {
  return left.filter((value) => right.some((other) => jsonEqual(value, other)));
}
