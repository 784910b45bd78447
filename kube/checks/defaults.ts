import type Ajv from "ajv";
import { cloneJson, type SchemaObject } from "../../runtime/core/index.js";
import { INT_OR_STRING, LIST_TYPE, nodesOf } from "../../runtime/dialects/kubernetes/index.js";
import { take } from "../../runtime/dialects/toolkit/index.js";
import { goPattern } from "./patterns.js";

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
  return instance.addFormat("duration", /\d\s*[a-zµ]|^0$/i);
}

/** Why the default of a structural schema fails it. Rules are not evaluated. */
export function defaultFault(schema: SchemaObject): string | undefined {
  if (schema.default === undefined || schema.default === null) return undefined;
  ajv ??= loadAjv();
  const validate = ajv.compile(asDraft04(schema));
  if (validate(schema.default)) return undefined;
  const reason = ajv.errorsText(validate.errors, { dataVar: "default" });
  return `Kubernetes would refuse the default ${JSON.stringify(schema.default)}: ${reason}. Change it, or remove it.`;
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
