import type { JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { take } from "../runtime/dialects/toolkit/index.js";
import { cached } from "../support/index.js";
import { isEmpty, NO_NOTE } from "./comment.js";
import { mentioned } from "./mentions.js";
import { pascalCase, singular } from "./names.js";
import { typeOf } from "./type-of.js";
import { isPlainStyle, member, named, unionOf, type Typed, type Writer } from "./writer.js";

/** A pattern that only asks for a prefix, as a template type can. */
const PREFIX = /^\^((?:[\w@/:#-]|\\[$.])+)(?:\.\*\$?)?$/;

/** Takes the rules for other keys out of `rest`. Gives their index signatures, as an object type of its own. */
export function takeIndex(
  writer: Writer,
  rest: SchemaObject,
  name: string,
  properties: ReadonlyMap<string, Typed>,
  hasParts: boolean,
): string | undefined {
  const { patternProperties, additionalProperties } = rest;
  const wish = singular(name).replace(/Item$/, "Value");
  const signature = (key: string, value: Typed): string =>
    isEmpty(value.note) && !value.code.includes("\n")
      ? `{ [key: ${key}]: ${value.code} }`
      : `{\n${member(writer, `[key: ${key}]`, value)}}`;
  const hasProperties = properties.size > 0 || hasParts;
  const isOnePattern =
    !hasProperties && additionalProperties === false && Object.keys(patternProperties ?? {}).length === 1;
  if (patternProperties && !isOnePattern && !isPlainStyle(writer))
    return looseIndex(writer, rest, wish, properties, hasParts);

  if (hasProperties) {
    if (additionalProperties === undefined || additionalProperties === false || patternProperties) return undefined;
    const value = typeOf(writer, additionalProperties, wish);
    const clashes =
      value.code !== "unknown" && (hasParts || [...properties.values()].some(({ code }) => code !== value.code));
    if (clashes && !isPlainStyle(writer)) return looseIndex(writer, rest, wish, properties, hasParts);
    take(rest, "additionalProperties");
    return signature("string", value);
  }
  // In a CRD, an object that says nothing of its keys keeps none.
  if (writer.isStructural && additionalProperties === undefined && !patternProperties) {
    rest["x-kubernetes-preserve-unknown-fields"] ??= false;
    return signature("string", { code: "unknown", note: { tags: [["ignore", true]] } });
  }
  if (!patternProperties || additionalProperties !== false)
    return signature("string", typeOf(writer, take(rest, "additionalProperties") ?? true, wish));
  take(rest, "additionalProperties");
  const [[pattern, schema]] = Object.entries(take(rest, "patternProperties")!) as [[string, JsonSchema]];
  const key = named(writer, `${name}Key`, () => ({ code: "string", note: { tags: [["pattern", pattern]] } })).code;
  return signature(key, typeOf(writer, schema, wish));
}

/**
 * In TypeScript an index signature holds for the named properties too, and knows no patterns. So these are wide enough
 * for every valid value and are left out of the schema, while the rules stay in `rest`, to become tags.
 */
function looseIndex(
  writer: Writer,
  rest: SchemaObject,
  wish: string,
  properties: ReadonlyMap<string, Typed>,
  hasParts: boolean,
): string | undefined {
  const byPrefix = new Map<string, Typed[]>();
  const add = (prefix: string, schema: JsonSchema): JsonSchema => {
    if (schema === false) return schema;
    const own = prefix === "" ? wish : wish.replace(/(?:Value)?$/, `${pascalCase(prefix).replace(/^_/, "")}Value`);
    const mention = mentioned(writer, schema, typeOf(writer, schema, own), own, true);
    cached(byPrefix, prefix, () => []).push(mention.typed);
    return mention.schema;
  };
  const takesAll = rest.additionalProperties !== undefined && rest.additionalProperties !== false;
  const prefixOf = (pattern: string): string => PREFIX.exec(pattern)?.[1]!.replaceAll("\\", "") ?? "";
  const patterns = Object.entries(rest.patternProperties ?? {});
  const usesPrefixes = !takesAll && patterns.every(([pattern]) => PREFIX.test(pattern));
  if (rest.patternProperties)
    rest.patternProperties = Object.fromEntries(
      patterns.map(([pattern, schema]) => [pattern, add(usesPrefixes ? prefixOf(pattern) : "", schema)]),
    );
  if (takesAll) rest.additionalProperties = add("", rest.additionalProperties!);
  // A key that no pattern takes may hold anything.
  const isOpen =
    rest.additionalProperties === undefined &&
    !patterns.some(([pattern]) => /^(?:\^?\.[*+]?|\^\.[*+]\$|\(\?:\))$/.test(pattern));

  const lines = [...byPrefix].map(([prefix, values]) => {
    const covered = [...properties]
      .filter(([key]) => key.startsWith(prefix))
      .map(([, typed]) => ({ ...typed, note: NO_NOTE }));
    const union = unionOf(writer, [...values, ...covered]);
    const isAny =
      hasParts ||
      (isOpen && prefix === "") ||
      [...values, ...covered].some(({ code }) => code === "unknown") ||
      union.code.split("\n").length > 12;
    const key = prefix === "" ? "string" : `\`${prefix.replaceAll("$", "\\$")}\${string}\``;
    return member(writer, `[key: ${key}]`, {
      ...(isAny ? { code: "unknown" } : union),
      note: { tags: [["ignore", true]] },
    });
  });
  return lines.length > 0 ? `{\n${lines.join("")}}` : properties.size > 0 || hasParts ? undefined : "{}";
}
