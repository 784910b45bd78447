// The entry point `schemafor/ajv`. Takes a schema value of any draft, and gives a validator made by Ajv.
// Its issues have the shape of a codec's.

import { Ajv, type ErrorObject, type Options as AjvOptions, type ValidateFunction } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import draft04 from "ajv-draft-04";
import formats from "ajv-formats";
import { Halt, inSession, matcherOf, MAX_ISSUES, TOO_DEEP, type Issue } from "../codec/base/index.js";
import { issuesOf, messageFor } from "../codec/general/index.js";
import { useOwnChecks } from "../codec/index.js";
import type { JsonSchema, SchemaObject } from "../core/index.js";
import { documentOf, LIMITS_OF_FORMATS, SchemaError } from "../document/index.js";
import { memberOf, parsePointer, visitDocument } from "../values/index.js";

export type { Issue } from "../codec/base/index.js";

/** A CommonJS default export arrives bare or wrapped, depending on who loads it. */
function unwrapped<Export>(loaded: Export): Export {
  return (loaded as { default?: Export }).default ?? loaded;
}

type AjvClass = new (options: AjvOptions) => Ajv;

/** Ajv keeps patterns by their text. */
const LINEAR_PATTERNS = Object.assign((pattern: string) => ({ test: matcherOf(pattern), toString: () => pattern }), {
  code: "matcherOf",
});

const DRAFTS = new Map<string, () => AjvClass>([
  ["json-schema.org/draft/2020-12/schema", () => Ajv2020],
  ["json-schema.org/schema", () => Ajv2020],
  ["json-schema.org/draft/2019-09/schema", () => Ajv2019],
  ["json-schema.org/draft-07/schema", () => Ajv],
  ["json-schema.org/draft-06/schema", () => Ajv],
  ["json-schema.org/draft-04/schema", () => unwrapped(draft04)],
]);

/**
 * Compiles a schema that is known only at run time, with the Ajv class that its `$schema` names; without one, as
 * 2020-12. The function that it returns gives a value's issues, and none for a valid value.
 */
export function compile(schema: JsonSchema): (value: unknown) => Issue[] {
  const { $schema = "https://json-schema.org/draft/2020-12/schema", ...root } =
    typeof schema === "boolean" ? { allOf: [schema] } : schema;
  const draft = DRAFTS.get($schema.replace(/^https?:\/\/|#$/g, ""));
  if (!draft)
    throw new Error(`$schema is "${$schema}", which is no draft from 04 to 2020-12. Name one of those, or remove it.`);

  let isCurrent = true;
  visitDocument(root, (inner, pointer) => {
    isCurrent &&= typeof inner === "boolean" || readsAs2020(inner, pointer === "");
  });
  // The codecs' own interpreter explains a failure where it can, so that every draft gives a codec's issues.
  const explained = isCurrent ? root : inCurrentDraft(schema);
  // Collecting all errors would make Ajv try every branch of every union to its end.
  const ajv = createAjv(draft(), { allErrors: !explained, verbose: true, validateSchema: false });
  let validate: ValidateFunction;
  try {
    void metaJudgeOf(draft()).validateSchema(root, true);
    validate = ajv.compile(root);
  } catch (cause) {
    // Ajv refuses older spellings that leave no doubt, and runs out of stack on a very large schema.
    const { root: plain, doubt } = documentOf(schema);
    const text = JSON.stringify(plain);
    const needsAjv = doubt || LIMITS_OF_FORMATS.some((keyword) => text.includes(`"${keyword}":`));
    const hint = "If it is of another draft, name that in $schema; OpenAPI 3.0 and Kubernetes build on draft-04.";
    if (needsAjv) throw new Error(`As ${$schema}, ${(cause as Error).message}. ${hint}`, { cause });
    return withinLimits((value) => interpreted(plain, value));
  }

  return withinLimits((value) => {
    if (validate(value)) return [];
    const issues = explained ? interpreted(explained, value) : [];
    return issues.length > 0 ? issues : validate.errors!.slice(0, MAX_ISSUES).map((error) => issueOf(error, value));
  });
}

function createAjv(Class: AjvClass, options: AjvOptions): Ajv {
  const common = { ownProperties: true, logger: false, strictSchema: false } as const;
  const ajv = new Class({ ...common, ...options, code: { regExp: LINEAR_PATTERNS } });
  unwrapped(formats)(ajv);
  useOwnChecks(ajv);
  return ajv;
}

/** A draft's meta-schema costs far more to compile than most schemas do, so it is compiled once. */
const metaJudges = new Map<AjvClass, Ajv>();

function metaJudgeOf(Class: AjvClass): Ajv {
  if (!metaJudges.has(Class)) metaJudges.set(Class, createAjv(Class, {}));
  return metaJudges.get(Class)!;
}

function inCurrentDraft(schema: JsonSchema): SchemaObject | undefined {
  try {
    const { root, doubt } = documentOf(schema);
    return doubt ? undefined : root;
  } catch (thrown) {
    // Ajv also knows the meta-schemas, and follows a reference to one.
    if (thrown instanceof SchemaError) return undefined;
    throw thrown;
  }
}

function interpreted(root: SchemaObject, value: unknown): Issue[] {
  const issues = inSession(() => issuesOf(root, value), value);
  return issues.slice(0, MAX_ISSUES).map(({ params: _, ...issue }) => issue);
}

function withinLimits(check: (value: unknown) => Issue[]): (value: unknown) => Issue[] {
  return (value) => {
    try {
      return check(value);
    } catch (thrown) {
      if (thrown instanceof Halt) return [{ path: [], message: thrown.message, keyword: thrown.keyword }];
      // Ajv has no limit of its own, and recurses until the stack ends.
      if (!(thrown instanceof RangeError && /call stack/i.test(thrown.message))) throw thrown;
      return [{ path: [], message: TOO_DEEP, keyword: "depth" }];
    }
  };
}

function readsAs2020(schema: SchemaObject, isRoot: boolean): boolean {
  const isOlder =
    Array.isArray(schema.items) ||
    [schema.exclusiveMinimum, schema.exclusiveMaximum].some((bound) => typeof bound === "boolean");
  const foreign = ["nullable", "dependencies", "$dynamicRef", "$recursiveRef", ...(isRoot ? [] : ["$id", "id"])];
  return !isOlder && !foreign.some((keyword) => keyword in schema) && /^#(?:\/|$)/.test(schema.$ref ?? "#");
}

function issueOf({ instancePath, keyword, params, schema, data }: ErrorObject, root: unknown): Issue {
  let value = root;
  const path = parsePointer(instancePath).map((token) => {
    const isIndex = Array.isArray(value);
    value = memberOf(value, token);
    return isIndex ? Number(token) : token;
  });
  const key = (params.missingProperty ??
    params.additionalProperty ??
    params.unevaluatedProperty ??
    params.propertyName) as string | undefined;
  // Draft-04 marks a bound as exclusive with a second keyword.
  const exclusive =
    params.comparison === ">" ? "exclusiveMinimum" : params.comparison === "<" ? "exclusiveMaximum" : keyword;
  const name = keyword === "false schema" ? "not" : keyword === "dependencies" ? "dependentRequired" : exclusive;
  return { path: key === undefined ? path : [...path, key], message: messageFor(name, schema, data), keyword: name };
}
