import { getOwn, isRecord, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { hasType, possibleBranches, variantsOf } from "./branches.js";
import { identityOf } from "./checks.js";
import { schemasAt } from "./guide.js";
import { holds } from "./interpret.js";
import { classOf, MAX_DEPTH, tooDeep, typeOf } from "./issue.js";
import { entryOf } from "./session.js";

// Mends input that is nearly what a schema wants: the text of a query string, or a model's reply.

/** What a value that is no container may have been meant as, by a schema with no union. */
export type Mend = (schema: SchemaObject, value: unknown) => unknown;

export interface Reshaping {
  readonly mend?: Mend;
  /** Removes the nulls that stand for absent properties. */
  readonly dropsNulls?: boolean;
}

/** In a union, a value that is valid stays as it is. Otherwise the first member wins under which it becomes valid. */
export function reshape(root: SchemaObject, json: unknown, { mend, dropsNulls }: Reshaping): unknown {
  const done = new Map<unknown, Map<unknown, unknown>>();

  function visit(schema: JsonSchema | undefined, value: unknown, depth: number): unknown {
    if (!isRecord(schema) || value === undefined) return value;
    if (depth > MAX_DEPTH) tooDeep();
    const variants = variantsOf(root, schema).flatMap((one) =>
      Array.isArray(one.type) ? entryOf(byType, one, () => [one.type!].flat().map((type) => ({ ...one, type }))) : one,
    );
    if (variants.length === 1) return visitOne(variants[0]!, value, depth);
    if (holds(root, schema, value)) return value;
    const choose = (): unknown => {
      // A list takes a single value only if nothing else does.
      const ordered = variants.toSorted((a, b) => +(a.type === "array") - +(b.type === "array"));
      const readings = ordered.map((variant) => visitOne(variant, value, depth));
      const valid = readings.filter((reading) => holds(root, schema, reading));
      // "low" may be "LOW" of one member and "Low" of another.
      if (mend === inAnyCase && new Set(valid.map((reading) => identityOf(reading))).size > 1) return value;
      if (valid.length > 0) return valid[0];
      // Failing that, the reading whose issues say the most.
      const near = readings.findIndex(
        (one, i) => one !== value && possibleBranches(root, [ordered[i]!], one).length > 0,
      );
      return near >= 0 ? readings[near] : mend ? mend({}, value) : value;
    };
    return entryOf(
      entryOf(done, schema, () => new Map()),
      value,
      choose,
    );
  }

  function visitOne(schema: SchemaObject, given: unknown, depth: number): unknown {
    const value = mend ? mend(schema, given) : given;
    if (!hasType(schema, value) || !value || typeof value !== "object") return value;
    const inner = (key: string | number, item: unknown): unknown =>
      schemasAt([schema], key).reduce((mended: unknown, one) => visit(one, mended, depth + 1), item);
    if (Array.isArray(value)) return value.map((item, i) => inner(i, item));
    const copy: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(value)) {
      const isAbsent =
        dropsNulls &&
        item === null &&
        !schema.required?.includes(key) &&
        !holds(root, getOwn(schema.properties ?? {}, key) ?? true, null);
      if (!isAbsent) setOwn(copy, key, inner(key, item));
    }
    return copy;
  }

  return visit(root, json, 0);
}

const byType = new WeakMap<SchemaObject, SchemaObject[]>();

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Text becomes what JSON would read from it, and a single value a list. */
export const coerced: Mend = ({ type, enum: values = [] }, value) => {
  if (/^(?:URLSearchParams|FormData|Headers)$/.test(classOf(value)))
    return recordOf(value as Iterable<[string, unknown]>);
  if (type === "array") return Array.isArray(value) || value === null ? value : [value];
  if (typeof value !== "string" || !(JSON_NUMBER.test(value) || /^(?:true|false|null)$/.test(value))) return value;
  const read: unknown = JSON.parse(value);
  const isWanted = type
    ? typeOf(read) === (type === "integer" ? "number" : type)
    : !values.includes(value) && values.includes(read);
  return isWanted ? read : value;
};

/** A key that repeats has a list. */
function recordOf(entries: Iterable<[string, unknown]>): object {
  const lists = new Map<string, unknown[]>();
  for (const [key, item] of entries) entryOf(lists, key, () => []).push(item);
  return Object.fromEntries([...lists].map(([key, items]) => [key, items.length > 1 ? items : items[0]]));
}

/** A model may change the case of an enum's value. That is undone where only one value can be meant. */
export const inAnyCase: Mend = (schema, value) => {
  const values = schema.enum ?? [schema.const];
  if (typeof value !== "string" || values.includes(value)) return value;
  const alike = values.filter((one) => typeof one === "string" && one.toLowerCase() === value.toLowerCase());
  return alike.length === 1 ? alike[0] : value;
};
