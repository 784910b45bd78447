import type Ajv from "ajv";
import { cloneJson, getOwn, isRecord, type SchemaObject } from "../../runtime/core/index.js";
import {
  EMBEDDED,
  INT_OR_STRING,
  itemsOf,
  LIST_TYPE,
  mapValuesOf,
  nodesOf,
  propertiesOf,
  RULES,
  type Rule,
} from "../../runtime/dialects/kubernetes/index.js";
import { take } from "../../runtime/dialects/toolkit/index.js";
import { failureOf, goPattern } from "./cel/index.js";
import { SERVER_FORMATS } from "./formats.js";

let ajv: Ajv | undefined;

function loadAjv(): Ajv {
  const Draft04 = (require("ajv-draft-04") as { default: typeof Ajv }).default;
  // Ajv tells patterns apart by their text.
  const compile = (pattern: string): ReturnType<typeof goPattern> =>
    Object.assign(goPattern(pattern), { toString: () => pattern });
  const regExp = Object.assign(compile, { code: "goPattern" });
  const instance = new Draft04({
    strict: false,
    logger: false,
    validateSchema: false,
    multipleOfPrecision: 9,
    code: { regExp },
  });
  (require("ajv-formats") as (ajv: Ajv, formats: string[]) => void)(instance, ["date", "date-time", "int32"]);
  for (const [name, test] of Object.entries(SERVER_FORMATS)) instance.addFormat(name, test);
  return instance;
}

/** Why the default of a structural schema fails it. */
export function defaultFault(schema: SchemaObject): string | undefined {
  if (schema.default === undefined || schema.default === null) return undefined;
  ajv ??= loadAjv();
  const validate = ajv.compile(asDraft04(schema));
  const [reason] = validate(schema.default)
    ? faultsInside(schema, schema.default, "default")
    : [ajv.errorsText(validate.errors, { dataVar: "default" })];
  if (reason === undefined) return undefined;
  return `Kubernetes would refuse the default ${JSON.stringify(schema.default)}: ${reason}. Change it, or remove it.`;
}

/** What rules and embedded resources demand. The server judges a default as written, with no other filled in. */
function* faultsInside(node: SchemaObject, value: unknown, path: string): Generator<string> {
  if (value === null) return;
  if (node[EMBEDDED] && isRecord(value)) {
    for (const key of ["apiVersion", "kind"])
      if (typeof value[key] !== "string" || value[key] === "") yield `${path} is a resource, so it needs its ${key}`;
  }
  for (const rule of (node[RULES] ?? []) as Rule[]) {
    const failure = failureOf(rule, node, value);
    if (failure) yield `on ${path}, the rule ${JSON.stringify(rule.rule)} ${failure}`;
  }
  for (const [key, member] of typeof value === "object" ? Object.entries(value) : []) {
    const child = itemsOf(node) ?? getOwn(propertiesOf(node), key) ?? mapValuesOf(node);
    if (child) yield* faultsInside(child, member, `${path}/${key}`);
  }
}

function asDraft04(schema: SchemaObject): SchemaObject {
  const copy = cloneJson(schema);
  for (const node of Array.from(nodesOf(copy))) {
    if (node[INT_OR_STRING]) node.type = ["integer", "string"];
    if (node[LIST_TYPE] === "set") node.uniqueItems = true;
    if (!take(node, "nullable")) continue;
    const whole = { ...node };
    for (const keyword of Object.keys(node)) take(node, keyword);
    node.anyOf = [whole, { type: "null" }];
  }
  return copy;
}
