import { getOwn, type SchemaObject } from "../../core/index.js";
import { areDisjoint, isAnything, isNever, take, typesOf, type Conversion } from "../toolkit/index.js";
import { coverOf } from "./cover.js";
import { distinct, intersect, setTypes } from "./intersect.js";
import { celName, guarded } from "./rules.js";
import { admitsNull, admittedTypes, kindsIn } from "./kinds.js";
import { childrenOf, isPureConstraint, propertiesOf, spellsIntOrString, subschemas } from "./nodes.js";
import { ANNOTATIONS, INT_OR_STRING, KINDS, PRESERVE, RULES, UNIONS, type Rule } from "./vocabulary.js";

/** The server learns a value's structure only outside `allOf`, `anyOf` and `oneOf`, so that moves out of them. */
export function liftStructure(conversion: Conversion): void {
  lift(conversion, conversion.root);
}

function lift(conversion: Conversion, schema: SchemaObject): void {
  for (const child of childrenOf(schema)) lift(conversion, child);
  const unions = UNIONS.filter((union) => schema[union] && !(union === "anyOf" && spellsIntOrString(schema)));
  const choices = unions.map((union) => ({ union, branches: subschemas(take(schema, union)) }));

  const parts = subschemas(take(schema, "allOf"));
  const constraints = parts.filter(isPureConstraint);
  for (const part of parts.filter((each) => !constraints.includes(each))) {
    if (schema[INT_OR_STRING] === true) part[INT_OR_STRING] = true;
    lift(conversion, part);
    intersect(conversion, schema, part);
  }
  for (const part of constraints) {
    if (hasStructure(schema) && !isNever(part) && !isAnything(part)) (schema.allOf ??= []).push(part);
    else {
      lift(conversion, part);
      intersect(conversion, schema, part);
    }
  }
  for (const { union, branches } of choices) {
    const isStructural = hasStructure(schema) && branches.every(isPureConstraint);
    intersect(
      conversion,
      schema,
      isStructural ? { [union]: branches } : liftUnion(conversion, schema, union, branches),
    );
  }
}

function hasStructure(schema: SchemaObject): boolean {
  return schema.type !== undefined || schema[INT_OR_STRING] === true || schema[PRESERVE] === true;
}

/** A schema for the union, with its structure outside and what is left of the branches inside. */
function liftUnion(
  conversion: Conversion,
  outer: SchemaObject,
  union: "anyOf" | "oneOf",
  all: readonly SchemaObject[],
): SchemaObject {
  const branches = union === "anyOf" ? all.flatMap(membersOf) : all;
  for (const branch of branches) lift(conversion, branch);
  const possible = branches.filter((branch) => !isNever(branch) && admittedTypes(branch).length > 0);
  const mayOverlap = union === "oneOf" && !areDisjoint(conversion, possible) && !areDistinctValues(possible);
  if (possible.length === 0) return { not: {} };
  if (!mayOverlap && possible.some(isAnything)) return {};

  const members = mayOverlap ? possible : possible.filter((branch) => admittedTypes(branch).join() !== "null");
  if (members.length === 0) return { type: "null" };
  const lifted = members.length === 1 ? members[0]! : join(conversion, outer, union, members, mayOverlap);
  if (members.length < possible.length) {
    if (lifted.type !== undefined) setTypes(lifted, distinct([...typesOf(lifted), "null"]));
    else if (!lifted.enum && !admitsNull(lifted)) setTypes(lifted, [...KINDS, "null"]);
    if (lifted.enum) lifted.enum = distinct([...lifted.enum, null]);
  }
  return lifted;
}

function membersOf(branch: SchemaObject): SchemaObject[] {
  return branch.anyOf && Object.keys(branch).length === 1 ? subschemas(branch.anyOf).flatMap(membersOf) : [branch];
}

function areDistinctValues(branches: readonly SchemaObject[]): boolean {
  const values = branches.flatMap((branch) => branch.enum ?? []);
  return branches.every((branch) => branch.enum) && distinct(values).length === values.length;
}

function join(
  conversion: Conversion,
  outer: SchemaObject,
  union: "anyOf" | "oneOf",
  members: SchemaObject[],
  mayOverlap: boolean,
): SchemaObject {
  const cover = coverOf(conversion, members, outer);
  const rules = takeGuardedRules(cover, members);
  if (rules.length > 0) cover[RULES] = [...(cover[RULES] ?? []), ...rules];

  const holdOnly = (...keywords: string[]): boolean =>
    members.every((member) =>
      Object.keys(member).every((key) => keywords.includes(key) || (key !== "default" && ANNOTATIONS.includes(key))),
    );
  if (!mayOverlap && cover.enum && holdOnly("type", "enum")) describeValues(outer, members);
  else if (mayOverlap || !holdOnly("type")) cover[union] = members;
  return cover;
}

/** An enum has no place for the description of a value but its own. */
function describeValues(outer: SchemaObject, members: readonly SchemaObject[]): void {
  const lines = members.flatMap(({ enum: values, description }) =>
    description ? `- ${values!.map((value) => JSON.stringify(value)).join(", ")}: ${description}` : [],
  );
  if (lines.length > 0) outer.description = [outer.description, lines.join("\n")].filter(Boolean).join("\n\n");
}

/** A branch may hold no rule, so the rules of a member move up, behind a test of the tag that selects it. */
function takeGuardedRules(cover: SchemaObject, members: readonly SchemaObject[]): Rule[] {
  if (!members.some((member) => member[RULES]) || kindsIn(admittedTypes(cover)).join() !== "object") return [];
  const tagsOf = (key: string): SchemaObject[] => members.map((member) => getOwn(propertiesOf(member), key) ?? {});
  const tag = cover.required?.find((key) => {
    const types = admittedTypes(getOwn(propertiesOf(cover), key) ?? {}).join();
    return celName(key) && /^(?:string|integer|boolean)$/.test(types) && areDistinctValues(tagsOf(key));
  });
  if (tag === undefined) return [];
  return tagsOf(tag).flatMap(({ enum: values }, i) =>
    ((take(members[i]!, RULES) ?? []) as Rule[]).map((rule) => guarded(rule, tag, values!)),
  );
}
