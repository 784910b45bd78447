import { canonical } from "../../runtime/codec/base/index.js";
import { FORMAT_CHECKS, maxLengthOf, typeOfFormat } from "../../runtime/codec/general/index.js";
import { SUPPORT } from "../../runtime/codec/index.js";
import { getOwn, MAX_SIZE_MARK, MEDIA_TYPES_MARK, type JsonType, type SchemaObject } from "../../runtime/core/index.js";
import { printLiteral } from "../emit/index.js";
import { all, any, standard, type Script, type SupportName } from "./script.js";

// Expressions for the keywords that hold no subschema.

const MAX_COMPARISONS = 8;

export function amongCode(script: Script, values: readonly unknown[], value: string): string {
  if (values.some((one) => one && typeof one === "object")) {
    return `${script.constant(printLiteral(values.map((one) => canonical(one))))}.includes(${script.support("canonical")}(${value}))`;
  }
  if (values.length <= MAX_COMPARISONS) return any(values.map((one) => `${value}===${printLiteral(one)}`));
  return `${setCode(script, values)}.has(${value})`;
}

export function setCode(script: Script, values: readonly unknown[]): string {
  return script.constant(`new ${standard("Set")}(${printLiteral(values)})`);
}

export function typeCode(type: JsonType, value: string): string {
  switch (type) {
    case "null":
      return `${value}===null`;
    case "string":
    case "boolean":
      return `typeof ${value}==="${type}"`;
    case "number":
      return `${standard("Number.isFinite")}(${value})`;
    case "integer":
      return `${standard("Number.isInteger")}(${value})`;
    case "array":
      return `${standard("Array.isArray")}(${value})`;
    case "object":
      // With `null` ruled out first, a small check runs a tenth faster on V8.
      return `(${value}!==null&&typeof ${value}==="object"&&!${standard("Array.isArray")}(${value}))`;
  }
}

/** As `typeCode`, also for the types of files. */
export function anyTypeCode(script: Script, type: string, value: string): string {
  return type === "File" || type === "Blob"
    ? `${script.support("isFile")}(${value},"${type}")`
    : typeCode(type as JsonType, value);
}

export function fileCode(script: Script, schema: SchemaObject, value: string): string {
  const { [MAX_SIZE_MARK]: size, [MEDIA_TYPES_MARK]: types } = schema;
  return all([
    size === undefined ? "true" : `${script.support("fitsSize")}(${value},${size})`,
    types ? `${script.support("hasMediaType")}(${value},${printLiteral(types)})` : "true",
  ]);
}

export function compare(value: string, operator: string, limit: number | undefined): string {
  return limit === undefined ? "true" : `${value}${operator}${printLiteral(limit)}`;
}

export function numberCode(script: Script, schema: SchemaObject, value: string): string {
  return all([
    compare(value, ">=", schema.minimum),
    compare(value, "<=", schema.maximum),
    compare(value, ">", schema.exclusiveMinimum),
    compare(value, "<", schema.exclusiveMaximum),
    schema.multipleOf === undefined ? "true" : `${script.support("isMultiple")}(${value},${schema.multipleOf})`,
    formatCode(script, schema, "number", value),
  ]);
}

export const SUPPORT_NAMES = new Map<unknown, SupportName>(
  Object.entries(SUPPORT).map(([name, exported]) => [exported, name as SupportName]),
);

function formatCode(script: Script, { format = "" }: SchemaObject, type: JsonType, value: string): string {
  const check = typeOfFormat(format) === type && getOwn(FORMAT_CHECKS, format);
  const name = SUPPORT_NAMES.get(check);
  return name ? `${script.support(name)}(${value})` : "true";
}

export function stringCode(script: Script, root: SchemaObject, schema: SchemaObject, value: string): string {
  const { minLength = 0, pattern } = schema;
  const maxLength = (pattern ?? schema.format ?? schema.allOf) ? maxLengthOf(root, schema) : schema.maxLength;
  // A character is one or two code units, so most lengths are settled without counting.
  const counted = (): string => `${script.support("codePoints")}(${value})`;
  return all([
    minLength <= 1
      ? compare(`${value}.length`, ">=", minLength || undefined)
      : `(${value}.length>=${2 * minLength}||${counted()}>=${minLength})`,
    maxLength === undefined
      ? "true"
      : `(${value}.length<=${maxLength}||${value}.length<=${2 * maxLength}&&${counted()}<=${maxLength})`,
    pattern === undefined ? "true" : matchCode(script, pattern, value),
    formatCode(script, schema, "string", value),
  ]);
}

export function matchCode(script: Script, pattern: string, value: string): string {
  return `${script.constant(`${script.support("matcherOf")}(${printLiteral(pattern)})`)}(${value})`;
}
