import { literalsOf, variantsOf } from "../../runtime/codec/index.js";
import { getOwn, type SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import type { Property } from "../model/index.js";
import {
  copyOthers,
  distinctKeysCode,
  eachCode,
  indexedCode,
  itemConverters,
  partCode,
  unwrapped,
  type ConverterOf,
  type Direction,
} from "./direction.js";
import { encoderOf } from "./encoder.js";
import { keepsKeys, skippedKeys, wireFields, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { any, assignCode, guardDepth, memberCode, standard } from "./script.js";
import { validCode, type Validators } from "./validator.js";

const DECODERS = { Date: "decodeDate", URL: "decodeUrl", Uint8Array: "decodeBytes" } as const;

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
      const items = eachCode(script, "_v", itemConverters(shape, inner));
      const encoder = encoderOfPart((one) => (one.kind === "list" && one.leading.length === 0 ? one.rest : undefined));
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
    case "union":
      return selectMember(direction, shape.members, (member) => decodeCode(direction, member, "_v"));
    case "object":
      // A default may hold its own type.
      return guardDepth(script) + decodeObject(direction, shape);
    default:
      return "return _v";
  }
}

/** Tries the members in order, or by their tag. The value is valid, so the last needs no test. */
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
    type === "integer" ? "number" : typeof type === "string" ? type : undefined;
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
  const { script } = direction.validators;
  if (keepsKeys(shape)) {
    const changed = shape.fields.filter(
      ({ plan, property }) => plan.converts || direction.defaultOf(property) !== undefined,
    );
    return `const o${UNTYPED}=${script.support("copy")}(_v);${assignFields(direction, { ...shape, fields: changed }, "o")}return o`;
  }
  // Unknown keys are kept, but never under a name that the type gives a meaning.
  const holder = restHolder(shape, "o") ?? { shape, object: "o" };
  const reserved = new Set([
    ...wireFields(shape).flatMap(({ key, aliases }) => [key, ...aliases]),
    ...skippedKeys(shape),
    ...[...holder.shape.fields, ...holder.shape.flattened, ...holder.shape.skipped].map(
      ({ property }) => property.name,
    ),
  ]);
  const item = indexedCode(direction, holder.shape, (plan) => decoderOf(direction, plan));
  const rest = shape.isClosed && !holder.shape.rest ? "" : copyOthers(script, reserved, holder.object, item);
  return `const o${UNTYPED}={};${assignFields(direction, shape, "o")}${rest}return o`;
}

/** The object that an index signature gives the remaining keys to: this one, or a flattened one. */
function restHolder(shape: ObjectShape, object: string): { shape: ObjectShape; object: string } | undefined {
  if (shape.rest) return { shape, object };
  const inner = shape.flattened.map(({ property, plan }) =>
    restHolder(plan.shape as ObjectShape, `${object}[${printLiteral(property.name)}]`),
  );
  return inner.find(Boolean);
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
    if (!property.optional || restHolder(inner, "")) return code;
    const given = wireFields(inner).flatMap(({ key, aliases }) =>
      [key, ...aliases].map((spelling) => `${memberCode(script, "_v", spelling)}!==void 0`),
    );
    return `if(${any(given)}){${code}}`;
  });
  return [...fields, ...skipped, ...flattened].join("");
}
