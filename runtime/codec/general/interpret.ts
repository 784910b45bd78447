import {
  getOwn,
  isRecord,
  MAX_SIZE_MARK,
  MEDIA_TYPES_MARK,
  type JsonSchema,
  type SchemaObject,
} from "../../core/index.js";
import {
  canonical,
  codePoints,
  fitsSize,
  hasMediaType,
  isMultiple,
  isUnique,
  keysOf,
  matcherOf,
  MAX_DEPTH,
  MAX_ISSUES,
  tableFor,
  target,
  tooDeep,
  typeOf,
  unknownKey,
  type Finding,
} from "../base/index.js";
import { hasType, maxLengthOf, possibleBranches } from "./branches.js";
import { formatCheck } from "./formats.js";
import { itemAt, itemsOf } from "./items.js";
import { blameForForm, choicesFor, meantBranches } from "./meant.js";
import { blameFor, type Blame } from "./messages.js";

// An interpreter of 2020-12. Each check is a generator that yields the checks it needs, so a deep value takes no stack.

type Key = string | number;
type Checking<Result = boolean> = Generator<Checking, Result, boolean>;

/** The way to a value, last step first. A list would be copied at every step. */
interface Path {
  readonly outer?: Path;
  readonly key?: Key;
  readonly depth: number;
}

/** One schema at one value. Without `issues` the check stops at the first fault. */
interface Visit {
  readonly root: SchemaObject;
  readonly schema: SchemaObject;
  readonly value: unknown;
  readonly path: Path;
  readonly issues: Finding[] | undefined;
  /** The keys that `unevaluated…` must pass over. */
  readonly seen: Set<Key>;
  isValid: boolean;
}

export function issuesOf(root: SchemaObject, value: unknown, schema: JsonSchema = root, depth = 0): Finding[] {
  const issues: Finding[] = [];
  run(check(root, schema, value, { depth }, issues));
  return issues;
}

export function holds(root: SchemaObject, schema: JsonSchema, value: unknown): boolean {
  return run(check(root, schema, value, { depth: 0 }));
}

function run(first: Checking): boolean {
  const stack = [first];
  let result = false;
  while (stack.length > 0) {
    const step = stack.at(-1)!.next(result);
    if (step.done) result = (stack.pop(), step.value);
    // References may lead in a circle without entering the value.
    else if (stack.push(step.value) > 100 * MAX_DEPTH) tooDeep();
  }
  return result;
}

const below = (path: Path, key: Key): Path => ({ outer: path, key, depth: path.depth + 1 });
const isDone = ({ isValid, issues }: Visit): boolean => !isValid && !(issues && issues.length <= MAX_ISSUES);

function blame(visit: Visit, { keyword, message, params, key }: Blame): void {
  visit.isValid = false;
  if (isDone(visit)) return;
  const path = key === undefined ? [] : [key];
  for (let step = visit.path; step.outer; step = step.outer) path.push(step.key!);
  visit.issues!.push({ path: path.reverse(), message, keyword, params });
}

function fail(visit: Visit, keyword: string, expected: unknown = visit.schema[keyword], key?: Key): void {
  if (visit.issues) blame(visit, { ...blameFor(keyword, expected, visit.value), key });
  else visit.isValid = false;
}

function checkBounds(visit: Visit, unit: string, size: number): void {
  if (size < (visit.schema[`min${unit}`] as number)) fail(visit, `min${unit}`);
  if (size > (visit.schema[`max${unit}`] as number)) fail(visit, `max${unit}`);
}

function* check(
  root: SchemaObject,
  given: JsonSchema,
  value: unknown,
  path: Path,
  issues?: Finding[],
  evaluated?: Set<Key>,
): Checking {
  if (path.depth > MAX_DEPTH) tooDeep();
  if (given === true) return true;
  const schema = given || {};
  const visit: Visit = { root, schema, value, path, issues, seen: new Set(), isValid: true };
  if (!given || !hasType(schema, value)) return (fail(visit, given ? "type" : "not"), false);
  if (!checkScalar(visit)) return false;
  if (Array.isArray(value)) yield* checkItems(visit, value);
  else if (isRecord(value)) yield* checkKeys(visit, value);

  if (schema.$ref && !isDone(visit)) yield* checkReference(visit, target(root, schema.$ref));
  if (schema.allOf || schema.if !== undefined || schema.not !== undefined) yield* checkLogic(visit);
  if (schema.anyOf) yield* checkUnion(visit, "anyOf", schema.anyOf);
  if (schema.oneOf) yield* checkUnion(visit, "oneOf", schema.oneOf);
  const closing = Array.isArray(value) ? "unevaluatedItems" : "unevaluatedProperties";
  if (schema[closing] !== undefined && value && typeof value === "object") {
    for (const key of Array.isArray(value) ? value.keys() : keysOf(value))
      if (!visit.seen.has(key)) yield* checkChild(visit, closing, key);
  }
  if (visit.isValid) for (const key of visit.seen) evaluated?.add(key);
  return visit.isValid;
}

/** Gives false for a text that is too long to be looked at further. */
function checkScalar(visit: Visit): boolean {
  const { root, schema, value } = visit;
  const equals = (one: unknown): boolean =>
    one === value || (typeof one === "object" && typeOf(one) === typeOf(value) && canonical(one) === canonical(value));
  if (schema.const !== undefined && !equals(schema.const)) fail(visit, "const");
  if (schema.enum?.some(equals) === false) fail(visit, "enum");
  if (typeof value === "string") {
    if (schema.minLength && codePoints(value) < schema.minLength) fail(visit, "minLength");
    const limit = schema.$ref || schema.allOf ? maxLengthOf(root, schema) : schema.maxLength;
    if (value.length > limit! && codePoints(value) > limit!) return (fail(visit, "maxLength", limit), false);
  }
  if (schema.format !== undefined && !formatCheck(schema.format)(value)) fail(visit, "format");
  if (MAX_SIZE_MARK in schema && !fitsSize(value, schema[MAX_SIZE_MARK])) fail(visit, MAX_SIZE_MARK);
  if (MEDIA_TYPES_MARK in schema && !hasMediaType(value, schema[MEDIA_TYPES_MARK])) fail(visit, MEDIA_TYPES_MARK);
  if (typeof value === "number") {
    checkBounds(visit, "imum", value);
    if (value <= schema.exclusiveMinimum!) fail(visit, "exclusiveMinimum");
    if (value >= schema.exclusiveMaximum!) fail(visit, "exclusiveMaximum");
    if (schema.multipleOf !== undefined && !isMultiple(value, schema.multipleOf)) fail(visit, "multipleOf");
  } else if (typeof value === "string" && schema.pattern !== undefined && !matcherOf(schema.pattern)(value)) {
    fail(visit, "pattern");
  }
  return true;
}

function* checkChild(visit: Visit, keyword: string, key: Key, own?: JsonSchema): Checking<void> {
  const inner = own ?? (visit.schema[keyword] as JsonSchema | undefined);
  if (inner === undefined || isDone(visit)) return;
  visit.seen.add(key);
  const item = (visit.value as Record<Key, unknown>)[key];
  if (inner === false && keyword === "additionalProperties" && own === undefined && visit.issues)
    blame(visit, { keyword, key, ...unknownKey(key as string, Object.keys(visit.schema.properties ?? {})) });
  else if (inner === false) fail(visit, keyword, inner, key);
  else if (!(yield check(visit.root, inner, item, below(visit.path, key), visit.issues))) visit.isValid = false;
}

function* checkItems(visit: Visit, list: unknown[]): Checking<void> {
  const { root, schema, path } = visit;
  checkBounds(visit, "Items", list.length);
  if (schema.uniqueItems && !isUnique(list)) fail(visit, "uniqueItems");
  const items = itemsOf(schema);
  for (const i of list.keys()) yield* checkChild(visit, "items", i, itemAt(items, i, list.length));
  if (schema.contains === undefined) return;
  let count = 0;
  for (const [i, item] of list.entries())
    if ((yield check(root, schema.contains, item, below(path, i))) && visit.seen.add(i)) count++;
  if (count < (schema.minContains ?? 1) || count > schema.maxContains) fail(visit, "contains");
}

function* checkKeys(visit: Visit, object: Record<string, unknown>): Checking<void> {
  const { root, schema } = visit;
  const { properties = {}, patternProperties = {}, propertyNames, dependentRequired, dependentSchemas } = schema;
  const keys = keysOf(object);
  checkBounds(visit, "Properties", keys.length);
  const demand = (keyword: string, names: readonly string[] = []): void => {
    for (const name of names) if (getOwn(object, name) === undefined) fail(visit, keyword, name, name);
  };
  demand("required", schema.required);
  const patterns = Object.entries(patternProperties);
  for (const key of keys) {
    if (isDone(visit)) return;
    const matching = patterns.filter(([pattern]) => matcherOf(pattern)(key));
    const named = getOwn(properties, key);
    for (const [, inner] of matching) yield* checkChild(visit, "patternProperties", key, inner);
    if (named !== undefined || matching.length === 0) yield* checkChild(visit, "additionalProperties", key, named);
    if (propertyNames !== undefined && !holds(root, propertyNames, key)) fail(visit, "propertyNames", key, key);
    if (dependentRequired) demand("dependentRequired", getOwn(dependentRequired, key));
  }
  for (const key of dependentSchemas ? keys : []) yield* apply(visit, getOwn(dependentSchemas!, key));
}

function* apply(visit: Visit, inner: JsonSchema | undefined): Checking<void> {
  const { root, value, path, issues, seen } = visit;
  if (inner !== undefined && !isDone(visit) && !(yield check(root, inner, value, path, issues, seen)))
    visit.isValid = false;
}

const attempt = ({ root, value, path, seen }: Visit, inner: JsonSchema): Checking =>
  check(root, inner, value, path, undefined, seen);

/** A definition judges an object once, however many members of a union lead to it. */
function* checkReference(visit: Visit, definition: JsonSchema): Checking<void> {
  const { root, value, path, issues } = visit;
  const verdicts = value && typeof value === "object" ? tableFor<Set<Key> | false>(definition) : undefined;
  let verdict = verdicts?.get(value);
  if (verdict === undefined || (!verdict && issues)) {
    const seen = new Set<Key>();
    verdict = (yield check(root, definition, value, path, issues, seen)) && seen;
    verdicts?.set(value, verdict);
  }
  if (verdict) for (const key of verdict) visit.seen.add(key);
  else visit.isValid = false;
}

function* checkLogic(visit: Visit): Checking<void> {
  const { root, schema, value, path, issues } = visit;
  for (const inner of schema.allOf ?? []) {
    const spellings = issues && isRecord(value) ? spellingsIn(inner) : undefined;
    const [first, second] = spellings?.filter((key) => getOwn(value as SchemaObject, key) !== undefined) ?? [];
    if (second !== undefined) fail(visit, Object.keys(inner)[0]!, first, second);
    else if (spellings && first === undefined && (inner as SchemaObject).oneOf)
      fail(visit, "required", "", spellings[0]);
    else yield* apply(visit, inner);
  }
  if (schema.if !== undefined) yield* apply(visit, (yield attempt(visit, schema.if)) ? schema.then : schema.else);
  if (schema.not !== undefined && (yield check(root, schema.not, value, path))) fail(visit, "not");
}

/** The key and its aliases, if the schema is the one that lets only one of them be given. */
function spellingsIn(schema: JsonSchema): string[] | undefined {
  if (!isRecord(schema) || keysOf(schema).length !== 1) return undefined;
  const { oneOf, not } = schema as SchemaObject;
  const parts = (oneOf ?? (isRecord(not) ? (not.anyOf ?? [not]) : [])) as SchemaObject[];
  const keys = [...new Set(parts.flatMap(({ required }) => required ?? []))];
  const isPlain = parts.every((part) => keysOf(part).length === 1 && part.required?.length === (oneOf ? 1 : 2));
  return isPlain && keys.length > 1 && parts.length === (oneOf ? keys.length : (keys.length * (keys.length - 1)) / 2)
    ? keys
    : undefined;
}

function* checkUnion(visit: Visit, keyword: string, branches: JsonSchema[]): Checking<void> {
  if (isDone(visit)) return;
  const { root, value, issues } = visit;
  const possible = possibleBranches(root, branches, value);
  if (!issues && possible.length === 1) return yield* apply(visit, possible[0]);
  let passed = 0;
  for (const branch of possible) if (yield attempt(visit, branch)) passed++;
  if (passed === 1 || (passed > 1 && keyword === "anyOf")) return;
  if (!issues || passed > 1) return fail(visit, keyword);

  const meant = meantBranches(root, branches, value);
  if (!Array.isArray(meant)) return blame(visit, meant);
  if (meant.length === 1) return yield* apply(visit, meant[0]);
  const shared = trials.has(issues) ? [] : yield* sharedIssues(visit, meant);
  if (shared.length === 0) return blame(visit, blameForForm(root, keyword, choicesFor(root, branches, meant, value)));
  issues.push(...shared.slice(0, MAX_ISSUES + 1 - issues.length));
  visit.isValid = false;
}

/** The lists of `sharedIssues`, below which no union is looked into again, as that would be exponential. */
const trials = new WeakSet<Finding[]>();

/** What is wrong with the value whichever branch was meant. */
function* sharedIssues({ root, value, path }: Visit, branches: JsonSchema[]): Checking<Finding[]> {
  let shared: Finding[] | undefined;
  for (const branch of branches) {
    const found: Finding[] = [];
    trials.add(found);
    yield check(root, branch, value, path, found);
    const texts = new Set(found.map((issue) => canonical(issue)));
    shared = shared?.filter((issue) => texts.has(canonical(issue))) ?? found;
  }
  return shared ?? [];
}
