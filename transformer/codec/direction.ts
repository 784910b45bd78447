import type { Json, SchemaObject } from "../../runtime/core/index.js";
import { UNTYPED } from "../emit/index.js";
import type { Property } from "../model/index.js";
import { setCode } from "./conditions.js";
import type { Validators } from "./document.js";
import type { ObjectShape, Plan, Shape } from "./plan.js";
import { all, any, type Script } from "./script.js";
import { validCode } from "./validator.js";

/** What the code of one direction is made from. */
export interface Direction {
  readonly validators: Validators;
  schemaOf(plan: Plan): SchemaObject;
  defaultOf(property: Property): Json | undefined;
  /** For decoding: the direction of encoding, and its plan for the same type. */
  twinOf?(plan: Plan): { readonly direction: Direction; readonly plan: Plan } | undefined;
}

/** A union of one is only a name for its member. */
export function unwrapped(plan: Plan): Plan {
  return plan.shape.kind === "union" && plan.shape.members.length === 1 ? unwrapped(plan.shape.members[0]!) : plan;
}

/** The function that converts values of a plan in one direction; `undefined` if they stay as they are. */
export type ConverterOf = (plan: Plan) => string | undefined;

/** Converts a part of `_v`, under its key on the wire. */
export function partCode(script: Script, converter: string | undefined, key: string, value: string): string {
  return converter ? `${script.support("at")}(${key},${converter},${value},_d)` : value;
}

/** `converters` has one for each leading item, and one for the rest. */
export function eachCode(script: Script, list: string, converters: readonly (string | undefined)[]): string {
  if (!converters.some(Boolean)) return list;
  return `${script.support("each")}(${list},_d,${converters.map((converter) => converter ?? "void 0")})`;
}

export function itemConverters(
  { leading, rest }: Shape & { kind: "list" },
  converterOf: ConverterOf,
): (string | undefined)[] {
  return [...leading.map(converterOf), rest && converterOf(rest)];
}

/** Whether the key `k` falls under an index signature. */
export function takesKeyCode({ validators }: Direction, { keys }: ObjectShape["indexes"][number]): string {
  return keys ? any(keys.map((schema) => validCode(validators, schema, "k", "_d"))) : "true";
}

/** `_v[k]`, converted as the first index signature that takes `k` says. */
export function indexedCode(direction: Direction, shape: ObjectShape, converterOf: ConverterOf): string {
  if (!shape.rest?.converts) return "_v[k]";
  return shape.indexes.reduceRight((otherwise, index) => {
    const converted = partCode(direction.validators.script, converterOf(index.plan), "k", "_v[k]");
    return index.keys ? `(${takesKeyCode(direction, index)}?${converted}:${otherwise})` : converted;
  }, "_v[k]");
}

export function copyOthers(
  script: Script,
  reserved: ReadonlySet<string>,
  object: string,
  item: string,
  source = "_v",
  when = "true",
): string {
  const names = setCode(script, [...reserved]);
  return `for(const k of ${script.support("keysOf")}(${source}))if(${all([`!${names}.has(k)`, when])})${script.support("setOwn")}(${object},k,${item});`;
}

/** Refuses a list `l` of a Map's entries if two have the same key. */
export function distinctKeysCode(script: Script, encoder: string | undefined, wireKeys?: string): string {
  return `${script.support("distinct")}(l.map((p${UNTYPED})=>p[0]),_d,${encoder ?? "void 0"}${wireKeys ? `,${wireKeys}` : ""})`;
}
