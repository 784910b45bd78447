import type { Json, SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import type { Property } from "../model/index.js";
import type { Plan, Shape } from "./plan.js";
import type { Script } from "./script.js";
import type { Validators } from "./validator.js";

/** What the code of one direction is made from. */
export interface Direction {
  readonly validators: Validators;
  schemaOf(plan: Plan): SchemaObject;
  defaultOf(property: Property): Json | undefined;
}

/** A union of one is only a name for its member. */
export function unwrapped(plan: Plan): Plan {
  return plan.shape.kind === "union" && plan.shape.members.length === 1 ? unwrapped(plan.shape.members[0]!) : plan;
}

export function mapElements(
  shape: Shape & { kind: "list" },
  list: string,
  convert: (plan: Plan, value: string) => string,
): string {
  if (![...shape.leading, shape.rest].some((plan) => plan?.converts)) return list;
  const leading = shape.leading.map((plan, i) => `_i===${i}?${convert(plan, "e")}:`).join("");
  return `${list}.map((e${UNTYPED},_i${UNTYPED})=>${leading}${shape.rest ? convert(shape.rest, "e") : "e"})`;
}

export function copyOthers(
  script: Script,
  reserved: ReadonlySet<string>,
  object: string,
  item: string,
  source = "_v",
): string {
  const names = script.constant(`${script.support("toSet")}(${printLiteral([...reserved])})`);
  return `for(const k of ${script.support("keysOf")}(${source}))if(!${names}.has(k))${script.support("setOwn")}(${object},k,${item});`;
}
