// A branch may not say `type`, so it shuts a kind of value out with bounds that no value of that kind can meet.
import { getOwn, setOwn, type JsonType, type SchemaObject } from "../../core/index.js";
import { demand, isAnything, isNever, take, typesOf, widen, type Conversion } from "../toolkit/index.js";
import { warnOfDefault } from "./cover.js";
import { enumConstraint } from "./enums.js";
import { enforcedTypes, keepsUndeclaredKeys } from "./types.js";
import { admitsNull, kindsIn } from "./kinds.js";
import { itemsOf, mapValuesOf, nodesOf, propertiesOf, spellsIntOrString, subschemas } from "./nodes.js";
import { BOUNDS, EMBEDDED, LIST_TYPE, RULES, UNIONS, type Kind } from "./vocabulary.js";

interface Reduction {
  readonly conversion: Conversion;
  /** How many constraints have been given up so far. */
  losses: number;
}

/** Leaves in each branch only the value constraints that the server takes there. */
export function reduceBranches(conversion: Conversion): void {
  const reduction = { conversion, losses: 0 };
  for (const node of nodesOf(conversion.root)) {
    const anyOf = spellsIntOrString(node) ? undefined : take(node, "anyOf");
    const junctors = { allOf: take(node, "allOf"), anyOf, oneOf: take(node, "oneOf"), not: take(node, "not") };
    addJunctors(reduction, node, junctors, node);
  }
}

function lose(reduction: Reduction, schema: SchemaObject, what: string): void {
  reduction.losses++;
  widen(reduction.conversion, schema, `Kubernetes cannot check ${what} in a branch of a union, so that is dropped.`);
}

function addJunctors(reduction: Reduction, result: SchemaObject, from: SchemaObject, node: SchemaObject): void {
  const reduceAll = (branches: SchemaObject[]): { parts: SchemaObject[]; isExact: boolean } => {
    const before = reduction.losses;
    const parts = branches.map((branch) => reduce(reduction, branch, node));
    return { parts, isExact: reduction.losses === before };
  };
  for (const part of reduceAll(subschemas(from.allOf)).parts) if (!isAnything(part)) (result.allOf ??= []).push(part);
  for (const union of UNIONS) {
    if (!from[union]) continue;
    const { parts, isExact } = reduceAll(subschemas(from[union]));
    // Once a branch is wider, a valid value could match two.
    if (union === "oneOf" && isExact) demand(result, { oneOf: parts });
    else if (!parts.some(isAnything)) demand(result, { anyOf: parts });
  }
  if (from.not === undefined) return;
  const { parts, isExact } = reduceAll([from.not as SchemaObject]);
  if (isExact) demand(result, { not: parts[0] });
}

/** What `branch` demands, beyond `node`, of a value that is not null. */
function reduce(reduction: Reduction, branch: SchemaObject, node: SchemaObject): SchemaObject {
  const result: SchemaObject = {};
  const enforced = enforcedTypes(node);
  for (const keyword of BOUNDS) {
    if (branch[keyword] !== undefined) result[keyword] = branch[keyword];
  }
  if (branch.required?.length) result.required = branch.required;
  reduceFormat(reduction, result, branch);
  if (branch.enum) Object.assign(result, enumConstraint(branch.enum, enforced));
  reduceProperties(reduction, result, branch, node);
  reduceItems(reduction, result, branch, node);
  addJunctors(reduction, result, branch, node);
  if (branch.type !== undefined && !branch.enum) demandTypes(result, typesOf(branch), enforced);

  if (branch.default !== undefined) warnOfDefault(reduction.conversion, branch);
  if (branch[RULES]) lose(reduction, branch, "a rule that no required tag selects");
  if (branch[EMBEDDED]) lose(reduction, branch, "an embedded resource");
  if (branch.uniqueItems || (branch[LIST_TYPE] ?? "atomic") !== "atomic") lose(reduction, branch, "uniqueness");
  return result;
}

/** Without a `type` beside it, a format makes the server refuse most numbers. */
function reduceFormat(reduction: Reduction, result: SchemaObject, branch: SchemaObject): void {
  if (branch.format === undefined) return;
  const isForStrings = branch.type === undefined || kindsIn(typesOf(branch)).join() === "string";
  if (isForStrings) result.format = branch.format;
  else if (!/^(?:int64|double)$/.test(branch.format)) lose(reduction, branch, `the format "${branch.format}"`);
}

function demandTypes(result: SchemaObject, types: readonly JsonType[], enforced: readonly JsonType[]): void {
  const allBut: Record<Kind, SchemaObject> = {
    string: { minLength: 1, maxLength: 0 },
    number: { minimum: 1, maximum: 0 },
    boolean: { not: { enum: [true, false] } },
    array: { minItems: 1, maxItems: 0 },
    object: { minProperties: 1, maxProperties: 0 },
  };
  const kinds = kindsIn(types);
  const unwanted = kindsIn(enforced).filter((kind) => !kinds.includes(kind));
  if (kinds.length === 0) demand(result, { not: {} });
  else if (kinds.length > 1 || unwanted.length <= 1) for (const kind of unwanted) demand(result, allBut[kind]);
  else demand(result, kinds[0] === "boolean" ? { enum: [true, false] } : { not: allBut[kinds[0]!] });
  if (types.includes("integer") && !types.includes("number") && enforced.includes("number")) {
    demand(result, { multipleOf: 1 });
  }
}

function reduceProperties(reduction: Reduction, result: SchemaObject, branch: SchemaObject, node: SchemaObject): void {
  const others = branch.additionalProperties === false ? { not: {} } : mapValuesOf(branch);
  const keys = new Set([...Object.keys(propertiesOf(branch)), ...(others ? Object.keys(propertiesOf(node)) : [])]);
  const forbidden: SchemaObject[] = [];
  for (const key of keys) {
    const property = getOwn(propertiesOf(branch), key) ?? others!;
    if (isNever(property)) {
      forbidden.push({ required: [key] });
      continue;
    }
    const child = getOwn(propertiesOf(node), key) ?? mapValuesOf(node) ?? {};
    const reduced = reduceChild(reduction, property, child);
    const mustForbidNull = letsNullThrough(reduced, property, child);
    if (key === "metadata" && (mustForbidNull || !isAnything(reduced))) {
      lose(reduction, property, 'a property named "metadata"');
      continue;
    }
    if (!isAnything(reduced)) setOwn((result.properties ??= {}), key, reduced);
    // The server spares null every `not`, so null alone passes this one.
    if (mustForbidNull) forbidden.push({ required: [key], properties: { [key]: { not: {} } } });
  }
  if (forbidden.length > 0) demand(result, { not: forbidden.length === 1 ? forbidden[0] : { anyOf: forbidden } });

  const arePruned = branch.additionalProperties === false && !keepsUndeclaredKeys(node);
  if (!others || isAnything(others) || arePruned) return;
  const values = mapValuesOf(node) ?? {};
  const reduced = reduceChild(reduction, others, values);
  if (!isAnything(reduced) || letsNullThrough(reduced, others, values)) {
    lose(reduction, branch, "the values under undeclared keys");
  }
}

function reduceItems(reduction: Reduction, result: SchemaObject, branch: SchemaObject, node: SchemaObject): void {
  const items = itemsOf(branch);
  if (!items) return;
  if (isNever(items)) return demand(result, { maxItems: 0 });
  const child = itemsOf(node) ?? {};
  const reduced = reduceChild(reduction, items, child);
  if (!isAnything(reduced)) result.items = reduced;
  if (letsNullThrough(reduced, items, child)) lose(reduction, branch, "that no element is null");
}

function reduceChild(reduction: Reduction, schema: SchemaObject, node: SchemaObject): SchemaObject {
  const reduced = reduce(reduction, schema, node);
  // No `enum` matches null, but null is spared `allOf`.
  return reduced.enum && admitsNull(schema) && admitsNull(node) ? { allOf: [reduced] } : reduced;
}

function letsNullThrough(reduced: SchemaObject, schema: SchemaObject, node: SchemaObject): boolean {
  return admitsNull(node) && !admitsNull(schema) && !reduced.enum;
}
