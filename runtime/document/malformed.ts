import { isRecord } from "../core/index.js";
import { isSchema, type Keyword } from "../values/index.js";

/** A schema that cannot be read. */
export class SchemaError extends Error {
  override readonly name = "SchemaError";
  /** Which of two compared schemas it is. */
  side?: "before" | "after";

  constructor(
    readonly pointer: string,
    fault: string,
  ) {
    super(`At #${pointer}: ${fault}`);
  }
}

const TYPES: readonly unknown[] = ["null", "boolean", "integer", "number", "string", "array", "object"];

const isStrings = (value: unknown): boolean => Array.isArray(value) && value.every((one) => typeof one === "string");

/** What is wrong with the value of a keyword that constrains, in its 2020-12 spelling. */
export function faultOf(name: string, keyword: Keyword, value: unknown): string | undefined {
  const expected = unmet(name, keyword, value);
  if (expected) return `The value of ${name} is not valid. Make it ${expected}.`;
  const patterns = name === "pattern" ? [value] : name === "patternProperties" ? Object.keys(value as object) : [];
  try {
    for (const pattern of patterns) RegExp(pattern as string, "u");
  } catch (cause) {
    return `${(cause as Error).message}. Write the pattern as JavaScript reads it with the u flag.`;
  }
  return undefined;
}

function unmet(name: string, keyword: Keyword, value: unknown): string | false {
  if (name === "type") return ![value].flat().every((type) => TYPES.includes(type)) && `one of ${TYPES.join(", ")}`;
  switch (keyword.value) {
    case "flag":
      return typeof value !== "boolean" && "true or false";
    case "number":
      return !Number.isFinite(value) && "a number";
    case "positive":
      return !(Number.isFinite(value) && (value as number) > 0) && "a number above 0";
    case "count":
      return !(Number.isInteger(value) && (value as number) >= 0) && "a whole number from 0";
    case "word":
    case "pattern":
      return typeof value !== "string" && "a string";
    case "list":
      return !Array.isArray(value) && "an array";
    case "strings":
      return !isStrings(value) && "an array of strings";
    case "object":
      return !(isRecord(value) && Object.values(value).every(isStrings)) && "an object of arrays of strings";
    case "schema":
      return !isSchema(value) && "a schema";
    case "schemas":
      return !(Array.isArray(value) && value.every(isSchema)) && "an array of schemas";
    case "schemaMap":
      return (
        !(isRecord(value) && Object.values(value).every((one) => one === undefined || isSchema(one))) &&
        "an object of schemas"
      );
    default:
      return false;
  }
}
