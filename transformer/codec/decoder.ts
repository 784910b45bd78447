import { literalsOf, variantsOf } from "../../runtime/codec/index.js";
import { getOwn, type SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import type { BuiltinName, Property } from "../model/index.js";
import { copyOthers, mapElements, unwrapped, type Direction } from "./direction.js";
import { keepsKeys, wireFields, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { any, assignCode, memberCode, type Script } from "./script.js";
import { validCode, type Validators } from "./validator.js";

const DECODERS = {
  Date: "decodeDate",
  URL: "toUrl",
  RegExp: "toRegExp",
  bigint: "toBigInt",
  Uint8Array: "toBytes",
} as const satisfies Record<BuiltinName, Parameters<Script["support"]>[0]>;

/** An expression for the decoded form of `value`, which is known to be valid. */
export function decodeCode(direction: Direction, outer: Plan, value: string, depth: string): string {
  if (!outer.converts) return value;
  const plan = unwrapped(outer);
  const { script } = direction.validators;
  if (plan.shape.kind === "builtin") return `${script.support(DECODERS[plan.shape.name])}(${value})`;
  return `${script.defer(plan, () => decodeBody(direction, plan.shape))}(${value},${depth})`;
}

function decodeBody(direction: Direction, shape: Shape): string {
  const { script } = direction.validators;
  const inner = (plan: Plan, value: string): string => decodeCode(direction, plan, value, "_d+1");
  switch (shape.kind) {
    case "list":
      return `return ${shape.isSet ? script.support("toSet") : ""}(${mapElements(shape, "_v", inner)})`;
    case "map": {
      const pairs =
        shape.keys === "pairs"
          ? `_v.map((p${UNTYPED})=>[${inner(shape.key, "p[0]")},${inner(shape.value, "p[1]")}])`
          : `${script.support("keysOf")}(_v).map((k${UNTYPED})=>[${shape.keys === "number" ? "+k" : "k"},${inner(shape.value, "_v[k]")}])`;
      return `return ${script.support("toMap")}(${pairs})`;
    }
    case "union":
      return selectMember(direction, shape.members, (member) => decodeCode(direction, member, "_v", "_d"));
    case "object":
      return decodeObject(direction, shape);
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
    ...shape.skipped.map(({ key }) => key),
    ...[...holder.shape.fields, ...holder.shape.flattened, ...holder.shape.skipped].map(
      ({ property }) => property.name,
    ),
  ]);
  const item = holder.shape.rest ? decodeCode(direction, holder.shape.rest, "_v[k]", "_d+1") : "_v[k]";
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
    const sources = [key, ...aliases].map((spelling) => memberCode(script, "_v", spelling));
    if (required && sources.length === 1) return assign(decodeCode(direction, plan, sources[0]!, "_d+1"));
    const fallback = decodedDefault(property, plan);
    const given = sources.map(
      (source) => `if(${source}!==void 0)${assign(decodeCode(direction, plan, source, "_d+1"))}`,
    );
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
