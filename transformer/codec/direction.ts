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

/** Converts the items of a list. One with items after its rest is `_v` itself. */
export function convertItemsCode(
  script: Script,
  list: string,
  shape: Shape & { kind: "list" },
  converterOf: ConverterOf,
): string {
  const { leading, rest, trailing } = shape;
  if (trailing.length === 0) return eachCode(script, list, [...leading.map(converterOf), rest && converterOf(rest)]);
  const item = byPlaceCode(shape, (plan) => partCode(script, converterOf(plan), "i", "x"));
  return `_v.map((x${UNTYPED},i${UNTYPED})=>${item})`;
}

/** A tuple that has a rest. */
interface Tuple<Item> {
  readonly leading: readonly Item[];
  readonly rest?: Item;
  readonly trailing: readonly Item[];
}

/** An expression that is what `codeOf` gives for the item at `i` of `_v`. */
export function byPlaceCode<Item>({ leading, rest, trailing }: Tuple<Item>, codeOf: (item: Item) => string): string {
  const fixed = [
    ...leading.map((item, i) => `i===${i}?${codeOf(item)}:`),
    ...trailing.map((item, i) => `i===_v.length-${trailing.length - i}?${codeOf(item)}:`),
  ];
  return `(${fixed.join("")}${codeOf(rest!)})`;
}

/** Walks the items of `_v` with the report `_d`. */
export function walkTupleCode<Item>(
  script: Script,
  tuple: Tuple<Item>,
  walkOf: (item: Item) => string | undefined,
): string {
  const walk = byPlaceCode(tuple, (item) => walkOf(item) ?? "void 0");
  return `for(let i=0;i<_v.length;i++)${script.support("within")}(i,${walk},_v[i],_d);`;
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
