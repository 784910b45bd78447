import { getOwn, setOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { entryOf, identityOf, MAX_DEPTH, tooDeep, toRecord, typeOf } from "../base/index.js";
import { hasType, possibleBranches, variantsOf } from "./branches.js";
import { schemasAt } from "./guide.js";
import { holds } from "./interpret.js";
import { meantBranches } from "./meant.js";
import { mended, mendsFor, openingMends, tidiesAnything, tidyingMends, typesOf, type Coercion } from "./mends.js";

// Mends input that is nearly what a schema wants: the text of a query or a form, or a model's reply.

export interface Reshaping {
  readonly coercion?: Coercion;
  /** Undoes a change in the case of an enum's value. */
  readonly anyCase?: boolean;
  /** Removes the nulls that stand for absent properties. */
  readonly dropsNulls?: boolean;
}

/** A schema with no union, and one type at most. */
interface Form {
  readonly schema: SchemaObject;
  readonly mend: (value: unknown) => unknown;
  /** The schemas of the keys that it names. */
  readonly named: Map<string | number, JsonSchema[]>;
}

/** Coerces a whole input, for a codec that was not built to. */
export function coercer(root: SchemaObject, coercion: Coercion): (input: unknown) => unknown {
  const [opening, reshape] = [openingMends(root, root, coercion), reshaper(root, { coercion })];
  return (input) => reshape(mended(opening, input));
}

/** In a union, a value that is valid stays as it is. Otherwise the first member wins under which it becomes valid. */
export function reshaper(
  root: SchemaObject,
  { coercion = "none", anyCase, dropsNulls }: Reshaping,
  start: JsonSchema = root,
): (json: unknown, depth?: number) => unknown {
  const forms = new Map<SchemaObject, Form[]>();
  const tidies = tidiesAnything({ root, start });
  /** Even a valid value may have text to tidy, or empty fields. */
  const mayChange = (value: unknown): boolean => tidies || (coercion === "form" && typeof value === "object");
  const rankOf = ({ type }: SchemaObject): number => (type === "array" ? 2 : tidies && type === "string" ? 0 : 1);
  const formsOf = (schema: SchemaObject): Form[] =>
    variantsOf(root, schema)
      .flatMap((one) => (Array.isArray(one.type) ? one.type.map((type) => ({ ...one, type })) : one))
      // Text stays text if it can, and a list takes a single value only if nothing else does.
      .sort((a, b) => rankOf(a) - rankOf(b))
      .map((one) => ({
        schema: one,
        mend: anyCase ? inAnyCase(one) : menderOf(root, one, coercion),
        named: new Map(Object.keys(one.properties ?? {}).map((key) => [key, schemasAt([one], key)])),
      }));

  /** What each union has made of each value. */
  type Done = Map<unknown, Map<unknown, unknown>>;

  function visit(schema: JsonSchema, value: unknown, depth: number, done: Done): unknown {
    if (typeof schema === "boolean" || value === undefined) return value;
    if (depth > MAX_DEPTH) tooDeep();
    const options = forms.get(schema) ?? entryOf(forms, schema, () => formsOf(schema));
    if (options.length === 1) return visitOne(options[0]!, value, depth, done);
    const results = entryOf(done, schema, () => new Map<unknown, unknown>());
    if (results.has(value)) return results.get(value);
    // A list of itself, as in `type T = number | T[]`, comes here again with the same value.
    results.set(value, value);
    if (!mayChange(value) && holds(root, schema, value)) return value;
    const readings: unknown[] = [];
    for (const form of options) readings.push(visitOne(form, value, depth, done));
    return results.set(value, choose(schema, options, readings, value)).get(value);
  }

  function choose(schema: SchemaObject, options: Form[], readings: unknown[], value: unknown): unknown {
    const valid = readings.filter(
      (reading, i) => holds(root, schema, reading) && (!mayChange(value) || holds(root, options[i]!.schema, reading)),
    );
    // "low" may be "LOW" of one member and "Low" of another.
    if (anyCase && new Set(valid.map((reading) => identityOf(reading))).size > 1) return value;
    if (valid.length > 0) return valid[0];
    // Failing that, the reading whose issues say the most.
    const schemas = options.map((one) => one.schema);
    const near = [...readings.keys()].filter(
      (i) => readings[i] !== value && possibleBranches(root, [schemas[i]!], readings[i]).length > 0,
    );
    const isMeant = (i: number): boolean => [meantBranches(root, schemas, readings[i])].flat().includes(schemas[i]!);
    if (near.length > 0) return readings[near.find(isMeant) ?? near[0]!];
    return coercion === "none" ? value : toRecord(value);
  }

  function visitOne({ schema, mend, named }: Form, given: unknown, depth: number, done: Done): unknown {
    const value = (schema.allOf ?? []).reduce<unknown>(
      (part, inner) => visit(inner, part, depth + 1, done),
      mend(given),
    );
    if (!value || typeof value !== "object" || !hasType(schema, value)) return value;
    // What the type says nothing of may be a File or a Date.
    if (!schema.type && !schema.properties && !schema.items) return value;
    const isList = Array.isArray(value);
    if (!isList && typeOf(value) !== "object") return value;
    const copy = (isList ? [] : {}) as Record<string, unknown>;
    for (const key of isList ? value.keys() : Object.keys(value)) {
      let item = (value as Record<string, unknown>)[key];
      if (item === null && dropsNulls && !isList && isAbsence(schema, key as string)) continue;
      for (const inner of named.get(key) ?? schemasAt([schema], key, isList ? value.length : undefined))
        item = visit(inner, item, depth + 1, done);
      setOwn(copy, key as string, item);
    }
    return copy;
  }

  const isAbsence = ({ required, properties = {} }: SchemaObject, key: string): boolean =>
    !required?.includes(key) && !holds(root, getOwn(properties, key) ?? true, null);

  return (json, depth = 0) => visit(start, json, depth, new Map());
}

function menderOf(root: SchemaObject, schema: SchemaObject, coercion: Coercion): Form["mend"] {
  const tidying = tidyingMends(root, schema);
  const mends = typesOf(root, schema).flatMap((type) => mendsFor(root, schema, type, coercion));
  return (given) => {
    const value = mended(tidying, given);
    const read = mended(mends, value);
    return schema.type || (!schema.enum?.includes(value) && schema.enum?.includes(read)) ? read : value;
  };
}

/** A model may change the case of an enum's value. That is undone where only one value can be meant. */
const inAnyCase =
  (schema: SchemaObject) =>
  (value: unknown): unknown => {
    const values = schema.enum ?? [schema.const];
    if (typeof value !== "string" || values.includes(value)) return value;
    const alike = values.filter((one) => typeof one === "string" && one.toLowerCase() === value.toLowerCase());
    return alike.length === 1 ? alike[0] : value;
  };
