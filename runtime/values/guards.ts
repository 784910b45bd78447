import { isRecord, type JsonSchema } from "../core/index.js";

export function isSchema(value: unknown): value is JsonSchema {
  return typeof value === "boolean" || isRecord(value);
}

/** Stricter than `isSchema`: a promise or a `Schema` cell has no keywords, and would pass for "anything is valid". */
export function assertSchema(value: unknown, caller: string): asserts value is JsonSchema {
  const problem = whyNotSchema(value);
  if (problem) throw new TypeError(`${caller}() needs a schema, which is a plain object or a boolean, ${problem}.`);
}

function whyNotSchema(value: unknown): string | undefined {
  if (typeof value === "boolean") return undefined;
  if (typeof value === "string") return "but got a string. If it is JSON text, call JSON.parse() first";
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind !== "Object" || !isRecord(value)) return `but got ${kind.toLowerCase()}`;
  return typeof value.toJSON === "function" ? "but got a wrapper. Pass the result of its toJSON()" : undefined;
}
