import { literalsOf } from "../../runtime/codec/general/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import {
  convertItemsCode,
  copyOthers,
  distinctKeysCode,
  eachCode,
  indexedCode,
  partCode,
  unwrapped,
  type ConverterOf,
  type Direction,
} from "./direction.js";
import { isCode, kindCode } from "./memory.js";
import { keepsKeys, skippedKeys, untagged, type ObjectShape, type Plan, type Shape, type UnionShape } from "./plan.js";
import { all, assignCode, guardDepth, memberCode, onceCode, standard, type Script } from "./script.js";
import { switchCode } from "./tagged.js";
import { validCode } from "./validator.js";

/** The function that gives a value's wire form. The result is checked afterwards, so only what is converted is checked here. */
export function encoderOf(direction: Direction, outer: Plan): string | undefined {
  if (!outer.converts) return undefined;
  const plan = unwrapped(outer);
  const { shape } = plan;
  const { script } = direction.validators;
  return script.defer(plan, () => {
    const kind = shape.kind === "own" ? "true" : kindCode(script, shape, "_v");
    const refusal = kind === "true" ? "" : `if(!(${kind}))return ${wrongKind(script, shape)};`;
    return (shape.kind === "builtin" ? "" : guardDepth(script)) + refusal + encodeBody(direction, shape);
  });
}

export function encodeCode(direction: Direction, plan: Plan, value: string): string {
  const encoder = encoderOf(direction, plan);
  return encoder ? `${encoder}(${value},_d)` : value;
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
  const inner: ConverterOf = (plan) => encoderOf(direction, plan);
  const items = `${standard("Array.from")}(_v)`;
  switch (shape.kind) {
    case "plain":
      return "return _v";
    case "builtin":
      return `return ${builtinCode(script, shape)}`;
    case "list": {
      const reused = (converter: string | undefined): string | undefined =>
        converter && shape.isUnique ? `${script.support("reusing")}(${converter})` : converter;
      return `return ${convertItemsCode(script, shape.isSet ? items : "_v", shape, (plan) => reused(inner(plan)))}`;
    }
    case "map": {
      if (shape.keys !== "pairs") {
        const keys = eachCode(script, `${standard("Array.from")}(_v.keys())`, [inner(shape.key)]);
        const entry = `(v${UNTYPED},i${UNTYPED})=>[n[i],${partCode(script, inner(shape.value), '""+n[i]', "v")}]`;
        // Two converted keys may be written alike, and one would be lost.
        const checked = shape.key.converts ? `${script.support("distinct")}(${keys},_d)` : keys;
        return `const n${UNTYPED}=${checked};return ${standard("Object.fromEntries")}(${standard("Array.from")}(_v.values(),${entry}))`;
      }
      const pair = eachCode(script, "_v", [inner(shape.key), inner(shape.value)]);
      const pairs = eachCode(script, items, [pair === "_v" ? undefined : script.define(`return ${pair}`)]);
      if (!shape.hasScalarKeys) return `return ${pairs}`;
      return `const l${UNTYPED}=${pairs};${distinctKeysCode(script, undefined)};return l`;
    }
    case "own": {
      const written = encodeCode(direction, shape.wire, `${script.support("convertOwn")}(${shape.index},"encode",_v)`);
      // Telling a union's member encodes it, so each level of a recursive one would double the work.
      return `return ${shape.wire.converts ? onceCode(script, `${script.define(`return ${written}`)}(_v,_d)`, "_v", "_d") : written}`;
    }
    case "union": {
      const members = inOrderOfTrial(shape);
      const tries = members.map(
        (member) =>
          `if(${selectionCode(direction, member, shape.members)})return ${encodeCode(direction, member, "_v")};`,
      );
      const byTag = shape.tagged
        ? switchCode(script, shape.tagged, (member) => encodeCode(direction, member, "_v"))
        : "";
      return `${tries.join("")}${byTag}return ${script.support("inconvertible")}(_v,"must be one of its union's members")`;
    }
    case "object":
      return encodeObject(direction, shape);
  }
}

function builtinCode(script: Script, { name, isDay }: Shape & { kind: "builtin" }): string {
  switch (name) {
    case "Date":
      return `${script.support("encodeDate")}(_v,${isDay === true})`;
    case "URL":
      return `${script.support("encodeUrl")}(_v)`;
    case "RegExp":
      return `${script.support("encodeRegExp")}(_v)`;
    case "bigint":
      return '""+_v';
    case "Uint8Array":
    case "Buffer":
      return `${script.support("encodeBytes")}(_v)`;
  }
}

/** The members with no tag. A Set, a Map, a Date or a user's class would pass for an object, so those are tried first. */
export function inOrderOfTrial(union: UnionShape): Plan[] {
  const rank = ({ shape }: Plan): number => (shape.kind === "own" ? 0 : className(shape) ? 1 : 2);
  return untagged(union).sort((a, b) => rank(a) - rank(b));
}

/** Tells a member by its kind or its tag where that is enough, which keeps encoding linear and its issues precise. */
export function selectionCode(direction: Direction, member: Plan, members: readonly Plan[]): string {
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
      return `if(${member}!==void 0)${assignCode(script, "o", key, partCode(script, encoderOf(direction, plan), printLiteral(key), member))}`;
    });
  if (isCopy) {
    // A spread leaves out the getters of a class.
    const getters = shape.fields
      .filter(({ plan }) => !plan.converts)
      .map(({ key }) => {
        const [copied, member] = [memberCode(script, "o", key), memberCode(script, "_v", key)];
        return `if(${copied}===void 0&&${member}!==void 0)${assignCode(script, "o", key, member)}`;
      });
    return `const o${UNTYPED}={..._v};${getters.join("")}${fields.join("")}return o`;
  }
  const keys = shape.fields.map(({ key }) => key);
  const names = [...shape.fields, ...shape.flattened, ...shape.skipped].map(({ property }) => property.name);
  const hidden = shape.skipped.map(({ key }) => key);
  const others = copyOthers(
    script,
    new Set([...keys, ...names, ...skippedKeys(shape)]),
    "o",
    indexedCode(direction, shape, (plan) => encoderOf(direction, plan)),
  );
  const flattened = shape.flattened.map(({ property, plan }) => {
    const member = memberCode(script, "_v", property.name);
    const inner = unwrapped(plan).shape;
    const declared = inner.kind === "object" && !plan.converts ? inner.fields.map(({ key }) => key) : [];
    const written = plan.converts
      ? encodeCode(direction, plan, member)
      : `${script.support("copy")}(${member},${printLiteral(declared)})`;
    return `if(${member}){const w${UNTYPED}=${written};${copyOthers(script, new Set([...keys, ...hidden]), "o", "w[k]", "w")}}`;
  });
  return `const o${UNTYPED}={};${fields.join("")}${others}${flattened.join("")}return o`;
}
