import { isRecord, type Json } from "../../runtime/core/index.js";
import { isPattern } from "../../runtime/values/index.js";
import { CASES, JSON_TYPES, type ValueKind } from "../model/index.js";

interface ValueRule {
  /** Completes "needs …". */
  readonly expected: string;
  accepts(value: unknown): boolean;
  /** How the text becomes a value: as JSON5, as it stands, or the first if it parses. */
  readonly read: "json" | "text" | "either";
}

const isSchema = (value: unknown): boolean => typeof value === "boolean" || isRecord(value);
const isString = (value: unknown): value is string => typeof value === "string";
const json = (expected: string, accepts: ValueRule["accepts"]): ValueRule => ({ expected, accepts, read: "json" });
const text = (expected: string, accepts: (value: string) => boolean): ValueRule => ({
  expected,
  accepts: (value) => isString(value) && accepts(value),
  read: "text",
});

const RULE_FIELDS = ["rule", "message", "messageExpression", "reason", "fieldPath", "optionalOldSelf"];

export const VALUE_RULES: Readonly<Record<ValueKind, ValueRule>> = {
  flag: json("no value, or true or false", (value) => typeof value === "boolean"),
  note: json("no value, or a note", (value) => typeof value === "boolean"),
  number: json("a number", Number.isFinite),
  positive: json("a number above 0", (value) => Number.isFinite(value) && (value as number) > 0),
  count: json("a whole number, 0 or more", (value) => Number.isInteger(value) && (value as number) >= 0),
  size: json(
    "a number of bytes, or a size such as 500 kB or 2 MiB",
    (value) => Number.isInteger(value) && (value as number) >= 0,
  ),
  list: json("a JSON array that is not empty", (value) => Array.isArray(value) && value.length > 0),
  strings: json("a JSON array of strings", (value) => Array.isArray(value) && value.every(isString)),
  object: json("a JSON object", isRecord),
  schema: json("a schema: a JSON object, true or false", isSchema),
  schemas: json(
    "a JSON array of schemas",
    (value) => Array.isArray(value) && value.length > 0 && value.every(isSchema),
  ),
  schemaMap: json("a JSON object of schemas", (value) => isRecord(value) && Object.values(value).every(isSchema)),
  text: text("some text", () => true),
  word: text("one word", (value) => /^\S+$/.test(value)),
  pattern: text("a regular expression on one line that is valid under the u flag", isPattern),
  case: text(`one of ${[...CASES.keys()].join(", ")}`, (value) => CASES.has(value)),
  typeName: text(`one of ${JSON_TYPES.join(", ")}`, (value) => JSON_TYPES.includes(value)),
  rule: {
    expected: `a CEL expression, or an object with a rule and any of ${RULE_FIELDS.slice(1).join(", ")}`,
    accepts: (value) =>
      isRecord(value)
        ? isString(value.rule) && Object.keys(value).every((key) => RULE_FIELDS.includes(key))
        : isString(value),
    read: "text",
  },
  json: { expected: "a JSON value or plain text", accepts: () => true, read: "either" },
  typed: { expected: "a value", accepts: () => true, read: "either" },
};

export interface TagValue {
  readonly value: Json;
  readonly text?: string;
}

/** Reads a tag's text; `undefined` if it is not a value of that kind. */
export function readValue(kind: ValueKind, written: string): TagValue | undefined {
  const rule = VALUE_RULES[kind];
  if (kind === "note") return { value: written !== "false" };
  if (written === "")
    return rule.read !== "text" && kind !== "typed" && rule.accepts(true) ? { value: true } : undefined;

  const source = kind === "pattern" ? written : withoutCodeMarks(written);
  const [, amount, prefix = "", binary] =
    (kind === "size" && /^(\d+(?:\.\d+)?) ?(?:([kmg])(i)?)?b$/i.exec(source)) || [];
  if (amount)
    return { value: Math.round(+amount * (binary ? 1024 : 1000) ** ["", "k", "m", "g"].indexOf(prefix.toLowerCase())) };
  const parsed = rule.read === "text" && !/^["']/.test(source) ? undefined : parseJson5(source);
  if (kind === "rule") {
    // A rule over several lines would need a message, and white space means nothing to CEL.
    const value = /^\{\s*["']?(?:rule|message|reason|fieldPath|optional)/.test(source)
      ? parseJson5(source)
      : isString(parsed)
        ? parsed
        : source.replace(/\s*\n\s*/g, " ");
    return rule.accepts(value) ? { value: value! } : undefined;
  }
  if (rule.read === "json") return rule.accepts(parsed) ? { value: parsed! } : undefined;
  if (rule.read === "text") {
    if (kind === "pattern" && !isString(parsed) && source.includes("\n")) return undefined;
    const value = isString(parsed) ? parsed : kind === "text" ? written : source;
    return rule.accepts(value) ? { value } : undefined;
  }
  if (kind === "typed")
    return { value: parsed === undefined ? source : parsed, text: isString(parsed) ? parsed : source };
  // Broken JSON is a mistake, not a string.
  if (parsed === undefined) return /^[{[]/.test(source) ? undefined : { value: source };
  return { value: parsed };
}

/** People wrap values in a code span or fence so that editors show them well. */
function withoutCodeMarks(written: string): string {
  return (/^```\w*\n([^]*)\n\s*```$/.exec(written) ?? /^`([^`]+)`$/.exec(written))?.[1]!.trim() ?? written;
}

export function parseJson5(source: string): Json | undefined {
  if (!/^(?:[-+.\d"'{[]|true|false|null)/.test(source)) return undefined;
  const finite = (_: string, value: unknown): unknown => {
    if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError("JSON has no such number");
    return value;
  };
  try {
    return JSON.parse(source, finite) as Json;
  } catch {
    try {
      return (require("json5") as typeof import("json5")).parse(source, finite);
    } catch {
      return undefined;
    }
  }
}
