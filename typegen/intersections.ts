import type { Json, JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { take } from "../runtime/dialects/toolkit/index.js";
import { keywordRow } from "../transformer/model/index.js";
import { constraintsOf, EVERY_KIND, givesShape, hasStructure, kindsOf, openProperties, resolved } from "./analysis.js";
import { memberName, mentioned } from "./mentions.js";
import { asWritten } from "./tags.js";
import { typeOf } from "./type-of.js";
import { isPlainStyle, operand, unionOf, type Typed, type Writer } from "./writer.js";

const MAX_COMBINATIONS = 200;

/**
 * All the parts that give a value its shape, as one intersection, where TypeScript's own merging would not mean what
 * the schema does. The type is then only for people, and `@schema` says that each part must hold.
 */
export function intersectedType(writer: Writer, rest: SchemaObject, name: string): Typed | undefined {
  const { root } = writer;
  if (isPlainStyle(writer) || "const" in rest || rest.enum) return undefined;
  const allOf = [...(rest.$ref ? [{ $ref: rest.$ref }] : []), ...(rest.allOf ?? [])];
  const keys = Object.keys(rest.properties ?? {});
  const addsKeys = (part: JsonSchema): boolean =>
    typeof part === "object" &&
    givesShape(part) &&
    (keys.length === 0 || !part.properties || Object.keys(part.properties).some((key) => !keys.includes(key)));
  const isShaping = (part: JsonSchema): boolean =>
    addsKeys(part) && (givesShape(resolved(root, part)) || kindsOf(root, part) !== undefined);
  const shaping = allOf.filter(isShaping);
  const unions = (["anyOf", "oneOf"] as const).filter(
    (keyword) => rest[keyword]?.every(givesShape) && rest[keyword].some(isShaping),
  );
  // Alone, a union with an `allOf` of mere constraints beside it would have no type either.
  const isNeeded =
    shaping.length + unions.length + Number(hasStructure(rest)) > 1 || (unions.length > 0 && allOf.length > 0);
  const { $ref: _, ...others } = rest;
  const whole = allOf.length > 0 ? { ...others, allOf } : others;
  if (!isNeeded || (openProperties(root, whole) && kindsOf(root, whole)?.every((kind) => kind === "object")))
    return undefined;
  const sizes = [...shaping, ...unions.map((keyword) => ({ anyOf: rest[keyword]! }))].map(
    (part) => (kindsOf(root, part) ?? EVERY_KIND).length,
  );
  if (sizes.reduce((product, size) => product * size, 1) > MAX_COMBINATIONS) return undefined;

  const isOwn = (keyword: string): boolean =>
    keyword === "type" || keyword === "properties" || keywordRow(keyword)?.on !== undefined;
  const hasOwn = hasStructure(rest);
  const taken = constraintsOf(rest).map((keyword) => [keyword, take(rest, keyword)] as const);
  const exact: SchemaObject = Object.fromEntries(
    taken.filter(([keyword]) => keyword !== "$ref" && !(hasOwn && isOwn(keyword))),
  );
  const codes: string[] = [];
  const part = (schema: JsonSchema, wish: string): { typed: Typed; schema: JsonSchema } =>
    mentioned(writer, schema, typeOf(writer, schema, wish), wish, true);
  const parts = [...allOf, ...(hasOwn ? [Object.fromEntries(taken.filter(([keyword]) => isOwn(keyword)))] : [])];
  if (parts.length > 0) {
    exact.allOf = parts.map((one, i) => {
      if (i < allOf.length && !shaping.includes(one)) return one;
      const { typed, schema } = part(one, i < allOf.length ? memberName(writer, allOf, name, i) : `${name}Base`);
      codes.push(operand(typed));
      return schema;
    });
  }
  for (const keyword of unions) {
    const branches = exact[keyword]!;
    const members = branches.map((branch, i) => part(branch, memberName(writer, branches, name, i)));
    exact[keyword] = members.map(({ schema }) => schema);
    codes.push(
      operand(
        unionOf(
          writer,
          members.map(({ typed }) => typed),
        ),
      ),
    );
  }
  // Among the parts, a type is no claim about what the intersection holds, which a codec would check.
  const type = take(exact, "type");
  const isImplied =
    [type].flat().length === 1 &&
    type !== "integer" &&
    shaping.some((one) => kindsOf(root, one)?.every((kind) => kind === type));
  if (type && !isImplied) (exact.allOf ??= []).push({ type });
  const line = codes.join(" & ");
  return {
    code: line.length > 80 && !line.includes("\n") ? codes.map((code) => `\n  & ${code}`).join("") : line,
    form: "intersection",
    note: { tags: [["schema", asWritten(exact) as Json]] },
  };
}
