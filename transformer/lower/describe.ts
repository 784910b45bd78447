import { cloneJson, MESSAGE_MARK, setOwn, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { paragraphs } from "../../support/index.js";
import { findTag, KEYWORD_TAG, REMARKS_TAG, type AnnotatedModel, type Model, type Tag } from "../model/index.js";
import { DefaultCheck, defaultKey } from "./defaults.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import { grow } from "./size.js";
import { doubtAbout, statedBy } from "./stated-values.js";
import type { TypePath } from "./type-path.js";

/** Adds a comment's description and annotations to the schema of its type. */
export function described(
  lowering: Lowering,
  inner: SchemaObject,
  model: AnnotatedModel,
  annotations: readonly Tag[],
  at: TypePath,
): SchemaObject {
  const { descriptions } = lowering.options;
  const written = (findTag(annotations, "description")?.value as string | undefined) ?? model.doc.description;
  const tag = findTag(annotations, "default");
  const remark = tag && remarkOfDefault(lowering, tag, model, written !== undefined, at);
  const description = descriptions === false ? undefined : remark ? paragraphs(written, remark) : written;

  // A comment's own text comes first, and replaces the inner type's.
  const schema = description !== undefined && model.doc.description !== undefined ? { description, ...inner } : inner;
  if (description !== undefined) grow(lowering, at, description);
  const own = descriptions === "editor" ? writtenKeywords(model) : {};
  for (const one of annotations) {
    if (!isWritten(one) && Object.hasOwn(own, keywordOf(one))) continue;
    if (one.name !== "description") annotate(lowering, schema, model, one, at);
    else if (description !== undefined) schema.description = description;
  }
  if (description !== undefined) schema.description = description;
  const remarks = findTag(annotations, REMARKS_TAG)?.value as string | undefined;
  if (descriptions === "editor" && (description ?? remarks) !== undefined)
    describeForEditor(schema, own.markdownDescription ?? paragraphs(schema.description, remarks)!);
  return schema;
}

/** Other tags are made from a comment's prose, or from the label of a tuple's element. */
function isWritten({ site }: Tag): boolean {
  return site.text[site.start] === "@";
}

function keywordOf({ name }: Tag): string {
  return name.replace(KEYWORD_TAG, "");
}

/** The keywords that a comment spells out. What is made for an editor gives way to them. */
function writtenKeywords({ doc }: AnnotatedModel): SchemaObject {
  const entries = doc.tags.flatMap((tag): [string, unknown][] => {
    if (tag.depth > 0 || !isWritten(tag)) return [];
    if (tag.name === "extend" || tag.name === "schema") return Object.entries(tag.value as object);
    return tag.name.startsWith(KEYWORD_TAG) ? [[keywordOf(tag), tag.value]] : [];
  });
  return Object.fromEntries(entries);
}

/** A hover shows the first description that it meets, and goes through `$ref` and `allOf` before the schema itself. */
function describeForEditor(schema: SchemaObject, markdownDescription: string): void {
  schema.markdownDescription = markdownDescription;
  const { $ref, allOf, anyOf = [], oneOf = [] } = schema;
  const mayHide = (branch: JsonSchema): boolean =>
    typeof branch === "object" && ("$ref" in branch || "description" in branch);
  if ($ref === undefined && !allOf && ![...anyOf, ...oneOf].some(mayHide)) return;
  delete schema.$ref;
  schema.allOf = [{ markdownDescription }, ...($ref === undefined ? [] : [{ $ref }]), ...(allOf ?? [])];
}

/** The part of a `@default`'s text that is no value. Text that has none only adds to a description, and makes none. */
function remarkOfDefault(
  lowering: Lowering,
  tag: Tag,
  model: Model,
  isDescribed: boolean,
  at: TypePath,
): string | undefined {
  const stated = statedBy(lowering, tag, model);
  const doubt = doubtAbout(tag, stated);
  if (doubt) report(lowering, doubt, at);
  if (stated) return stated.candidate?.remark;
  return isDescribed
    ? `Default:${tag.prose!.text.startsWith("```") ? "\n" : " "}${tag.prose!.text.replace(/^[-–—]\s+/, "")}`
    : undefined;
}

function annotate(lowering: Lowering, schema: SchemaObject, model: AnnotatedModel, tag: Tag, at: TypePath): void {
  switch (tag.name) {
    case "default":
    case "example": {
      const stated = statedBy(lowering, tag, model);
      if (!stated || lowering.skippedDefaults.has(defaultKey(lowering, tag, model))) return;
      // The check stands in for the value until it has been run, and travels with every copy of the schema.
      const { default: _, examples = [], ...judged } = schema;
      const check = new DefaultCheck(judged, tag, model, stated, at);
      if (tag.name === "default") schema.default = check;
      else schema.examples = [...examples, check];
      lowering.dependencies.isFinal = false;
      lowering.defaults.push(check);
      return;
    }
    case "examples":
      schema.examples = [...(schema.examples ?? []), ...cloneJson(tag.value as unknown[])];
      return;
    case "message":
      if (lowering.options.marks) schema[MESSAGE_MARK] = tag.value;
      return;
    case "$id":
      // Below the root, an `$id` would change what the references inside it mean.
      if (at.isRoot) schema.$id = tag.value as string;
      return;
    default:
      setOwn(schema, keywordOf(tag), cloneJson(tag.value));
  }
}
