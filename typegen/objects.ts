import type { JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { take } from "../runtime/dialects/toolkit/index.js";
import {
  constraintsOf,
  givesShape,
  nameOfRef,
  narrowsTag,
  openProperties,
  resolved,
  type Definitions,
} from "./analysis.js";
import { NO_NOTE, printJson } from "./comment.js";
import { takeIndex } from "./indexes.js";
import { allParts, declarationsOf, requires } from "./inheritance.js";
import { memberName } from "./mentions.js";
import { pascalCase } from "./names.js";
import { keepingRequired } from "./tags.js";
import { typeOf } from "./type-of.js";
import { member, operand, unionOf, type Typed, type Writer } from "./writer.js";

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
  const types = new Map(entries.map(([key, schema]) => [key, typeOfProperty(writer, key, schema, name)]));
  const lines = [...types].map(([key, typed]) => lineOf(writer, key, typed, required.includes(key)));
  const record = takeIndex(writer, rest, name, types, parts.types.length > 0);
  const keys = [...new Set([...required, ...types.keys()])];
  const body = lines.length > 0 ? `{\n${lines.join("")}}` : undefined;

  if (!record && parts.areBases && (body ?? parts.types.length > 0))
    return { code: body ?? "{}", note: NO_NOTE, bases: parts.types, keys };
  const operands = [...parts.types, ...(body ? [body] : []), ...(record ? [record] : [])];
  return operands.length === 1
    ? { code: operands[0]!, note: NO_NOTE }
    : { code: operands.join(" & "), note: NO_NOTE, form: "intersection", keys };
}

export function propertyLine(
  writer: Writer,
  key: string,
  schema: JsonSchema,
  isRequired: boolean,
  owner: string,
): string {
  return lineOf(writer, key, typeOfProperty(writer, key, schema, owner), isRequired);
}

function typeOfProperty(writer: Writer, key: string, schema: JsonSchema, owner: string): Typed {
  return typeOf(writer, schema, owner + (pascalCase(key).replace(/^_/, "") || "Value"));
}

function lineOf(writer: Writer, key: string, typed: Typed, isRequired: boolean): string {
  const head = `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : printJson(key)}${isRequired ? "" : "?"}`;
  return member(writer, head, isRequired ? { ...typed, note: keepingRequired(typed.note) } : typed);
}

/** Whether an interface can have this tag: from one base, or declared again with fewer values. */
function isInheritedTag(root: Definitions, schema: SchemaObject, key: string): boolean {
  if (!root.tagKeys?.has(key)) return false;
  const parts = (schema.allOf ?? []) as SchemaObject[];
  const body = [schema, ...parts.filter((part) => !part.$ref && !part.allOf)];
  const bases = parts.filter((part) => !body.includes(part)).map((part) => allParts(root, part));
  const [tag, ...others] = declarationsOf(body, key);
  if (tag === undefined) return bases.filter((base) => declarationsOf(base, key).length > 0).length === 1;
  return (
    others.length === 0 &&
    (requires(body, key) || !requires(bases.flat(), key)) &&
    declarationsOf(bases.flat(), key).every((wider) => narrowsTag(root, tag, wider))
  );
}

/** The types that the object extends or is intersected with, if merging them all means what the junctors do. */
function takeParts(writer: Writer, rest: SchemaObject, name: string): { types: string[]; areBases: boolean } {
  const { root } = writer;
  const junctors = (["allOf", "anyOf", "oneOf"] as const).filter((keyword) => rest[keyword]);
  const own = Object.fromEntries(constraintsOf(rest).map((keyword) => [keyword, rest[keyword]]));
  const isBare = (part: JsonSchema): boolean =>
    typeof part === "object" && (writer.style > 1 ? !givesShape(part) : !part.$ref && !part.properties);
  const merged =
    junctors.length > 0 && !junctors.some((keyword) => rest[keyword]!.some(isBare))
      ? openProperties(root, own)
      : undefined;
  if (!merged) return { types: [], areBases: true };

  const typeOfPart = (part: JsonSchema, wish: string): Typed =>
    typeOf(writer, (part as SchemaObject).$ref ? part : { type: "object", ...(part as SchemaObject) }, wish);
  const keys = merged.map(([key]) => key);
  const hasSharedKeys = keys.some((key, i) => keys.indexOf(key) < i && !isInheritedTag(root, rest, key));
  const isInterface = (part: JsonSchema): boolean => {
    const schema = resolved(root, part) as SchemaObject;
    return !schema.anyOf && !schema.oneOf && (schema.allOf ?? []).every(isInterface);
  };
  const allOf = take(rest, "allOf") ?? [];
  const areBases = !hasSharedKeys && !rest.anyOf && !rest.oneOf && allOf.every(isInterface);
  const types = allOf.flatMap((part, i) => {
    const { $ref, properties, required = [], allOf: inner, description } = part as SchemaObject;
    if ($ref) return nameOfRef($ref);
    if (!areBases || inner)
      return operand(typeOfPart(part, writer.style > 1 ? memberName(writer, allOf, name, i) : `${name}Part${i + 1}`));
    // A part that is written in place is the interface's own body.
    Object.assign(rest, {
      properties: { ...rest.properties, ...properties },
      required: [...(rest.required ?? []), ...required],
    });
    if (description) rest.description ??= description;
    return [];
  });
  for (const keyword of ["anyOf", "oneOf"] as const) {
    const members = take(rest, keyword)?.map((branch, i, branches) =>
      typeOfPart(branch, memberName(writer, branches, name, i)),
    );
    if (members) types.push(operand(unionOf(writer, members)));
  }
  return { types, areBases };
}
