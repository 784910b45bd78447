import { hasType } from "../runtime/codec/general/index.js";
import { jsonEqual, type Json, type JsonSchema, type JsonType, type SchemaObject } from "../runtime/core/index.js";
import { take } from "../runtime/dialects/toolkit/index.js";
import { keywordsWhere } from "../runtime/values/index.js";
import { isDescriptive } from "../transformer/lower/index.js";
import { keywordRow } from "../transformer/model/index.js";
import {
  areExclusive,
  constraintsOf,
  EVERY_KIND,
  hasStructure,
  kindsOf,
  looksAtNeighbours,
  nameOfRef,
  openProperties,
} from "./analysis.js";
import { arrayType } from "./arrays.js";
import { isEmpty, NO_NOTE, printJson, type Note } from "./comment.js";
import { intersectedType } from "./intersections.js";
import { memberName, mentioned } from "./mentions.js";
import { pascalCase } from "./names.js";
import { objectType } from "./objects.js";
import { asWritten, noteOf } from "./tags.js";
import { isPlainStyle, named, unionOf, type Typed, type Writer } from "./writer.js";

/**
 * The type for a schema. Each step takes the keywords that its type expresses out of a working copy, and what is
 * left becomes tags. `name` is for the types that its parts need; `isDeclared` says that it has that name itself.
 */
export function typeOf(writer: Writer, schema: JsonSchema, name: string, isDeclared = false): Typed {
  if (typeof schema === "boolean" || jsonEqual(schema, { not: {} }))
    return { code: schema === true ? "unknown" : "never", note: NO_NOTE };
  const needsWhole =
    writer.verbatim.has(schema) || looksAtNeighbours(schema) || (isPlainStyle(writer) && hasMixedKeyRules(schema));
  if (needsWhole) return withWholeSchema(writer, schema, name);

  const rest = { ...schema };
  const isFreeForm =
    rest["x-kubernetes-preserve-unknown-fields"] === true && !rest.properties && [rest.type].flat().includes("object");
  if (isFreeForm && writer.isStructural) rest.additionalProperties ??= true;
  const { kinds, ...type }: Step =
    intersectedType(writer, rest, name) ??
    refType(writer, rest) ??
    literalType(writer, rest) ??
    combinedType(writer, rest, name, isDeclared) ??
    plainType(writer, rest, name, isDeclared);
  const note = noteOf(writer.root, schema, rest, kinds);
  return { ...type, note: { description: note.description, tags: [...(type.note?.tags ?? []), ...note.tags] } };
}

type Step = Omit<Typed, "note"> & {
  readonly note?: Note;
  /** The kinds of value in the type, if not all. */
  readonly kinds?: readonly JsonType[];
};

const OF_ANY_KIND: readonly string[] = keywordsWhere(
  ({ role, on }, name) => role === "constraint" && !on && name !== "type",
);

/** Moves all the constraints into one `allOf`, which fits a type of any kind and cannot clash with it. */
function asideConstraints(rest: SchemaObject): void {
  const constraints = Object.fromEntries(constraintsOf(rest).map((keyword) => [keyword, take(rest, keyword)]));
  const keywords = Object.keys(constraints);
  const isSelfContained = keywords.every((keyword) => OF_ANY_KIND.includes(keyword));
  Object.assign(rest, isSelfContained ? constraints : { allOf: [constraints] });
}

function refType(writer: Writer, rest: SchemaObject): Step | undefined {
  const [only, ...others] = rest.allOf ?? [];
  // Older drafts wrap a reference in `allOf` to describe it.
  if (
    !rest.$ref &&
    others.length === 0 &&
    constraintsOf(rest).length === 1 &&
    typeof only === "object" &&
    jsonEqual(Object.keys(only), ["$ref"])
  ) {
    rest.$ref = (take(rest, "allOf")![0] as SchemaObject).$ref;
  }
  if (!rest.$ref) return undefined;
  if (rest.properties) return void (rest.allOf = [{ $ref: take(rest, "$ref") }, ...(rest.allOf ?? [])]);
  const allowed = [rest.type].flat();
  if (writer.style > 1 && kindsOf(writer.root, { $ref: rest.$ref })?.every((kind) => allowed.includes(kind)))
    take(rest, "type");
  const code = nameOfRef(take(rest, "$ref")!);
  asideConstraints(rest);
  return { code };
}

function literalType(writer: Writer, rest: SchemaObject): Step | undefined {
  const values = "const" in rest ? (rest.enum?.filter((one) => jsonEqual(one, rest.const)) ?? [rest.const]) : rest.enum;
  const possible = values?.filter((value) => hasType(rest, value));
  if (!possible || possible.some((value) => value && typeof value === "object")) return undefined;
  for (const keyword of ["const", "enum", "type", "properties"]) take(rest, keyword);
  const members = possible.map((value) => ({ code: printJson(value), note: NO_NOTE }));
  return { ...unionOf(writer, members), kinds: kindsOf(writer.root, { enum: possible }) };
}

/** A union or intersection of other schemas, where nothing of the schema's own gives it a structure. */
function combinedType(writer: Writer, rest: SchemaObject, name: string, isDeclared: boolean): Step | undefined {
  const { root } = writer;
  if (writer.isStructural || rest.properties || rest.items !== undefined || rest.prefixItems) return undefined;
  const keyword = rest.anyOf ? "anyOf" : "oneOf";
  const branches = rest[keyword];
  const isWithinType = (part: JsonSchema): boolean => {
    const allowed = rest.type === undefined ? undefined : [rest.type].flat();
    const kinds = kindsOf(root, part);
    return !allowed || (kinds !== undefined && kinds.every((kind) => allowed.includes(kind)));
  };

  if (branches?.some((branch) => kindsOf(root, branch)) && branches.every(isWithinType) && !rest.allOf) {
    if (keyword === "anyOf" || areExclusive(root, branches)) take(rest, keyword);
    take(rest, "type");
    const wishes = branches.map((_, i) => memberName(writer, branches, name, i));
    let members = branches.map((branch, i) => typeOf(writer, branch, wishes[i]!));
    if (rest[keyword] && writer.style > 1) {
      const mentions = members.map((member, i) => mentioned(writer, branches[i]!, member, wishes[i]!));
      members = mentions.map(({ typed }) => typed);
      rest[keyword] = mentions.map(({ schema }) => schema);
    }
    const staysAsTag = rest[keyword] !== undefined;
    asideConstraints(rest);
    // `unknown` would swallow the other members, and its own tags with them.
    const isOpen = members.some(({ code }) => code === "unknown") || branches.some((branch) => !kindsOf(root, branch));
    if (!isOpen) return unionOf(writer, members);
    if (!staysAsTag || writer.style === 1) rest[keyword] ??= branches;
    return { code: "unknown" };
  }
  if (!rest.allOf) return undefined;
  if (openProperties(root, rest) && kindsOf(root, rest)?.every((kind) => kind === "object")) {
    rest.type = "object";
    return plainType(writer, rest, name, isDeclared);
  }
  // One part gives the type, and all are checked.
  const typed = rest.allOf.find((part) => kindsOf(root, part) && isWithinType(part));
  if (typed === undefined) return undefined;
  rest.allOf = rest.allOf.filter((part) => part !== typed);
  if (rest.allOf.length === 0) take(rest, "allOf");
  take(rest, "type");
  asideConstraints(rest);
  const part = typeOf(writer, typed, `${name}Base`);
  return isEmpty(part.note) ? part : named(writer, `${name}Base`, () => part);
}

function plainType(writer: Writer, rest: SchemaObject, name: string, isDeclared: boolean): Step {
  if (rest.type === undefined && !hasStructure(rest)) return { code: "unknown" };
  const listed = [take(rest, "type") ?? EVERY_KIND].flat();
  const kinds = listed.filter((kind) => kind !== "integer" || !listed.includes("number"));

  const tags: [string, Json][] = kinds.includes("integer") ? [["integer", true]] : [];
  const members = kinds.map((kind): Typed => {
    if (kind === "array") {
      const { note, ...type } = arrayType(writer, rest, name);
      tags.push(...(note.tags as [string, Json][]));
      return { ...type, note: NO_NOTE };
    }
    if (kind !== "object") return { code: kind === "integer" ? "number" : kind, note: NO_NOTE };
    if (isDeclared && kinds.length === 1) return objectType(writer, rest, name, true);
    const own: SchemaObject = Object.fromEntries(
      Object.keys(rest)
        .filter((keyword) => belongsToObject(keyword, kinds.length === 1))
        .map((keyword) => [keyword, take(rest, keyword)]),
    );
    const write = (wish: string): Typed => {
      const { note, ...type } = objectType(writer, own, wish, kinds.length === 1);
      return { ...type, note: { tags: [...note.tags, ...noteOf(writer.root, own, own, ["object"]).tags] } };
    };
    const wish = isDeclared ? `${name}Object` : pascalCase(rest.title ?? "") || name;
    if (own.properties || own.allOf) return named(writer, wish, write);
    const { note, bases: _, ...record } = write(wish);
    tags.push(...(note.tags as [string, Json][]));
    return { ...record, note: NO_NOTE };
  });
  if (!kinds.includes("object"))
    for (const keyword of ["properties", "patternProperties", "additionalProperties"]) take(rest, keyword);
  const [only] = members;
  return members.length === 1
    ? { ...only!, note: { tags: [...tags, ...only!.note.tags] }, kinds }
    : { ...unionOf(writer, members), note: { tags }, kinds };
}

/** What goes on an object's own interface, and not on the property that has it. */
function belongsToObject(keyword: string, isOnlyKind: boolean): boolean {
  if (keyword === "properties" || keywordRow(keyword)?.on === "object") return true;
  return isOnlyKind && !isDescriptive(keyword) && (!keyword.startsWith("x-") || keyword === "x-kubernetes-validations");
}

/** No index signature can say that some keys follow a pattern's schema and the others another. */
function hasMixedKeyRules({ properties, patternProperties, additionalProperties = true }: SchemaObject): boolean {
  if (!patternProperties || properties || additionalProperties === true) return false;
  return additionalProperties !== false || Object.keys(patternProperties).length !== 1;
}

/** The last resort: a type that is only near, and the exact schema beside it. */
function withWholeSchema(writer: Writer, schema: SchemaObject, name: string): Typed {
  const { description, unevaluatedProperties: _keys, unevaluatedItems: _items, ...near } = schema;
  if (isPlainStyle(writer) && hasMixedKeyRules(near))
    for (const keyword of ["patternProperties", "additionalProperties"]) take(near, keyword);
  const { code, form } = typeOf(writer, near, writer.style > 1 ? `${name}Value` : `${name}Shape`);
  const { description: _, ...exact } = asWritten(schema);
  return { code, form, note: { description, tags: [["schema", exact as Json]] } };
}
