import type { JsonType, SchemaObject } from "../../runtime/core/index.js";
import { paragraphs } from "../../support/index.js";
import { REMARKS_TAG, type Doc, type LiteralModel, type Model, type Tag } from "../model/index.js";
import { applyTags } from "./apply-tags.js";
import { tagsOfUnion } from "./discriminator.js";
import { isDescriptive } from "./keywords.js";
import { warningsOfUnion } from "./left-out.js";
import { lower } from "./lower.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import { keptMembers } from "./resolve.js";
import { grow } from "./size.js";
import type { TypePath } from "./type-path.js";

export function lowerUnion(
  lowering: Lowering,
  all: readonly Model[],
  pending: readonly Tag[],
  at: TypePath,
  inPlace: boolean,
): SchemaObject {
  const visible = keptMembers(lowering, all).filter(({ kind }) => kind !== "never");
  for (const problem of warningsOfUnion(lowering, all)) report(lowering, problem, at);
  const members = visible.filter(({ kind }) => kind !== "null");
  const hasNull = members.length < visible.length;
  if (members.length === 0) return hasNull ? { type: "null" } : { not: {} };

  // A request to write the union in place is not meant for its members, unless there is only one.
  const branches = distinct(lowerBranches(lowering, members, pending, at, inPlace && members.length === 1));
  if (branches.length === 1) return hasNull ? orNull(branches[0]!) : branches[0]!;
  if (hasNull) branches.push({ type: "null" });
  return tagsOfUnion(lowering, members).size > 0 ? { oneOf: branches } : { anyOf: branches };
}

/** Literals share one `enum`, unless some are documented. */
function lowerBranches(
  lowering: Lowering,
  members: readonly Model[],
  pending: readonly Tag[],
  at: TypePath,
  inPlace: boolean,
): SchemaObject[] {
  const listed = lowering.options.descriptions === "editor" ? describedEnum(lowering, members, pending, at) : undefined;
  if (listed) return [listed];
  const isDocumented = (model: Model): boolean =>
    model.kind === "annotated" &&
    model.inner.kind === "literal" &&
    (model.doc.tags.length > 0 || lowering.options.descriptions !== false);
  const literalOf = (model: Model): LiteralModel | undefined => {
    if (model.kind === "annotated" && !isDocumented(model) && model.doc.problems.length === 0)
      return model.inner.kind === "literal" ? model.inner : undefined;
    return model.kind === "literal" ? model : undefined;
  };
  const values = members.map((member) => literalOf(member)?.value);
  const isBoolean = values.includes(true) && values.includes(false);
  const staysApart = members.some(isDocumented);
  const groupOf = (value: LiteralModel["value"]): unknown => {
    if (typeof value === "boolean" && isBoolean) return "boolean";
    return staysApart ? `= ${JSON.stringify(value)}` : pending.length > 0 ? typeof value : "literals";
  };

  const groups = new Map<unknown, Set<LiteralModel["value"]> | Model>();
  members.forEach((member, i) => {
    const value = values[i];
    if (value === undefined) return void groups.set(member, member);
    const group = groups.get(groupOf(value)) as Set<LiteralModel["value"]> | undefined;
    groups.set(groupOf(value), (group ?? new Set()).add(value));
  });
  return [...groups.values()].map((group) => {
    if (!(group instanceof Set)) return lower(lowering, group, pending, { ...at, isRoot: false }, inPlace);
    grow(lowering, at, [...group].join('","'));
    return applyTags(lowering, enumOf([...group]), pending, at);
  });
}

/** Editors take the descriptions of an enum's values from a list beside it. */
function describedEnum(
  lowering: Lowering,
  members: readonly Model[],
  pending: readonly Tag[],
  at: TypePath,
): SchemaObject | undefined {
  const entries = new Map<LiteralModel["value"], Doc | undefined>();
  for (const member of members) {
    const doc = member.kind === "annotated" ? member.doc : undefined;
    const literal = member.kind === "annotated" ? member.inner : member;
    const saysMore = doc && (doc.problems.length > 0 || doc.tags.some(({ name }) => name !== REMARKS_TAG));
    if (literal.kind !== "literal" || typeof literal.value === "boolean" || saysMore) return undefined;
    entries.set(literal.value, entries.get(literal.value) ?? doc);
  }
  const docs = [...entries.values()];
  if (docs.length < 2 || docs.every((doc) => !doc)) return undefined;
  const enumDescriptions = docs.map((doc) => doc?.description ?? "");
  grow(lowering, at, enumDescriptions.join());
  const schema = {
    ...enumOf([...entries.keys()]),
    enumDescriptions,
    markdownEnumDescriptions: docs.map((doc) => paragraphs(doc?.description, doc?.tags[0]?.value as string) ?? ""),
  };
  return applyTags(lowering, schema, pending, at);
}

function enumOf(values: LiteralModel["value"][]): SchemaObject {
  const type = typeof values[0] as JsonType;
  if (values.length === 1) return { type, const: values[0] };
  if (values.some((value) => typeof value !== type)) return { enum: values };
  return type === "boolean" ? { type } : { type, enum: values };
}

/** Small branches repeat when two aliases mean the same; large ones are not worth comparing. */
function distinct(branches: SchemaObject[]): SchemaObject[] {
  const seen = new Set<string>();
  return branches.filter((branch) => {
    if (branch.properties || branch.anyOf || branch.oneOf || branch.items) return true;
    const text = JSON.stringify(branch);
    return !seen.has(text) && seen.add(text);
  });
}

const WHOLE_VALUE_KEYWORDS = ["$ref", "allOf", "anyOf", "oneOf", "not", "if"];

export function orNull(schema: SchemaObject): SchemaObject {
  const keywords = Object.keys(schema).filter((keyword) => !isDescriptive(keyword));
  const [only] = keywords;
  const { type } = schema;
  const isPlain = !WHOLE_VALUE_KEYWORDS.some((keyword) => keyword in schema);
  const listsNull = "const" in schema ? schema.const === null : (schema.enum?.includes(null) ?? true);
  const hasNull = [type].flat().includes("null");
  if (keywords.length === 0 || (hasNull && isPlain && listsNull)) return schema;
  if (keywords.length === 1 && only === "anyOf") return { ...schema, anyOf: [...schema.anyOf!, { type: "null" }] };
  if (
    hasNull ||
    !isPlain ||
    (typeof schema.type !== "string" && !schema.enum) ||
    ("const" in schema && schema.description)
  ) {
    return { anyOf: [schema, { type: "null" }] };
  }
  const values = "const" in schema ? [schema.const] : schema.enum;
  delete schema.const;
  if (schema.type) schema.type = [schema.type as JsonType, "null"];
  if (values) schema.enum = [...values, null];
  return schema;
}
