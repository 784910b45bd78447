import type { JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { take } from "../runtime/dialects/toolkit/index.js";
import { constraintsOf, nameOfRef, openProperties, resolved } from "./analysis.js";
import { isEmpty, NO_NOTE, printJson } from "./comment.js";
import { pascalCase, singular } from "./names.js";
import { keepingRequired } from "./tags.js";
import { memberName, typeOf } from "./type-of.js";
import { member, named, operand, unionOf, type Typed, type Writer } from "./writer.js";

/** Takes the keywords that an object type expresses out of `rest`. With `ownsParts`, those may include its junctors. */
export function objectType(writer: Writer, rest: SchemaObject, name: string, ownsParts: boolean): Typed {
  const parts = ownsParts && !writer.isStructural ? takeParts(writer, rest, name) : { types: [], areBases: true };
  const properties = take(rest, "properties") ?? {};
  const isOpen = rest.additionalProperties === undefined && !rest.patternProperties && !writer.isStructural;
  const required = take(rest, "required") ?? [];
  const undeclared = required.filter((key) => !Object.hasOwn(properties, key));
  if (undeclared.length > 0 && !isOpen) rest.required = undeclared;

  const entries = [
    ...Object.entries(properties),
    ...(isOpen ? undeclared.map((key): [string, JsonSchema] => [key, true]) : []),
  ];
  const lines = entries.map(([key, schema]) => propertyLine(writer, key, schema, required.includes(key), name));
  const record = takeIndex(writer, rest, name, entries.length > 0 || parts.types.length > 0);
  const body = lines.length > 0 ? `{\n${lines.join("")}}` : undefined;

  if (!record && parts.areBases && (body ?? parts.types.length > 0))
    return { code: body ?? "{}", note: NO_NOTE, bases: parts.types };
  const operands = [...parts.types, ...(body ? [body] : []), ...(record ? [record] : [])];
  return operands.length === 1
    ? { code: operands[0]!, note: NO_NOTE }
    : { code: operands.join(" & "), note: NO_NOTE, form: "intersection" };
}

export function propertyLine(
  writer: Writer,
  key: string,
  schema: JsonSchema,
  isRequired: boolean,
  owner: string,
): string {
  const typed = typeOf(writer, schema, owner + (pascalCase(key).replace(/^_/, "") || "Value"));
  const head = `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : printJson(key)}${isRequired ? "" : "?"}`;
  return member(head, isRequired ? { ...typed, note: keepingRequired(typed.note) } : typed);
}

/** The index signature, as an object type of its own: beside properties it must be an intersection to mean the same. */
function takeIndex(writer: Writer, rest: SchemaObject, name: string, hasProperties: boolean): string | undefined {
  const { patternProperties, additionalProperties } = rest;
  const signature = (key: string, schema: JsonSchema): string => {
    const value = typeOf(writer, schema, singular(name).replace(/Item$/, "Value"));
    return isEmpty(value.note) && !value.code.includes("\n")
      ? `{ [key: ${key}]: ${value.code} }`
      : `{\n${member(`[key: ${key}]`, value)}}`;
  };
  if (hasProperties) {
    if (additionalProperties === undefined || additionalProperties === false || patternProperties) return undefined;
    return signature("string", take(rest, "additionalProperties")!);
  }
  if (!patternProperties || additionalProperties !== false)
    return signature("string", take(rest, "additionalProperties") ?? true);
  take(rest, "additionalProperties");
  const [[pattern, schema]] = Object.entries(take(rest, "patternProperties")!) as [[string, JsonSchema]];
  return signature(
    named(writer, `${name}Key`, () => ({ code: "string", note: { tags: [["pattern", pattern]] } })).code,
    schema,
  );
}

/** The types that the object extends or is intersected with, if merging them all means what the junctors do. */
function takeParts(writer: Writer, rest: SchemaObject, name: string): { types: string[]; areBases: boolean } {
  const { root } = writer;
  const junctors = (["allOf", "anyOf", "oneOf"] as const).filter((keyword) => rest[keyword]);
  const own = Object.fromEntries(constraintsOf(rest).map((keyword) => [keyword, rest[keyword]]));
  const isBare = (part: JsonSchema): boolean => typeof part === "object" && !part.$ref && !part.properties;
  const merged =
    junctors.length > 0 && !junctors.some((keyword) => rest[keyword]!.some(isBare))
      ? openProperties(root, own)
      : undefined;
  if (!merged) return { types: [], areBases: true };

  const typeOfPart = (part: JsonSchema, wish: string): Typed =>
    typeOf(writer, (part as SchemaObject).$ref ? part : { type: "object", ...(part as SchemaObject) }, wish);
  const hasSharedKeys = new Set(merged.map(([key]) => key)).size < merged.length;
  const isInterface = (part: JsonSchema): boolean => {
    const schema = resolved(root, part) as SchemaObject;
    return !schema.anyOf && !schema.oneOf && (schema.allOf ?? []).every(isInterface);
  };
  const allOf = take(rest, "allOf") ?? [];
  const areBases = !hasSharedKeys && !rest.anyOf && !rest.oneOf && allOf.every(isInterface);
  const types = allOf.flatMap((part, i) => {
    const { $ref, properties, required = [], allOf: inner, description } = part as SchemaObject;
    if ($ref) return nameOfRef($ref);
    if (!areBases || inner) return operand(typeOfPart(part, `${name}Part${i + 1}`));
    // A part that is written in place is the interface's own body.
    Object.assign(rest, {
      properties: { ...rest.properties, ...properties },
      required: [...(rest.required ?? []), ...required],
    });
    if (description) rest.description ??= description;
    return [];
  });
  for (const keyword of ["anyOf", "oneOf"] as const) {
    const members = take(rest, keyword)?.map((branch, i) => typeOfPart(branch, memberName(branch, name, i)));
    if (members) types.push(operand(unionOf(members)));
  }
  return { types, areBases };
}
