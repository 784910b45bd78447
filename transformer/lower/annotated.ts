import { isRecord, type SchemaObject } from "../../runtime/core/index.js";
import { keywordsWhere } from "../../runtime/values/index.js";
import {
  ANY,
  CHECK_TAG,
  error,
  findTag,
  FORMATS,
  isInstalled,
  tagLabel,
  tagRow,
  warning,
  type AnnotatedModel,
  type Model,
  type Tag,
} from "../model/index.js";
import { keywordsOf } from "./apply-tags.js";
import { described } from "./describe.js";
import { applyDiscriminator } from "./discriminator.js";
import { concernedTypes, concerns, mergeKeywords } from "./keywords.js";
import { lower } from "./lower.js";
import type { Lowering } from "./lowering.js";
import { withStatedFractions } from "./numbers.js";
import { report, reportTag } from "./report.js";
import { holdsFile, jsonTypes, leavesOf, wireModel } from "./resolve.js";
import { statedBy } from "./stated-values.js";
import type { TypePath } from "./type-path.js";
import { orNull } from "./union.js";

/** These mean nothing beside a `$ref`, because they look at the keywords next to them. */
const NEED_SIBLINGS: readonly string[] = keywordsWhere(
  ({ judges }, name) => judges === "members" && name !== "properties",
);

export function needsBody(tag: Tag): boolean {
  if (tag.name === "extend") return NEED_SIBLINGS.some((keyword) => isRecord(tag.value) && keyword in tag.value);
  return tag.depth > 0 || tag.name === "renameAll" || NEED_SIBLINGS.includes(tag.name);
}

/** A comment's tags, each marked if the comment was written for another type. */
export function tagsOf(model: AnnotatedModel): readonly Tag[] {
  return model.inherited ? model.doc.tags.map((tag) => ({ ...tag, inherited: true })) : model.doc.tags;
}

export function lowerAnnotated(
  lowering: Lowering,
  model: AnnotatedModel,
  pending: readonly Tag[],
  at: TypePath,
  inPlace: boolean,
): SchemaObject {
  for (const problem of model.doc.problems) report(lowering, problem, at);
  const inner = wireModel(lowering, model);
  const tags = withStatedFractions(lowering, tagsOf(model)).filter(
    (tag) => fitsType(lowering, tag, inner, at) && shapesSchema(lowering, tag),
  );
  const specific = tags.filter(concernedTypes);
  const general = tags.filter((tag) => !specific.includes(tag));

  const isInPlace =
    inPlace || general.some((tag) => tag.name === "inline" || tag.name === "discriminator" || needsBody(tag));
  let schema = lower(lowering, inner, [...pending, ...specific], at, isInPlace);
  constrain(lowering, schema, inner, general, at);
  const discriminator = findTag(general, "discriminator");
  if (discriminator) applyDiscriminator(lowering, schema, inner, discriminator, at);
  if (findTag(general, "nullable") && !jsonTypes(lowering, inner).has("null")) schema = orNull(schema);
  const annotations = general.filter((tag) => tagRow(tag.name)!.role === "annotation");
  return described(lowering, schema, model, annotations, at);
}

function shapesSchema({ options }: Lowering, { name }: Tag): boolean {
  if (name === "default") return options.defaults !== false;
  if (name === "maxSize" || !tagRow(name)!.isForCodec) return true;
  return name !== CHECK_TAG && options.marks === true && options.contract !== "serialize";
}

/** A file is a string to a schema, but the tags for the two are not the same. */
function fitsFiles(lowering: Lowering, tag: Tag, models: readonly Model[], at: TypePath): boolean {
  const leaves = models.flatMap((model) => leavesOf(lowering, model)).filter(({ model }) => model.kind !== "null");
  const files = leaves.filter(({ model }) => model.kind === "file").length;
  const fits =
    tag.name === "maxSize" ? files > 0 : files === 0 || files < leaves.length || tag.name === "contentMediaType";
  if (fits || tag.inherited || isInstalled(tag.site)) return fits;
  const message =
    files > 0
      ? `${tagLabel(tag)} does not apply to a file. Use @maxSize or @contentMediaType, or a check in code.`
      : `${tagLabel(tag)} applies to a File or a Blob, and is ignored here. For text, use @maxLength.`;
  report(lowering, (files > 0 ? error : warning)("misplaced-tag", message, tag.site), at);
  return false;
}

function fitsType(lowering: Lowering, tag: Tag, inner: Model, at: TypePath): boolean {
  if (!concernedTypes(tag)) return true;
  let models = [inner];
  for (let depth = tag.depth; ; depth--) {
    const types = new Set(models.flatMap((model) => [...jsonTypes(lowering, model)]));
    if (types.size === 0 && models.length > 0) return false;
    const here = { ...tag, depth };
    if (!concerns(here, types)) {
      const kinds = concernedTypes(here)!.map((type) => `${type}s`);
      const subject = depth === tag.depth ? "this type is" : "the elements are";
      const wayOut = types.has("array") ? `, or write @items.${tagLabel(tag).slice(1)} for the elements` : "";
      const message = `${tagLabel(tag)} applies to ${kinds.join(" and ")}, but ${subject} written as ${[...types].join(" or ") || "nothing that a tag can reach"}. Remove the tag${wayOut}.`;
      // A word that is no known format, on a type that can have none, was written for readers.
      const isProse = tag.name === "format" && !FORMATS.includes(tag.value as string) && !tag.inherited;
      const isOfFiles = models.flatMap((one) => elementsOf(lowering, one)).some((one) => holdsFile(lowering, one));
      const isForOthers = tagRow(tag.name)!.isForCodec && !isOfFiles && !tag.inherited;
      if (isProse || isForOthers) report(lowering, warning("misplaced-tag", message, tag.site), at);
      else reportTag(lowering, "misplaced-tag", tag, message, at);
      return false;
    }
    if (depth === 0) return fitsFiles(lowering, tag, models, at);
    models = models.flatMap((model) => elementsOf(lowering, model));
  }
}

function elementsOf(lowering: Lowering, root: Model): Model[] {
  return leavesOf(lowering, root).flatMap(({ model }) => {
    if (model.kind === "array" || model.kind === "set") return [model.element];
    if (model.kind === "intersection") return model.members.flatMap((member) => elementsOf(lowering, member));
    if (model.kind === "tuple") return [...model.leading, ...(model.rest ? [model.rest] : []), ...model.trailing];
    return model.kind === "map" ? [{ kind: "array", element: ANY } as const] : [];
  });
}

function constrain(lowering: Lowering, schema: SchemaObject, inner: Model, tags: readonly Tag[], at: TypePath): void {
  const conditional: SchemaObject = {};
  for (const tag of tags) {
    if (tagRow(tag.name)!.role !== "constraint") continue;
    const keywords =
      tag.name === "const" ? { const: statedBy(lowering, tag, inner)!.values[0] } : keywordsOf(lowering, tag, at);
    const types = tag.name === "extend" && keywords.type ? jsonTypes(lowering, inner) : undefined;
    if (types && ![keywords.type!].flat().some((type) => types.has(type === "integer" ? "number" : type))) {
      reportTag(
        lowering,
        "misplaced-tag",
        tag,
        "@extend adds to a schema, and no value has both types. Use @schema to replace it.",
        at,
      );
    } else {
      mergeKeywords(/^(?:if|then|else)$/.test(tag.name) ? conditional : schema, keywords);
    }
  }
  mergeKeywords(schema, conditional);
}
