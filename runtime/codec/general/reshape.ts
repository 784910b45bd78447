import { getOwn, setOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { entryOf, identityOf, MAX_DEPTH, toMidnight, tooDeep, toRecord, typeOf } from "../base/index.js";
import { hasType, literalsOf, partsOf, possibleBranches, variantsOf, wrongTag } from "./branches.js";
import { schemasAt } from "./guide.js";
import { holds } from "./interpret.js";
import { meantBranches } from "./meant.js";
import { mended, mendsFor, openingMends, tidiesAnything, tidyingMends, typesOf, type Coercion } from "./mends.js";
import { asItIs, joined, ranked, readsMore, totalOf, UNDECLARED, type Reading } from "./readings.js";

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
  /** It, and those that always apply with it. */
  readonly parts: SchemaObject[];
  readonly mend: (value: unknown) => unknown;
  /** The schemas of the keys that it names. */
  readonly named: Map<string | number, JsonSchema[]>;
}

/** Coerces a whole input, for a codec that was not built to. */
export function coercer(root: SchemaObject, coercion: Coercion): (input: unknown) => unknown {
  const [opening, reshape] = [openingMends(root, root, coercion), reshaper(root, { coercion })];
  return (input) => reshape(mended(opening, input));
}

/** In a union, a scalar that is valid stays as it is. Otherwise the best member wins under which it becomes valid. */
export function reshaper(
  root: SchemaObject,
  { coercion = "none", anyCase, dropsNulls }: Reshaping,
  start: JsonSchema = root,
): (json: unknown, depth?: number) => unknown {
  const forms = new Map<SchemaObject, Form[]>();
  const tidies = tidiesAnything({ root, start });
  /** Even a valid value may have text to tidy, or be a form with empty fields, or what a date input sends. */
  const mayChange = (value: unknown): boolean =>
    tidies || (coercion === "form" && (typeof value === "object" || toMidnight(value) !== value));
  const rankOf = ({ type }: SchemaObject): number => (type === "array" ? 2 : tidies && type === "string" ? 0 : 1);
  const formsOf = (schema: SchemaObject): Form[] =>
    variantsOf(root, schema)
      .flatMap((one) => (Array.isArray(one.type) ? one.type.map((type) => ({ ...one, type })) : one))
      // Text stays text if it can, and a list takes a single value only if nothing else does.
      .sort((a, b) => rankOf(a) - rankOf(b))
      .map((one) => ({
        schema: one,
        parts: partsOf(root, one),
        mend: anyCase ? inAnyCase(one) : menderOf(root, one, coercion),
        named: new Map(Object.keys(one.properties ?? {}).map((key) => [key, schemasAt([one], key)])),
      }));

  /** What each union has made of each value. */
  type Done = Map<unknown, Map<unknown, Reading>>;

  function visit(schema: JsonSchema, value: unknown, depth: number, done: Done): Reading {
    if (typeof schema === "boolean" || value === undefined) return asItIs(value);
    if (depth > MAX_DEPTH) tooDeep();
    const options = forms.get(schema) ?? entryOf(forms, schema, () => formsOf(schema));
    if (options.length === 1) return visitOne(options[0]!, value, depth, done);
    const results = entryOf(done, schema, () => new Map<unknown, Reading>());
    if (results.has(value)) return results.get(value)!;
    // A list of itself, as in `type T = number | T[]`, comes here again with the same value.
    const given = asItIs(value);
    results.set(value, given);
    const isValid = !mayChange(value) && holds(root, schema, value);
    // Text in an object may be valid only because one member does not know its key.
    if (isValid && (coercion === "none" || typeof value !== "object")) return given;
    const tried = isValid ? options.filter((form) => !hasOtherTag(form.schema, value)) : options;
    const readings: Reading[] = [];
    for (const form of tried) readings.push(visitOne(form, value, depth, done));
    const chosen = bestOf(schema, tried, readings, value) ?? (isValid ? given : nearestOf(tried, readings, value));
    return results.set(value, isValid && !chosen.isChanged ? { ...chosen, value } : chosen).get(value)!;
  }

  /** No coercion mends a tag that is text. */
  function hasOtherTag(variant: SchemaObject, value: unknown): boolean {
    const key = wrongTag(root, variant, value);
    return key !== undefined && literalsOf(root, variant.properties![key]!)!.every((tag) => typeof tag === "string");
  }

  function bestOf(schema: SchemaObject, options: Form[], readings: Reading[], given: unknown): Reading | undefined {
    const needsOwn = coercion !== "none" || mayChange(given);
    const valid = readings.filter(
      ({ value }, i) => (!needsOwn || holds(root, options[i]!.schema, value)) && holds(root, schema, value),
    );
    // "low" may be "LOW" of one member and "Low" of another.
    if (anyCase && new Set(valid.map(({ value }) => identityOf(value))).size > 1) return asItIs(given);
    const [first] = valid;
    if (!needsOwn || !first?.losses) return first;

    const isAlike = ({ value, losses }: Reading): boolean => !!losses && typeOf(value) === typeOf(first.value);
    const alike = readings.filter(isAlike);
    // Filling in `false` or `[]` must not hide a fault in the fields that were sent for another member.
    const isMeant = (one: Reading): boolean => one.fills === 0 || !alike.some((other) => readsMore(other, one));
    const [best, ...others] = ranked(valid.filter(isAlike).filter(isMeant), !tidies);
    if (!best)
      return ranked(
        alike.filter((one) => readsMore(one, first)),
        false,
      )[0];
    const whole = others.reduce(joined, best);
    return whole === best || holds(root, schema, whole.value) ? whole : best;
  }

  /** Of readings that are not valid, the one whose issues say the most. */
  function nearestOf(options: Form[], readings: Reading[], given: unknown): Reading {
    const schemas = options.map((one) => one.schema);
    const values = readings.map(({ value }) => value);
    const near = [...values.keys()].filter(
      (i) => values[i] !== given && possibleBranches(root, [schemas[i]!], values[i]).length > 0,
    );
    const isMeant = (i: number): boolean => [meantBranches(root, schemas, values[i])].flat().includes(schemas[i]!);
    if (near.length > 0) return readings[near.find(isMeant) ?? near[0]!]!;
    return { ...asItIs(coercion === "none" ? given : toRecord(given), Infinity), isChanged: true };
  }

  function visitOne({ schema, parts, mend, named }: Form, given: unknown, depth: number, done: Done): Reading {
    let value = mend(given);
    let [isChanged, fills] = [value !== given, 0];
    const take = (reading: Reading): unknown => {
      isChanged ||= !!reading.isChanged;
      fills += reading.fills;
      return reading.value;
    };
    for (const inner of schema.allOf ?? []) value = take(visit(inner, value, depth + 1, done));
    const isList = Array.isArray(value);
    // What the type says nothing of may be a File or a Date.
    const isDescribed = parts.some(({ type, properties, items }) => type || properties || items);
    if (!isDescribed || !(isList || typeOf(value) === "object") || !hasType(schema, value)) {
      // Only a form is ever refused in favour of a member that is not valid.
      const isRefused = coercion === "form" && !holds(root, schema, value);
      return { value, loss: isRefused ? Infinity : 0, fills, isChanged };
    }
    const source = value as Record<string, unknown>;
    const length = isList ? (source.length as number) : undefined;
    const copy = (isList ? [] : {}) as Record<string, unknown>;
    const losses = new Map<string | number, Reading>();
    for (const key of isList ? (value as unknown[]).keys() : Object.keys(source)) {
      let item = source[key];
      if (item === null && dropsNulls && !isList && isAbsence(schema, key as string)) {
        isChanged = true;
        continue;
      }
      const schemas = named.get(key) ?? schemasAt([schema], key, length);
      const isDeclared = schemas.length > 0 || isList || item === undefined || schemasAt(parts, key).length > 0;
      let part = isDeclared ? undefined : UNDECLARED;
      for (const inner of schemas) {
        part = visit(inner, item, depth + 1, done);
        item = take(part);
      }
      if (coercion === "form" && !isList && isUnsent(given, key as string)) fills++;
      else if (part?.loss) losses.set(key, part);
      setOwn(copy, key as string, item);
    }
    return { value: copy, loss: totalOf(losses), losses, fills, isChanged };
  }

  const isAbsence = ({ required, properties = {} }: SchemaObject, key: string): boolean =>
    !required?.includes(key) && !holds(root, getOwn(properties, key) ?? true, null);

  return (json, depth = 0) => visit(start, json, depth, new Map()).value;
}

function isUnsent(fields: unknown, key: string): boolean {
  return (getOwn(fields as Record<string, unknown>, key) ?? "") === "";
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
