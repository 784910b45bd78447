import { getOwn, isRecord, type JsonSchema, type SchemaObject } from "../core/index.js";
import { hasType, literalsOf, possibleBranches, target, variantsOf, wrongTag } from "./branches.js";
import { canonical, codePoints, isMultiple, isUnique, keysOf } from "./checks.js";
import { formatCheck } from "./formats.js";
import { MAX_DEPTH, messageFor, tooDeep, typeOf, type Issue } from "./issue.js";
import { matcherOf } from "./patterns.js";
import { tableFor } from "./session.js";

// Generated code only says whether a value is valid. This interpreter of 2020-12 says why it is not, and checks
// the rare keywords that the generator leaves to it.

type Key = string | number;

export const MAX_ISSUES = 100;

/** The way to a value, last step first. A list would be copied at every step. */
interface Path {
  readonly outer?: Path;
  readonly key?: Key;
  readonly depth: number;
}

const ROOT: Path = { depth: 0 };

function keysAlong(path: Path): Key[] {
  const keys: Key[] = [];
  for (let step = path; step.outer; step = step.outer) keys.push(step.key!);
  return keys.reverse();
}

export function issuesOf(root: SchemaObject, value: unknown): Issue[] {
  const issues: Issue[] = [];
  check(root, root, value, ROOT, issues);
  return issues;
}

export function holds(root: SchemaObject, schema: JsonSchema, value: unknown): boolean {
  return check(root, schema, value, ROOT);
}

/** A definition judges an object once, however many members of a union lead to it. */
function checkOnce(...[root, schema, value, path, issues, evaluated]: Parameters<typeof check>): boolean {
  const verdicts = value && typeof value === "object" ? tableFor<Set<Key> | false>(schema) : undefined;
  let verdict = verdicts?.get(value);
  if (verdict === undefined || (!verdict && issues)) {
    const seen = new Set<Key>();
    verdict = check(root, schema, value, path, issues, seen) && seen;
    verdicts?.set(value, verdict);
  }
  for (const key of verdict || []) evaluated?.add(key);
  return verdict !== false;
}

/** Without `issues` it stops at the first fault. `evaluated` collects the keys that `unevaluated…` must pass over. */
function check(
  root: SchemaObject,
  schema: JsonSchema,
  value: unknown,
  path: Path,
  issues?: Issue[],
  evaluated?: Set<Key>,
): boolean {
  if (path.depth > MAX_DEPTH) tooDeep();
  const below = (key: Key): Path => ({ outer: path, key, depth: path.depth + 1 });
  let valid = true;
  const isDone = (): boolean => !valid && !(issues && issues.length < MAX_ISSUES);
  const fail = (keyword: string, expected?: unknown, ...step: Key[]): void => {
    if (issues && issues.length < MAX_ISSUES)
      issues.push({ path: [...keysAlong(path), ...step], message: messageFor(keyword, expected, value), keyword });
    valid = false;
  };
  if (typeof schema === "boolean") return (schema || fail("not"), valid);
  if (!hasType(schema, value)) return (fail("type", schema.type), valid);

  const seen = new Set<Key>();
  const test = (keyword: string, passes: (expected: never) => unknown): void => {
    if (schema[keyword] !== undefined && !passes(schema[keyword] as never)) fail(keyword, schema[keyword]);
  };
  const bounds = (unit: string, size: number): void => {
    test(`min${unit}`, (limit: number) => size >= limit);
    test(`max${unit}`, (limit: number) => size <= limit);
  };
  const apply = (inner?: JsonSchema, judge = check): void => {
    if (inner !== undefined && !isDone()) valid = judge(root, inner, value, path, issues, seen) && valid;
  };
  const attempt = (inner: JsonSchema): boolean => check(root, inner, value, path, undefined, seen);
  const child = (keyword: string, key: Key, inner: JsonSchema | undefined = schema[keyword]): void => {
    if (inner === undefined || isDone()) return;
    seen.add(key);
    if (inner === false) fail(keyword, inner, key);
    else valid = check(root, inner, (value as Record<Key, unknown>)[key], below(key), issues) && valid;
  };

  const equals = (one: unknown): boolean =>
    one === value || (typeof one === "object" && typeOf(one) === typeOf(value) && canonical(one) === canonical(value));
  test("const", equals);
  test("enum", (values: unknown[]) => values.some(equals));
  if (typeof value === "string" && (schema.minLength ?? schema.maxLength) !== undefined) {
    bounds("Length", codePoints(value));
    // A pattern or format is not tried on a text that is too long.
    if (codePoints(value) > schema.maxLength!) return false;
  }
  test("format", (name: string) => formatCheck(name)(value));
  if (typeof value === "number") {
    bounds("imum", value);
    test("exclusiveMinimum", (limit: number) => value > limit);
    test("exclusiveMaximum", (limit: number) => value < limit);
    test("multipleOf", (step: number) => isMultiple(value, step));
  } else if (typeof value === "string") {
    test("pattern", (pattern: string) => matcherOf(pattern)(value));
  } else if (Array.isArray(value)) {
    bounds("Items", value.length);
    test("uniqueItems", (wanted: boolean) => !wanted || isUnique(value));
    for (const i of value.keys()) child("items", i, schema.prefixItems?.[i]);
    test("contains", (inner: JsonSchema) => {
      const { length } = value.filter((item, i) => check(root, inner, item, below(i)) && seen.add(i));
      return length >= (schema.minContains ?? 1) && !(length > schema.maxContains);
    });
  } else if (isRecord(value)) {
    const keys = keysOf(value);
    bounds("Properties", keys.length);
    const demand = (keyword: string, names: readonly string[] = []): void => {
      for (const name of names) if (getOwn(value, name) === undefined) fail(keyword, name, name);
    };
    demand("required", schema.required);
    for (const key of keys) {
      const patterns = Object.entries(schema.patternProperties ?? {}).filter(([pattern]) => matcherOf(pattern)(key));
      const named = getOwn(schema.properties ?? {}, key);
      for (const [, inner] of patterns) child("patternProperties", key, inner);
      if (named !== undefined || patterns.length === 0) child("additionalProperties", key, named);
      if (!holds(root, schema.propertyNames ?? true, key)) fail("propertyNames", key, key);
      demand("dependentRequired", getOwn(schema.dependentRequired ?? {}, key));
    }
    for (const key of keys) apply(getOwn(schema.dependentSchemas ?? {}, key));
  }

  if (schema.$ref) apply(target(root, schema.$ref), checkOnce);
  for (const inner of schema.allOf ?? []) {
    const spellings = issues && isRecord(value) ? spellingsIn(inner) : undefined;
    const [first, second] = spellings?.filter((key) => getOwn(value as SchemaObject, key) !== undefined) ?? [];
    if (second !== undefined) fail(Object.keys(inner)[0]!, first, second);
    else if (spellings && first === undefined && (inner as SchemaObject).oneOf)
      fail("required", undefined, spellings[0]!);
    else apply(inner);
  }
  if (schema.if !== undefined) apply(attempt(schema.if) ? schema.then : schema.else);
  test("not", (inner: JsonSchema) => !check(root, inner, value, path));
  for (const keyword of ["anyOf", "oneOf"] as const) {
    const branches = schema[keyword];
    if (!branches || isDone()) continue;
    const possible = possibleBranches(root, branches, value);
    const passed = possible.length > 1 ? possible.filter(attempt).length : 0;
    if (possible.length === 1) apply(possible[0]);
    else if (passed === 0 || (passed > 1 && keyword === "oneOf")) {
      const shared = issues && !passed && !trials.has(issues) ? sharedIssues(root, possible, value, path) : [];
      if (shared.length === 0) fail(...whyNoBranch(root, keyword, branches, value, possible.length));
      else issues!.push(...shared.slice(0, MAX_ISSUES - issues!.length));
      valid = false;
    }
  }
  if (value && typeof value === "object") {
    const isList = Array.isArray(value);
    for (const key of isList ? value.keys() : keysOf(value))
      if (!seen.has(key)) child(isList ? "unevaluatedItems" : "unevaluatedProperties", key);
  }
  if (valid) for (const key of seen) evaluated?.add(key);
  return valid;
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

/** The lists of `sharedIssues`, below which no union is looked into again, as that would be exponential. */
const trials = new WeakSet<Issue[]>();

/** What is wrong with the value whichever branch was meant. */
function sharedIssues(root: SchemaObject, branches: JsonSchema[], value: unknown, path: Path): Issue[] {
  const [first = [], ...others] = branches.map((branch) => {
    const found: Issue[] = [];
    trials.add(found);
    check(root, branch, value, path, found);
    return found;
  });
  const texts = others.map((found) => found.map((issue) => canonical(issue)));
  return first.filter((issue) => texts.every((found) => found.includes(canonical(issue))));
}

/** Blames the type, the literal or the tag, where one of those is what no branch takes. */
function whyNoBranch(
  root: SchemaObject,
  keyword: string,
  branches: JsonSchema[],
  value: unknown,
  possible: number,
): [string, unknown?, ...Key[]] {
  const union = { anyOf: branches };
  const literals = literalsOf(root, union);
  if (literals && !literals.includes(value)) return ["enum", literals];
  const variants = variantsOf(root, union);
  const typed = variants.filter((variant) => hasType(variant, value));
  if (typed.length === 0) return ["type", [...new Set(variants.flatMap(({ type }) => type!))]];
  const [key, ...others] = new Set(typed.map((variant) => wrongTag(root, variant, value)));
  if (possible > 0 || others.length > 0 || key === undefined) return [keyword];
  return ["enum", [...new Set(typed.flatMap(({ properties }) => literalsOf(root, properties![key!]!)))], key!];
}
