import { literalsOf, variantsOf } from "../../runtime/codec/general/index.js";
import { getOwn, type SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import type { Property } from "../model/index.js";
import {
  convertItemsCode,
  copyOthers,
  distinctKeysCode,
  eachCode,
  indexedCode,
  takesKeyCode,
  partCode,
  unwrapped,
  type ConverterOf,
  type Direction,
} from "./direction.js";
import type { Validators } from "./document.js";
import { encoderOf } from "./encoder.js";
import { keepsKeys, skippedKeys, untagged, wireFields, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { all, any, assignCode, functionOf, guardDepth, memberCode, not, standard } from "./script.js";
import { switchCode } from "./tagged.js";
import { validCode } from "./validator.js";

const DECODERS = { Date: "decodeDate", URL: "decodeUrl", Uint8Array: "decodeBytes", Buffer: "decodeBuffer" } as const;

/** The function that decodes a value which is known to be valid; `undefined` if it is its own decoded form. */
export function decoderOf(direction: Direction, outer: Plan): string | undefined {
  if (!outer.converts) return undefined;
  const plan = unwrapped(outer);
  const { script } = direction.validators;
  if (plan.shape.kind !== "builtin") return script.defer(plan, () => decodeBody(direction, plan));
  const { name } = plan.shape;
  if (name !== "RegExp" && name !== "bigint") return script.support(DECODERS[name]);
  return script.define(`return ${standard(name === "RegExp" ? "RegExp" : "BigInt")}(_v)`);
}

function decodeCode(direction: Direction, plan: Plan, value: string, depth = "_d"): string {
  const decoder = decoderOf(direction, plan);
  return decoder ? `${decoder}(${value},${depth})` : value;
}

function decodeBody(direction: Direction, plan: Plan): string {
  const { shape } = plan;
  const { script } = direction.validators;
  const inner: ConverterOf = (one) => decoderOf(direction, one);
  const twin = direction.twinOf?.(plan);
  const encoderOfPart = (part: (shape: Shape) => Plan | undefined): string | undefined => {
    const written = twin && part(twin.plan.shape);
    return written && encoderOf(twin.direction, written);
  };
  switch (shape.kind) {
    case "list": {
      const items = convertItemsCode(script, "_v", shape, inner);
      const isTuple = shape.leading.length + shape.trailing.length > 0;
      const encoder = encoderOfPart((one) => (one.kind === "list" && !isTuple ? one.rest : undefined));
      const checked =
        shape.isUnique && items !== "_v" ? `${script.support("distinct")}(${items},_d,${encoder ?? "void 0"})` : items;
      return `return ${shape.isSet ? `new ${standard("Set")}(${checked})` : checked}`;
    }
    case "map": {
      const toMap = (pairs: string): string => `return new ${standard("Map")}(${pairs})`;
      const keyEncoder = encoderOfPart((one) => (one.kind === "map" ? one.key : undefined));
      if (shape.keys === "pairs") {
        const pair = eachCode(script, "_v", [inner(shape.key), inner(shape.value)]);
        const pairs = eachCode(script, "_v", [pair === "_v" ? undefined : script.define(`return ${pair}`)]);
        // Two objects are two keys, even if they look alike.
        const check = shape.hasScalarKeys
          ? distinctKeysCode(script, keyEncoder)
          : `if(new ${standard("Map")}(l).size<l.length)${script.support("inconvertible")}(_v,"must not have a key twice")`;
        return `const l${UNTYPED}=${pairs};${check};${toMap("l")}`;
      }
      const text = partCode(script, shape.keys === "number" ? script.support("decodeNumberKey") : undefined, "k", "k");
      const entry = `(k${UNTYPED})=>[${partCode(script, inner(shape.key), "k", text)},${partCode(script, inner(shape.value), "k", "_v[k]")}]`;
      const pairs = `const n${UNTYPED}=${script.support("keysOf")}(_v),l${UNTYPED}=n.map(${entry});`;
      const mayCollide = shape.keys === "number" || shape.key.converts;
      return pairs + (mayCollide ? `${distinctKeysCode(script, keyEncoder, "n")};` : "") + toMap("l");
    }
    case "own":
      return `return ${script.support("convertOwn")}(${shape.index},"decode",${decodeCode(direction, shape.wire, "_v")})`;
    case "union": {
      const convert = (member: Plan): string => decodeCode(direction, member, "_v");
      return (
        (shape.tagged ? switchCode(script, shape.tagged, convert) : "") +
        (shape.isAmbiguous ? tryMembers(direction, untagged(shape)) : selectMember(direction, untagged(shape), convert))
      );
    }
    case "object":
      // A default may hold its own type.
      return guardDepth(script) + decodeObject(direction, shape);
    default:
      return "return _v";
  }
}

function tryMembers(direction: Direction, members: readonly Plan[]): string {
  const { validators } = direction;
  const pairs = members.map((member) => {
    const fits = functionOf(validators.script, validCode(validators, direction.schemaOf(member), "_v", "_d"));
    return `[${fits},${decoderOf(direction, member) ?? ""}]`;
  });
  return `return ${validators.script.support("firstOf")}(_v,_d,${pairs})`;
}

/** Tries the members in order. The value is valid, so the last needs no test. */
function selectMember(direction: Direction, members: readonly Plan[], convert: (member: Plan) => string): string {
  const { validators } = direction;
  const tested = members.slice(0, members.findLastIndex(({ converts }) => converts) + 1);
  const statements = tested.map((member) => {
    const rivals = members.filter((other) => other !== member).map((other) => direction.schemaOf(other));
    const test =
      member === members.at(-1) ? "true" : distinguishingCode(validators, direction.schemaOf(member), rivals);
    return test === "true" ? `return ${convert(member)}` : `if(${test})return ${convert(member)};`;
  });
  return statements.join("") + (statements.at(-1)?.startsWith("return") ? "" : "return _v");
}

/** The least that tells a valid value of `schema` from one of its rivals: its type, its tag, or failing that all of it. */
function distinguishingCode(validators: Validators, schema: SchemaObject, rivals: readonly SchemaObject[]): string {
  const { root } = validators;
  const [own, ...more] = variantsOf(root, schema);
  const kindOf = ({ type }: SchemaObject): unknown =>
    type === "integer" ? "number" : typeof type === "string" ? type.replace("File", "Blob") : undefined;
  const alike = rivals
    .flatMap((rival) => variantsOf(root, rival))
    .filter((rival) => (kindOf(rival) ?? kindOf(own ?? {})) === kindOf(own ?? {}));
  let least = schema;
  if (own && more.length === 0 && kindOf(own)) {
    const tagsOf = (variant: SchemaObject, key: string) =>
      variant.required?.includes(key) ? literalsOf(root, getOwn(variant.properties ?? {}, key) ?? true) : undefined;
    const isTag = (key: string): boolean => {
      const values = tagsOf(own, key);
      return (
        values !== undefined && alike.every((rival) => tagsOf(rival, key)?.every((value) => !values.includes(value)))
      );
    };
    const tag = own.required?.find(isTag);
    if (alike.length === 0) least = { type: own.type };
    else if (tag !== undefined)
      least = { type: "object", required: [tag], properties: { [tag]: { enum: tagsOf(own, tag) } } };
  }
  return validCode(validators, least, "_v", "_d");
}

function decodeObject(direction: Direction, shape: ObjectShape): string {
  if (keepsKeys(shape)) {
    const changed = shape.fields.filter(
      ({ plan, property }) => plan.converts || direction.defaultOf(property) !== undefined,
    );
    return `const o${UNTYPED}={..._v};${assignFields(direction, { ...shape, fields: changed }, "o")}return o`;
  }
  return `const o${UNTYPED}={};${assignFields(direction, shape, "o")}${assignOthers(direction, shape)}return o`;
}

/** Gives each key that is no field's to the first object whose index signatures take it. */
function assignOthers(direction: Direction, shape: ObjectShape): string {
  const holders = restHolders(shape, "o");
  if (shape.isClosed && holders.length === 0) return "";
  const copyTo = ({ shape: own, object }: Holder, when: string): string => {
    // Unknown keys are kept, but never under a name that the type gives a meaning.
    const reserved = new Set([
      ...wireFields(shape).flatMap(({ key, aliases }) => [key, ...aliases]),
      ...skippedKeys(shape),
      ...[...own.fields, ...own.flattened, ...own.skipped].map(({ property }) => property.name),
    ]);
    const item = indexedCode(direction, own, (plan) => decoderOf(direction, plan));
    return when === "false" ? "" : copyOthers(direction.validators.script, reserved, object, item, "_v", when);
  };
  // A record holds no key outside its key types, so those go to an object that has fields.
  const keeper = holders.find((one) => one.shape === shape || one.shape.fields.length > 0) ?? { shape, object: "o" };
  if (holders.every((one) => one === keeper)) return copyTo(keeper, "true");
  const takes = holders.map((one) => any(one.shape.indexes.map((index) => takesKeyCode(direction, index))));
  const copies = holders.map((one, i) => copyTo(one, all([takes[i]!, not(any(takes.slice(0, i)))])));
  return copies.join("") + copyTo(keeper, not(any(takes)));
}

interface Holder {
  readonly shape: ObjectShape;
  /** The code for the decoded object. */
  readonly object: string;
}

/** The objects that have an index signature: this one, and the flattened ones. */
function restHolders(shape: ObjectShape, object: string): Holder[] {
  const inner = shape.flattened.flatMap(({ property, plan }) =>
    restHolders(plan.shape as ObjectShape, `${object}[${printLiteral(property.name)}]`),
  );
  return shape.rest ? [{ shape, object }, ...inner] : inner;
}

function assignFields(direction: Direction, shape: ObjectShape, object: string): string {
  const { script } = direction.validators;
  const decodedDefault = (property: Property, plan: Plan | undefined): string | undefined => {
    const value = direction.defaultOf(property);
    return value === undefined || !plan ? undefined : decodeCode(direction, plan, printLiteral(value), "_d+1");
  };
  const fields = shape.fields.map(({ key, aliases, property, plan, required }) => {
    const assign = (value: string): string => assignCode(script, object, property.name, value);
    const source = (spelling: string): string => memberCode(script, "_v", spelling);
    const decoded = (spelling: string): string =>
      assign(partCode(script, decoderOf(direction, plan), printLiteral(spelling), source(spelling)));
    if (required && aliases.length === 0) return decoded(key);
    const fallback = decodedDefault(property, plan);
    const given = [key, ...aliases].map((spelling) => `if(${source(spelling)}!==void 0)${decoded(spelling)}`);
    return [...given, ...(fallback === undefined ? [] : [assign(fallback)])].join("else ");
  });
  const skipped = shape.skipped.map(({ property, plan }) => {
    const value = decodedDefault(property, plan);
    return value === undefined ? "" : assignCode(script, object, property.name, value);
  });
  const flattened = shape.flattened.map(({ property, plan }) => {
    const inner = plan.shape as ObjectShape;
    const code =
      assignCode(script, object, property.name, "{}") +
      assignFields(direction, inner, memberCode(script, object, property.name));
    if (!property.optional || restHolders(inner, "").length > 0) return code;
    const given = wireFields(inner).flatMap(({ key, aliases }) =>
      [key, ...aliases].map((spelling) => `${memberCode(script, "_v", spelling)}!==void 0`),
    );
    return `if(${any(given)}){${code}}`;
  });
  return [...fields, ...skipped, ...flattened].join("");
}
