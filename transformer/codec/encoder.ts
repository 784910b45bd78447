import { literalsOf } from "../../runtime/codec/index.js";
import { UNTYPED } from "../emit/index.js";
import { copyOthers, mapElements, unwrapped, type Direction } from "./direction.js";
import { isCode, kindCode } from "./memory.js";
import { keepsKeys, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { all, assignCode, guardDepth, memberCode, type Script } from "./script.js";
import { validCode } from "./validator.js";

/** An expression for the wire form of `value`. The result is checked afterwards, so only what is converted is checked here. */
export function encodeCode(direction: Direction, outer: Plan, value: string, depth: string): string {
  if (!outer.converts) return value;
  const plan = unwrapped(outer);
  const { script } = direction.validators;
  const encoder = script.defer(plan, () => {
    const kind = kindCode(script, plan.shape, "_v");
    const refusal = kind === "true" ? "" : `if(!(${kind}))return ${wrongKind(script, plan.shape)};`;
    return (plan.shape.kind === "builtin" ? "" : guardDepth(script)) + refusal + encodeBody(direction, plan.shape);
  });
  return `${encoder}(${value},${depth})`;
}

function className(shape: Shape): string | undefined {
  return shape.kind === "builtin"
    ? shape.name
    : shape.kind === "map"
      ? "Map"
      : shape.kind === "list" && shape.isSet
        ? "Set"
        : undefined;
}

/** A string in place of a Date would pass the schema, and so is refused here. The schema reports the rest better. */
function wrongKind(script: Script, shape: Shape): string {
  const name = className(shape);
  if (name) return `${script.support("inconvertible")}(_v,"must be a ${name === "Date" ? "valid Date" : name}")`;
  return shape.kind === "object" && !shape.fields.some(({ required }) => required)
    ? `${script.support("inconvertible")}(_v,"must be a plain object")`
    : "_v";
}

function encodeBody(direction: Direction, shape: Shape): string {
  const { script } = direction.validators;
  const inner = (plan: Plan, value: string): string => encodeCode(direction, plan, value, "_d+1");
  switch (shape.kind) {
    case "plain":
      return "return _v";
    case "builtin":
      return `return ${builtinCode(script, shape)}`;
    case "list":
      return `return ${mapElements(shape, shape.isSet ? `${script.support("toArray")}(_v)` : "_v", inner)}`;
    case "map": {
      const pairs = `${script.support("toArray")}(_v,(p${UNTYPED})=>[${inner(shape.key, "p[0]")},${inner(shape.value, "p[1]")}])`;
      return `return ${shape.keys === "pairs" ? pairs : `${script.support("fromEntries")}(${pairs})`}`;
    }
    case "union": {
      // A Set, Map or Date would pass for an object, so those are tried first.
      const members = shape.members.toSorted(
        (a, b) => Number(className(b.shape) !== undefined) - Number(className(a.shape) !== undefined),
      );
      const tries = members.map(
        (member) =>
          `if(${selectionCode(direction, member, shape.members)})return ${encodeCode(direction, member, "_v", "_d")};`,
      );
      return `${tries.join("")}return ${script.support("inconvertible")}(_v,"must be one of its union's members")`;
    }
    case "object":
      return encodeObject(direction, shape);
  }
}

function builtinCode(script: Script, { name, isDay }: Shape & { kind: "builtin" }): string {
  switch (name) {
    case "Date":
      return isDay ? "_v.toISOString().slice(0,-14)" : "_v.toISOString()";
    case "URL":
      return "_v.href";
    case "RegExp":
      return `${script.support("sourceOf")}(_v)`;
    case "bigint":
      return '""+_v';
    case "Uint8Array":
      return `${script.support("toBase64")}(_v)`;
  }
}

/** Tells a member by its kind or its tag where that is enough, which keeps encoding linear and its issues precise. */
function selectionCode(direction: Direction, member: Plan, members: readonly Plan[]): string {
  const { validators } = direction;
  const { shape } = member;
  const rivals = members.filter(
    (other) => other !== member && other.shape.kind === shape.kind && className(other.shape) === className(shape),
  );
  const kind = kindCode(validators.script, shape, "_v");
  if (shape.kind !== "plain" && rivals.length === 0) return kind;

  const tagsOf = ({ shape: other }: Plan, name: string): unknown[] | undefined => {
    const field =
      other.kind === "object"
        ? other.fields.find(({ property }) => property.name === name && !property.optional)
        : undefined;
    return field && !field.plan.converts ? literalsOf(validators.root, direction.schemaOf(field.plan)) : undefined;
  };
  for (const { property } of shape.kind === "object" ? shape.fields : []) {
    const tags = tagsOf(member, property.name);
    if (!tags || !rivals.every((rival) => tagsOf(rival, property.name)?.every((tag) => !tags.includes(tag)))) continue;
    return all([kind, validCode(validators, { enum: tags }, memberCode(validators.script, "_v", property.name), "_d")]);
  }
  return isCode(direction, member, "_v", "_d");
}

function encodeObject(direction: Direction, shape: ObjectShape): string {
  const { script } = direction.validators;
  const isCopy = keepsKeys(shape);
  const fields = shape.fields
    .filter(({ plan }) => plan.converts || !isCopy)
    .map(({ property, key, plan }) => {
      const member = memberCode(script, "_v", property.name);
      return `if(${member}!==void 0)${assignCode(script, "o", key, encodeCode(direction, plan, member, "_d+1"))}`;
    });
  if (isCopy) return `const o${UNTYPED}=${script.support("copy")}(_v);${fields.join("")}return o`;
  const keys = shape.fields.map(({ key }) => key);
  const names = [...shape.fields, ...shape.flattened, ...shape.skipped].map(({ property }) => property.name);
  const others = copyOthers(
    script,
    new Set([...keys, ...names]),
    "o",
    shape.rest ? encodeCode(direction, shape.rest, "_v[k]", "_d+1") : "_v[k]",
  );
  const flattened = shape.flattened.map(({ property, plan }) => {
    const member = memberCode(script, "_v", property.name);
    return `if(${member}){const w${UNTYPED}=${encodeCode(direction, plan, member, "_d+1")};${copyOthers(script, new Set(keys), "o", "w[k]", "w")}}`;
  });
  return `const o${UNTYPED}={};${fields.join("")}${others}${flattened.join("")}return o`;
}
