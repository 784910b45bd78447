import {
  agreeOnHeaders,
  mendsFor,
  tidyingMends,
  typesOf,
  unpackingMends,
  variantsOf,
  type Coercion,
  type Mend,
  type Tagging,
} from "../../runtime/codec/general/index.js";
import type { JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import { SUPPORT_NAMES } from "./conditions.js";
import type { Validators } from "./document.js";
import { all, memberCode, not, type Script } from "./script.js";
import { structureOf, type Structure, type UnionStructure } from "./structure.js";
import { validCode } from "./validator.js";

export interface Coercer {
  readonly validators: Validators;
  readonly coercion?: Coercion;
}

/** The schema's structure, or `general` if coercing or tidying would have to try its members. */
export function structureFor({ validators: { root }, coercion }: Coercer, schema: JsonSchema): Structure {
  const structure = structureOf(root, schema);
  const { kind } = structure;
  const needsTrials =
    coercion &&
    (kind === "union"
      ? unionNeedsTrials(root, structure, coercion)
      : (kind === "scalar" || kind === "open") && !tidyingOf(root, schema));
  return needsTrials ? { kind: "general" } : structure;
}

function unionNeedsTrials(
  root: SchemaObject,
  { scalars, list, objects, tagging }: UnionStructure,
  coercion: Coercion,
): boolean {
  const tidiesTag = ({ properties }: SchemaObject): boolean =>
    tidyingOf(root, properties![tagging!.key]!)?.length !== 0;
  if (!tidyingOf(root, scalars ?? false) || (tagging && variantsOf(root, { anyOf: [...objects] }).some(tidiesTag)))
    return true;
  return (
    coercion !== "none" &&
    (tagging?.members.some(({ tags }) => tags.some((tag) => typeof tag !== "string")) ||
      (list !== undefined && (objects.length > 0 || holdsLists(root, list))))
  );
}

/** Such a list may hold itself, and a single value would then be wrapped for ever. */
function holdsLists(root: SchemaObject, list: JsonSchema): boolean {
  return variantsOf(root, list)
    .flatMap(({ prefixItems = [], items = false }) => [...prefixItems, items as JsonSchema])
    .some((item) => variantsOf(root, item).some(({ type }) => [type].flat().includes("array")));
}

/** How a schema's text is tidied; `undefined` if its members differ in that. */
function tidyingOf(root: SchemaObject, schema: JsonSchema): Mend[] | undefined {
  const [first = [], ...others] = variantsOf(root, schema)
    .filter(({ type = "string" }) => [type].flat().includes("string"))
    .map((variant) => tidyingMends(root, variant));
  const isSame = (mends: Mend[]): boolean =>
    mends.length === first.length && mends.every(([apply], i) => apply === first[i]![0]);
  return others.every(isSame) ? first : undefined;
}

export function mendedCode(script: Script, mends: readonly Mend[], value: string): string {
  const settingCode = (setting: unknown): string =>
    typeof setting === "object" ? script.constant(printLiteral(setting)) : printLiteral(setting);
  return mends.reduce(
    (code, [apply, ...settings]) =>
      `${script.support(SUPPORT_NAMES.get(apply)!)}(${[code, ...settings.map(settingCode)]})`,
    value,
  );
}

/** A statement that gives a variable what its value stands for under a schema, without a look inside it. */
export function coerceCode(coercer: Coercer, schema: JsonSchema, variable: string): string {
  const code = coercer.coercion ? coercedCode(coercer as Required<Coercer>, schema, variable) : variable;
  return code === variable ? "" : `${variable}=${code};`;
}

function coercedCode(coercer: Required<Coercer>, schema: JsonSchema, value: string): string {
  const { script, root } = coercer.validators;
  const structure = structureFor(coercer, schema);
  switch (structure.kind) {
    case "scalar":
      return scalarCode(coercer, schema, value);
    case "open":
      return mendedCode(script, tidyingOf(root, schema)!, value);
    case "list":
    case "object": {
      const type = structure.kind === "list" ? "array" : "object";
      return mendedCode(script, mendsFor(root, schema as SchemaObject, type, coercer.coercion), value);
    }
    case "union":
      return unionCode(coercer, structure, value);
    default:
      return value;
  }
}

/** "1" is a number before it is `true`. */
const SCALARS = ["number", "integer", "boolean", "null", "string"];

function scalarCode({ validators, coercion }: Required<Coercer>, schema: JsonSchema, value: string): string {
  const { script, root } = validators;
  const typed = variantsOf(root, schema).flatMap((variant) =>
    typesOf(root, variant).map((type) => ({ variant, type })),
  );
  const mends = typed
    .sort((a, b) => SCALARS.indexOf(a.type) - SCALARS.indexOf(b.type))
    .flatMap(({ variant, type }) => mendsFor(root, variant, type, coercion));
  const distinct = [...new Map(mends.map((mend) => [mend[0], mend])).values()];
  const tidied = mendedCode(script, tidyingOf(root, schema)!, value);
  if (distinct.length === 0 || typed.length === 1 || !typed.some(({ type }) => type === "string"))
    return mendedCode(script, distinct, tidied);
  // Text stays text where it is valid as that.
  const read = `return ${validCode(validators, schema, "_v", "0")}?_v:${mendedCode(script, distinct, "_v")}`;
  return `${script.define(dateCode({ validators, coercion }, schema) + read)}(${tidied},0)`;
}

/** Returns what a date input stands for, if a date comes before any member that takes its text. */
function dateCode({ validators, coercion }: Required<Coercer>, schema: JsonSchema): string {
  const { script, root } = validators;
  const texts = variantsOf(root, schema).filter((variant) => typesOf(root, variant).includes("string"));
  const at = texts.findIndex((variant) => mendsFor(root, variant, "string", coercion).length > 0);
  if (at < 0 || at === texts.length - 1) return "";
  const date = mendedCode(script, mendsFor(root, texts[at]!, "string", coercion), "_v");
  const isDate = all([
    ...texts.slice(0, at).map((variant) => not(validCode(validators, variant, "_v", "0"))),
    validCode(validators, texts[at]!, "x", "0"),
  ]);
  return `const x${UNTYPED}=${date};if(${isDate})return x;`;
}

/** A container takes a value only if no scalar does. */
function unionCode(
  coercer: Required<Coercer>,
  { scalars, list, objects, tagging }: UnionStructure,
  value: string,
): string {
  const { validators, coercion } = coercer;
  const { script, root } = validators;
  const variants = variantsOf(root, { anyOf: [...objects] });
  const mends =
    list === undefined
      ? unpackingMends(root, variants, coercion)
      : mendsFor(root, variantsOf(root, list)[0]!, "array", coercion);
  const goesByTag = coercion === "query" && tagging && !agreeOnHeaders(root, variants);
  const containerCode = (given: string): string =>
    goesByTag ? `${unpackerByTag(coercer, tagging, mends)}(${given},0)` : mendedCode(script, mends, given);
  if (!scalars) return containerCode(value);
  if (mends.length === 0) return scalarCode(coercer, scalars, value);
  const scalar = `const x${UNTYPED}=${scalarCode(coercer, scalars, "_v")};if(${validCode(validators, scalars, "x", "0")})return x;`;
  return `${script.define(`${scalar}const y${UNTYPED}=${containerCode("_v")};return y===_v?x:y`)}(${value},0)`;
}

/** A function that unpacks a value with `mends` to read its tag, and then again as that member does. */
function unpackerByTag({ validators, coercion }: Required<Coercer>, { key, members }: Tagging, mends: Mend[]): string {
  const { script, root } = validators;
  const cases = members.map(({ branch, tags }) => {
    const own = mendedCode(script, unpackingMends(root, variantsOf(root, branch), coercion), "_v");
    return `${tags.map((tag) => `case ${printLiteral(tag)}:`).join("")}return ${own};`;
  });
  const byTag = `if(x!==_v)switch(${memberCode(script, "x", key)}){${cases.join("")}}`;
  return script.define(`const x${UNTYPED}=${mendedCode(script, mends, "_v")};${byTag}return x`);
}
