import { getOwn, INTEGER_TEXT, type Json, type JsonSchema, type SchemaObject } from "../../core/index.js";
import {
  entryOf,
  toBoolean,
  toChecked,
  toCommaList,
  toDecimal,
  toFilled,
  toItems,
  toJson,
  toList,
  toLowerCase,
  toMidnight,
  toNested,
  toNull,
  toNumber,
  toRecord,
  toRecordOfEither,
  toSwitch,
  toTrimmed,
  toUpperCase,
  type Fill,
} from "../base/index.js";
import { literalsOf, partsOf, variantsOf } from "./branches.js";
import { tailOf } from "./items.js";

// Which functions bring input to the form that a schema wants. The build writes calls of them, and the interpreter makes those calls.

/** Where text comes from. With `none` it is only tidied. */
export type Coercion = "none" | "query" | "headers" | "form" | "env";

/** A function, and what it takes after the value. */
export type Mend = readonly [apply: (value: unknown, ...settings: never[]) => unknown, ...settings: Json[]];

export function mended(mends: readonly Mend[], value: unknown): unknown {
  return mends.reduce((given, [apply, ...settings]) => apply(given, ...(settings as never[])), value);
}

/** Those for the whole input, before any other. */
export function openingMends(root: SchemaObject, schema: JsonSchema, coercion: Coercion): Mend[] {
  const variants = variantsOf(root, schema);
  const names = namesIn(variants);
  if (coercion === "form") return [[toNested, names.filter((name) => /[.[]/.test(name))]];
  if (coercion !== "env") return [];
  const trimmed = namesIn(variants, (inner) => !!fillOf(root, inner, false).trims);
  // On Windows, a variable is found under any spelling of its name, so each is asked for.
  const fills = Object.fromEntries<Fill>(names.map((name) => [name, trimmed.includes(name) ? { trims: true } : {}]));
  return [recordMend(root, variants), [toFilled, fills]];
}

/** Those that make a value of one type, without a look inside it. `variant` is no union. */
export function mendsFor(root: SchemaObject, variant: SchemaObject, type: string, coercion: Coercion): Mend[] {
  if (coercion === "none") return [];
  const [isForm, isEnv] = [coercion === "form", coercion === "env"];
  switch (type) {
    case "number":
    case "integer":
      return [[isForm || isEnv ? toDecimal : toNumber]];
    case "boolean":
      return [[isForm ? toChecked : isEnv ? toSwitch : toBoolean]];
    case "null":
      return [[toNull]];
    case "string":
      return isForm && variant.format === "date-time" ? [[toMidnight]] : [];
    case "array":
      if (isForm) return [itemsMend(root, variant)];
      if (isEnv) return [[toJson], variant.prefixItems ? [toCommaList, variant.prefixItems.length] : [toCommaList]];
      return [[coercion === "headers" ? toCommaList : toList]];
    case "object":
      return isForm ? [fieldsMend(root, variant)] : unpackingMends(root, [variant], coercion);
    default:
      return [];
  }
}

/** Those that make an object of any of these, so that its tag can be read. */
export function unpackingMends(root: SchemaObject, variants: readonly SchemaObject[], coercion: Coercion): Mend[] {
  return coercion === "env"
    ? [[toJson]]
    : coercion === "form" || coercion === "none"
      ? []
      : [recordMend(root, variants)];
}

const TIDYING = { "~trim": toTrimmed, "~lowercase": toLowerCase, "~uppercase": toUpperCase };

export function tidyingMends(root: SchemaObject, variant: SchemaObject): Mend[] {
  const parts = partsOf(root, variant);
  return Object.entries(TIDYING).flatMap(([mark, apply]): Mend[] =>
    parts.some((part) => part[mark]) ? [[apply]] : [],
  );
}

export function tidiesAnything(root: SchemaObject): boolean {
  const text = JSON.stringify(root);
  return Object.keys(TIDYING).some((mark) => text.includes(`"${mark}":true`));
}

/** The types of a variant, also where it only lists its values. */
export function typesOf(root: SchemaObject, variant: SchemaObject): string[] {
  if (variant.type) return [variant.type].flat();
  return [...new Set(literalsOf(root, variant)?.map((literal) => (literal === null ? "null" : typeof literal)))];
}

function namesIn(variants: readonly SchemaObject[], test: (schema: JsonSchema) => boolean = () => true): string[] {
  const entries = variants.flatMap(({ properties = {} }) => Object.entries(properties));
  return [...new Set(entries.flatMap(([name, schema]) => (test(schema) ? name : [])))];
}

/** Whether a header is split at its commas. Text that is valid with them stays text. */
function splittingOf(
  root: SchemaObject,
  variants: readonly SchemaObject[],
  name: string,
): "always" | "either" | "never" {
  const schema = { anyOf: variants.flatMap(({ properties = {} }) => getOwn(properties, name) ?? []) };
  const types = typesIn(root, schema).filter((type) => type !== "null");
  if (!types.includes("array") || variantsOf(root, schema).some((one) => isText(root, one))) return "never";
  return types.every((type) => type === "array") ? "always" : "either";
}

/** Whether these objects spell and split their headers alike, so that one record serves them all. */
export function agreeOnHeaders(root: SchemaObject, variants: readonly SchemaObject[]): boolean {
  const ways = new Map<string, string>();
  return variants.every((variant) =>
    namesIn([variant]).every((name) => {
      const way = `${name} ${splittingOf(root, [variant], name)}`;
      return entryOf(ways, name.toLowerCase(), () => way) === way;
    }),
  );
}

function recordMend(root: SchemaObject, variants: readonly SchemaObject[]): Mend {
  const names = namesIn(variants);
  const capitalised = names.filter((name) => name !== name.toLowerCase());
  const listed = names.filter((name) => splittingOf(root, variants, name) === "always");
  const either = names.filter((name) => splittingOf(root, variants, name) === "either");
  if (either.length > 0) return [toRecordOfEither, capitalised, listed, either];
  return listed.length > 0
    ? [toRecord, capitalised, listed]
    : capitalised.length > 0
      ? [toRecord, capitalised]
      : [toRecord];
}

function typesIn(root: SchemaObject, schema: JsonSchema): string[] {
  return variantsOf(root, schema).flatMap((variant) => typesOf(root, variant));
}

function fillOf(root: SchemaObject, schema: JsonSchema, isRequired: boolean): Fill {
  const types = typesIn(root, schema);
  const isNullable = types.includes("null");
  const empty = isNullable
    ? null
    : isRequired && variantsOf(root, schema).some((one) => isText(root, one))
      ? ""
      : undefined;
  // Nothing is sent for a checkbox, a list or a group of radio buttons in which nothing was chosen.
  const unchosen = types.includes("boolean") ? false : types.includes("array") ? [] : isNullable ? null : undefined;
  const absent = !isRequired ? undefined : types.join() === "object" ? {} : unchosen;
  const trims = variantsOf(root, schema).some((one) => partsOf(root, one).some((part) => part["~trim"]));
  return { ...(empty !== undefined && { empty }), ...(absent !== undefined && { absent }), ...(trims && { trims }) };
}

/** Whether a variant is a string to its user, as that of a `Date`, a `URL` or a `bigint` is not. */
function isText(root: SchemaObject, variant: SchemaObject): boolean {
  const { type = "string", format = "", pattern, contentEncoding } = variant;
  const isOtherType =
    /^(?:date|date-time|uri|regex|binary)$/.test(format) || contentEncoding || pattern === INTEGER_TEXT;
  return literalsOf(root, variant)?.includes("") ?? ([type].flat().includes("string") && !isOtherType);
}

function fieldsMend(root: SchemaObject, variant: SchemaObject): Mend {
  const { properties = {}, required = [], additionalProperties = false, patternProperties = {} } = variant;
  const others = fillOf(root, { anyOf: [additionalProperties, ...Object.values(patternProperties)] }, false);
  const spellings = spellingsIn(root, variant);
  const fillAt = (key: string, schema: JsonSchema): Fill => {
    const [name, ...aliases] = spellings.find((all) => all.includes(key)) ?? [];
    if (name === undefined) return fillOf(root, schema, required.includes(key));
    const { absent, ...fill } = fillOf(root, schema, true);
    return key === name && absent !== undefined ? { ...fill, absent, aliases } : fill;
  };
  const fills = Object.entries(properties)
    .map(([key, schema]) => [key, fillAt(key, schema)] as const)
    .filter(([, fill]) => Object.keys(others).length > 0 || Object.keys(fill).length > 0);
  return [toFilled, Object.fromEntries(fills), others];
}

/** For each required key that has aliases, all its names. The schema asks for just one of them. */
function spellingsIn(root: SchemaObject, variant: SchemaObject): string[][] {
  return partsOf(root, variant).flatMap(({ oneOf = [] }) => {
    const names = (oneOf as SchemaObject[]).flatMap(({ required = [], ...rest }) =>
      required.length === 1 && Object.keys(rest).length === 0 ? required : [],
    );
    return names.length > 0 && names.length === oneOf.length ? [names] : [];
  });
}

function itemsMend(root: SchemaObject, variant: SchemaObject): Mend {
  const { prefixItems = [], items = true, minItems = 0 } = variant;
  const areCheckboxes = typesIn(root, items as JsonSchema).join() === "boolean";
  const leading = prefixItems.map((item, i) => fillOf(root, item, i < minItems));
  // Without an empty last item, the one before it would take its place.
  if (tailOf(variant)) return [toItems, [...leading, { empty: "", ...fillOf(root, items as JsonSchema, false) }], true];
  return [toItems, [...leading, fillOf(root, items as JsonSchema, areCheckboxes)], areCheckboxes || leading.length > 0];
}
