import { cloneJson, getOwn, setOwn, type JsonType, type Options, type SchemaObject } from "./core/index.js";
import { convert } from "./dialects/index.js";

export interface ValueOptions extends Pick<Options, "dialect" | "additionalProperties"> {
  /** `false` leaves the value itself out of `examples`. */
  readonly examples?: boolean;
}

const MAX_DEPTH = 256;

/** Infers a schema from an example, at run time. The value is taken as `JSON.stringify` writes it. */
export function schemaForValue(value: unknown, options: ValueOptions = {}): SchemaObject {
  const json = toJson(value);
  const schema = infer([json], options.additionalProperties === false, 0);
  if (options.examples !== false) schema.examples = [cloneJson(json)];
  return convert(schema, options.dialect ?? "draft-2020-12");
}

function toJson(value: unknown): unknown {
  const refuseLosses = (key: string, inner: unknown): unknown => {
    if (!(inner instanceof Map || inner instanceof Set)) return inner;
    throw new TypeError(`JSON would write the ${inner.constructor.name} at "${key}" as {}`);
  };
  let text: string | undefined;
  try {
    text = JSON.stringify(value, refuseLosses);
  } catch (cause) {
    throw new TypeError(`schemaForValue needs a value that is plain data: ${(cause as Error).message}`, { cause });
  }
  if (text === undefined) throw new TypeError(`schemaForValue needs a value with a JSON form, not ${typeof value}.`);
  return JSON.parse(text);
}

/** One schema for all the values that were seen in one place. */
function infer(values: readonly unknown[], closed: boolean, depth: number): SchemaObject {
  if (depth > MAX_DEPTH) throw new RangeError(`schemaForValue takes values nested at most ${MAX_DEPTH} deep.`);
  const byType = new Map<JsonType, unknown[]>();
  for (const value of values) {
    const type = value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as JsonType);
    if (!byType.has(type)) byType.set(type, []);
    byType.get(type)!.push(value);
  }
  // A lone null shows that a value may be missing, not what it would be.
  if (byType.size === 0 || (byType.size === 1 && byType.has("null") && depth > 0)) return {};

  const branches = [...byType].map(([type, seen]): SchemaObject => {
    if (type === "array") return { type, items: infer((seen as unknown[][]).flat(), closed, depth + 1) };
    if (type === "object") return inferObject(seen as Record<string, unknown>[], closed, depth);
    return { type: type === "number" && seen.every(Number.isInteger) ? "integer" : type };
  });
  return branches.length === 1 ? branches[0]! : { anyOf: branches };
}

function inferObject(objects: readonly Record<string, unknown>[], closed: boolean, depth: number): SchemaObject {
  const seen: Record<string, unknown[]> = {};
  for (const [key, value] of objects.flatMap(Object.entries)) {
    if (!getOwn(seen, key)) setOwn(seen, key, []);
    seen[key]!.push(value);
  }
  const entries = Object.entries(seen);
  const required = entries.filter(([, values]) => values.length === objects.length).map(([key]) => key);
  return {
    type: "object",
    properties: Object.fromEntries(entries.map(([key, values]) => [key, infer(values, closed, depth + 1)])),
    ...(required.length > 0 && { required }),
    ...(closed && { additionalProperties: false }),
  };
}
