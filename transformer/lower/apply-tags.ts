import { cloneJson, type SchemaObject } from "../../runtime/core/index.js";
import { tagRow, warning, type Tag } from "../model/index.js";
import { checkHandWritten } from "./hand-written.js";
import { concerns, mergeKeywords } from "./keywords.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import type { TypePath } from "./type-path.js";

/** Adds those of the pending tags that concern the schema's type. Tags that shape an object or reach elements are spent by then. */
export function applyTags(
  lowering: Lowering,
  schema: SchemaObject,
  pending: readonly Tag[],
  at: TypePath,
): SchemaObject {
  const own = schema.type === undefined ? undefined : [schema.type].flat();
  const types = own && new Set(own.map((type) => (type === "integer" ? "number" : type)));
  for (const tag of pending.toSorted((a, b) => a.site.start - b.site.start)) {
    if (tag.depth > 0 || tag.name === "renameAll" || (types && !concerns(tag, types))) continue;
    if (tag.name === "integer" || tag.name === "asType") {
      if (tag.value !== false) makeInteger(schema);
    } else if (tag.name !== "additionalProperties" || !types) {
      mergeKeywords(schema, keywordsOf(lowering, tag, at));
    }
  }
  return schema;
}

function makeInteger(schema: SchemaObject): void {
  const { type } = schema;
  if (type === undefined) schema.multipleOf ??= 1;
  else schema.type = Array.isArray(type) ? type.map((one) => (one === "number" ? "integer" : one)) : "integer";
}

const UNCHECKED_RULE =
  'A codec does not check @rule, which only a Kubernetes API server runs. Check it in your own code, or give the codec `dialect: "kubernetes"` if a server does.';

/** The keywords that a constraint stands for. */
export function keywordsOf(lowering: Lowering, tag: Tag, at: TypePath): SchemaObject {
  if (tagRow(tag.name)!.isForCodec) return tag.value === true ? { [`~${tag.name}`]: true } : {};
  if (tag.name === "rule") {
    if (lowering.options.warnsOfRules) report(lowering, warning("widened", UNCHECKED_RULE, tag.site), at);
    return { "x-kubernetes-validations": [typeof tag.value === "string" ? { rule: tag.value } : cloneJson(tag.value)] };
  }
  const keywords = cloneJson(tag.name === "extend" ? tag.value : { [tag.name]: tag.value }) as SchemaObject;
  if (/^(?:schema|object)/.test(tagRow(tag.name)!.value) && typeof tag.value === "object") {
    checkHandWritten(lowering, keywords, tag, at);
  }
  return keywords;
}
