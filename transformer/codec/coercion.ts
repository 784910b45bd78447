import { literalsOf, variantsOf } from "../../runtime/codec/general/index.js";
import type { JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import type { Validators } from "./document.js";
import { structureOf, type Structure, type UnionStructure } from "./structure.js";
import { validCode } from "./validator.js";

/** The schema's structure, or `general` if coercion would have to try its members. */
export function structureFor({ root }: Validators, schema: JsonSchema, coerces: boolean | undefined): Structure {
  const structure = structureOf(root, schema);
  if (!coerces || structure.kind !== "union") return structure;
  const { list, objects, tagging } = structure;
  const needsTrials =
    tagging?.members.some(({ tags }) => tags.some((tag) => typeof tag !== "string")) ||
    (list !== undefined && (objects.length > 0 || holdsLists(root, list)));
  return needsTrials ? { kind: "general" } : structure;
}

/** Such a list may hold itself, and a single value would then be wrapped for ever. */
function holdsLists(root: SchemaObject, list: JsonSchema): boolean {
  return variantsOf(root, list)
    .flatMap(({ prefixItems = [], items = false }) => [...prefixItems, items as JsonSchema])
    .some((item) => variantsOf(root, item).some(({ type }) => [type].flat().includes("array")));
}

/** An expression for what the expression `value` stands for under a schema, without a look inside it. */
export function coercedCode(validators: Validators, schema: JsonSchema, value: string): string {
  const structure = structureFor(validators, schema, true);
  switch (structure.kind) {
    case "scalar":
      return scalarCode(validators, schema, value);
    case "list":
      return `${validators.script.support("toList")}(${value})`;
    case "object":
      return recordCode(validators, [schema], value);
    case "union":
      return unionCode(validators, structure, value);
    default:
      return value;
  }
}

const READERS = { number: "toNumber", integer: "toNumber", boolean: "toBoolean", null: "toNull" } as const;

function scalarCode(validators: Validators, schema: JsonSchema, value: string): string {
  const { script, root } = validators;
  const types = new Set(
    variantsOf(root, schema).flatMap(
      (variant): string[] =>
        (variant.type && [variant.type].flat()) ??
        (literalsOf(root, variant) ?? []).map((literal) => (literal === null ? "null" : typeof literal)),
    ),
  );
  const readers = new Set(Object.entries(READERS).flatMap(([type, reader]) => (types.has(type) ? reader : [])));
  const read = [...readers].reduce((code, reader) => `${script.support(reader)}(${code})`, value);
  return read !== value && types.has("string")
    ? `(${validCode(validators, schema, value, "0")}?${value}:${read})`
    : read;
}

function recordCode({ script, root }: Validators, objects: readonly JsonSchema[], value: string): string {
  const names = variantsOf(root, { anyOf: [...objects] }).flatMap(({ properties = {} }) => Object.keys(properties));
  const capitalised = [...new Set(names)].filter((name) => name !== name.toLowerCase());
  return `${script.support("toRecord")}(${value}${capitalised.length > 0 ? `,${script.constant(printLiteral(capitalised))}` : ""})`;
}

/** A list takes a single value only if nothing else does. */
function unionCode(validators: Validators, { scalars, list, objects }: UnionStructure, value: string): string {
  const { script } = validators;
  if (list === undefined) {
    const record = recordCode(validators, objects, value);
    return scalars ? `(typeof ${value}==="string"?${scalarCode(validators, scalars, value)}:${record})` : record;
  }
  const listed = `${script.support("toList")}(_v)`;
  const body = scalars
    ? `const x${UNTYPED}=${scalarCode(validators, scalars, "_v")};return ${validCode(validators, scalars, "x", "0")}?x:${listed}`
    : `return ${listed}`;
  return `${script.define(body)}(${value})`;
}
