import { target } from "../../runtime/codec/base/index.js";
import { hasType, taggingOf } from "../../runtime/codec/general/index.js";
import { TAIL_MARK, type JsonSchema, type JsonType, type SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import {
  amongCode,
  anyTypeCode,
  compare,
  fileCode,
  matchCode,
  numberCode,
  stringCode,
  typeCode,
} from "./conditions.js";
import { rootCode, type Validators } from "./document.js";
import { overlaps } from "./overlap.js";
import { all, any, blockOf, demand, guardDepth, memberCode, not, onceCode, returning, standard } from "./script.js";

/** Rare, and so left to the runtime's interpreter. */
const INTERPRETED = [
  "unevaluatedProperties",
  "unevaluatedItems",
  "contains",
  "dependentSchemas",
  "dependentRequired",
  "if",
];

/**
 * An expression that is true if the expression `value`, at the depth `depth`, is valid. It is safe to join with `&&`.
 * `known` is the type that the value is known to have.
 */
export function validCode(
  validators: Validators,
  schema: JsonSchema,
  value: string,
  depth: string,
  known?: JsonType,
): string {
  if (typeof schema === "boolean") return String(schema);
  const { script, root } = validators;
  if (INTERPRETED.some((keyword) => keyword in schema)) {
    return `${script.support("holds")}(${rootCode(validators)},${script.constant(printLiteral(schema))},${value})`;
  }
  if (!overlaps(root, schema)) return keywordsCode(validators, schema, value, depth, known);
  return onceCode(script, keywordsCode(validators, schema, "_v", "_d"), value, depth);
}

function keywordsCode(
  validators: Validators,
  schema: SchemaObject,
  value: string,
  depth: string,
  known?: JsonType,
): string {
  const { script } = validators;
  const inner = (one: JsonSchema): string => validCode(validators, one, value, depth);
  const values = "const" in schema ? [schema.const] : schema.enum;
  return all([
    "const" in schema ? amongCode(script, [schema.const], value) : "true",
    schema.enum ? amongCode(script, schema.enum, value) : "true",
    known
      ? typedCode(validators, { ...schema, type: known }, value, depth, true)
      : typedCode(
          validators,
          schema,
          value,
          depth,
          values !== undefined && values.every((one) => hasType(schema, one)),
        ),
    fileCode(script, schema, value),
    schema.$ref === undefined ? "true" : refCode(validators, schema.$ref, value, depth),
    ...(schema.allOf ?? []).map(inner),
    schema.anyOf ? (taggedCode(validators, schema.anyOf, value, depth) ?? any(schema.anyOf.map(inner))) : "true",
    schema.oneOf
      ? (taggedCode(validators, schema.oneOf, value, depth) ??
        `${schema.oneOf.map((one) => `(${inner(one)}?1:0)`).join("+")}===1`)
      : "true",
    schema.not === undefined ? "true" : not(inner(schema.not)),
  ]);
}

function refCode(validators: Validators, ref: string, value: string, depth: string): string {
  const { script, root } = validators;
  const schema = target(root, ref);
  if (typeof schema === "boolean") return String(schema);
  return `${script.defer(schema, () => guardDepth(script) + returning(script, validCode(validators, schema, "_v", "_d")))}(${value},${depth})`;
}

/** `type`, and the keywords that concern one type. */
function typedCode(
  validators: Validators,
  schema: SchemaObject,
  value: string,
  depth: string,
  typeIsKnown: boolean,
): string {
  const { script } = validators;
  /** Checks the keywords of a value that is known to have the type, unless `isType` is given to check that first. */
  const keywordsOf = (type: JsonType, isType: (value: string) => string = () => "true"): string => {
    if (type === "string") return all([isType(value), stringCode(script, validators.root, schema, value)]);
    if (type === "number" || type === "integer") return all([isType(value), numberCode(script, schema, value)]);
    const body =
      type === "array" ? arrayBody(validators, schema) : type === "object" ? objectBody(validators, schema) : "";
    if (body === "") return isType(value);
    return `${script.define(`${demand(isType("_v"))}${body}return true`)}(${value},${depth})`;
  };
  if (schema.type !== undefined) {
    const types = [schema.type].flat();
    // A Map or a Date has no keys, and would pass for an object that requires none.
    const isPlainObject = (type: JsonType): boolean => type === "object" && !schema.required?.length;
    const isType =
      (type: JsonType) =>
      (one: string): string => {
        if (typeIsKnown && types.length === 1) return "true";
        return isPlainObject(type) ? `${script.support("isPlain")}(${one})` : anyTypeCode(script, type, one);
      };
    return any(types.map((type) => keywordsOf(type, isType(type))));
  }
  const conditional = (["string", "number", "array", "object"] as const).map((type) => {
    const keywords = keywordsOf(type);
    return keywords === "true" ? keywords : any([not(typeCode(type, value)), keywords]);
  });
  return all(conditional);
}

/** The items after a tuple's rest, which are counted from its end. */
function tailBody(validators: Validators, schema: SchemaObject): string {
  const { items, prefixItems } = schema.contentSchema as SchemaObject;
  const last = prefixItems!.map((item, i) => validCode(validators, item, `_v[n+${i}]`, "_d+1"));
  const rest = demand(validCode(validators, items as JsonSchema, "_v[i]", "_d+1"));
  const head = `const n${UNTYPED}=_v.length-${last.length};${demand(all(["n>=0", ...last]))}`;
  return head + (rest && `for(let i=${schema[TAIL_MARK]};i<n;i++)${rest}`);
}

function arrayBody(validators: Validators, schema: SchemaObject): string {
  if (TAIL_MARK in schema) return tailBody(validators, schema);
  const { prefixItems = [], minItems = 0 } = schema;
  const leading = prefixItems.map((item, i) => {
    const valid = validCode(validators, item, `_v[${i}]`, "_d+1");
    return i < minItems || valid === "true" ? valid : any([`_v.length<=${i}`, valid]);
  });
  const rest = demand(validCode(validators, (schema.items as JsonSchema | undefined) ?? true, "_v[i]", "_d+1"));
  return [
    demand(all([compare("_v.length", ">=", schema.minItems), compare("_v.length", "<=", schema.maxItems), ...leading])),
    rest && `for(let i=${prefixItems.length},n=_v.length;i<n;i++)${rest}`,
    schema.uniqueItems ? demand(`${validators.script.support("isUnique")}(_v)`) : "",
  ].join("");
}

function objectBody(validators: Validators, schema: SchemaObject): string {
  const { script } = validators;
  const { properties = {}, required = [], minProperties, maxProperties } = schema;
  const isLiteral = (inner: JsonSchema): number =>
    Number(typeof inner === "object" && ("const" in inner || "enum" in inner));
  // Literals go first, because they are what most often tells the members of a union apart.
  const named = Object.entries(properties)
    .sort(([, a], [, b]) => isLiteral(b) - isLiteral(a))
    .map(([key, inner]) => {
      const member = memberCode(script, "_v", key);
      const isRequired = required.includes(key);
      const rejectsAbsence = typeof inner === "object" && inner.type !== undefined;
      const valid = validCode(validators, inner, "x", "_d+1");
      if (valid === "true") return isRequired ? demand(`${member}!==void 0`) : "";
      const inPlace = (!isRequired || rejectsAbsence) && blockOf(script, valid);
      if (inPlace) return `x=${member};${isRequired ? "" : "if(x!==void 0)"}${inPlace}`;
      return `x=${member};${demand(!isRequired ? any(["x===void 0", valid]) : rejectsAbsence ? valid : all(["x!==void 0", valid]))}`;
    });
  const unnamed = required
    .filter((key) => !Object.hasOwn(properties, key))
    .map((key) => `${memberCode(script, "_v", key)}!==void 0`);
  const count = (): string => `${script.support("keysOf")}(_v).length`;
  const sizes =
    minProperties === undefined && maxProperties === undefined
      ? []
      : [compare(count(), ">=", minProperties), compare(count(), "<=", maxProperties)];
  const declaration = named.some((code) => code.startsWith("x=")) ? `let x${UNTYPED};` : "";
  return declaration + named.join("") + demand(all([...unnamed, ...sizes])) + keyLoop(validators, schema);
}

function keyLoop(
  validators: Validators,
  { properties = {}, patternProperties = {}, additionalProperties = true, propertyNames = true }: SchemaObject,
): string {
  const { script } = validators;
  const valid = (inner: JsonSchema): string => validCode(validators, inner, "_v[k]", "_d+1");
  const patterns = Object.entries(patternProperties).map(([pattern, inner]) => ({
    matches: matchCode(script, pattern, "k"),
    valid: valid(inner),
  }));
  const others = valid(additionalProperties);
  const condition = all([
    validCode(validators, propertyNames, "k", "_d+1"),
    ...patterns.map((one) => any([not(one.matches), one.valid])),
    others === "true"
      ? others
      : any([amongCode(script, Object.keys(properties), "k"), ...patterns.map(({ matches }) => matches), others]),
  ]);
  if (condition === "true") return "";
  return `let k${UNTYPED};for(k in _v)if(!(${condition})&&_v[k]!==void 0&&${standard("Object.hasOwn")}(_v,k))return false;`;
}

/** A `switch` on the key whose literals tell the object branches apart, so that only one is tried. */
function taggedCode(
  validators: Validators,
  branches: readonly JsonSchema[],
  value: string,
  depth: string,
): string | undefined {
  const { script, root } = validators;
  const tagging = taggingOf(root, branches);
  if (!tagging) return undefined;
  const cases = tagging.members.map(
    ({ branch, tags }) =>
      `${tags.map((tag) => `case ${printLiteral(tag)}:`).join("")}return ${validCode(validators, branch, "_v", "_d")};`,
  );
  const dispatch = script.define(`switch(${memberCode(script, "_v", tagging.key)}){${cases.join("")}}return false`);
  const nulls = tagging.nulls.map((branch) => validCode(validators, branch, value, depth));
  return any([...nulls, all([typeCode("object", value), `${dispatch}(${value},${depth})`])]);
}
