import { INTEGER_TEXT, TAIL_MARK, type SchemaObject } from "../../runtime/core/index.js";
import { BASE64, warning, type BuiltinName, type Model, type Tag, type TupleModel } from "../model/index.js";
import { lowerAnnotated } from "./annotated.js";
import { applyTags } from "./apply-tags.js";
import { lowerFile } from "./file.js";
import { reportForeign } from "./foreign.js";
import { lowerHandWritten } from "./hand-written.js";
import { lowerIndexes } from "./indexes.js";
import { mergeKeywords } from "./keywords.js";
import { reportHiddenElement, withWayOut } from "./left-out.js";
import type { Lowering } from "./lowering.js";
import { formlessSchema, orRegExp } from "./not-json.js";
import { isInteger } from "./numbers.js";
import { lowerObject } from "./object.js";
import { lowerRef } from "./ref.js";
import { report, reportAtRef } from "./report.js";
import { innerModel, isObjectKey } from "./resolve.js";
import { grow } from "./size.js";
import { inside, type TypePath } from "./type-path.js";
import { lowerUnion } from "./union.js";

export const BUILTIN_SCHEMAS: Readonly<Record<BuiltinName, SchemaObject>> = {
  Date: { type: "string", format: "date-time" },
  URL: { type: "string", format: "uri" },
  RegExp: { type: "string", format: "regex" },
  bigint: { type: "string", pattern: INTEGER_TEXT },
  Uint8Array: { type: "string", contentEncoding: "base64", pattern: BASE64 },
  Buffer: { type: "string", contentEncoding: "base64", pattern: BASE64 },
};

/**
 * Makes a fresh 2020-12 schema for a model. `pending` holds the tags from further out, outermost first, that concern
 * one kind of value; they are passed inwards until they reach the parts of that kind.
 */
export function lower(
  lowering: Lowering,
  model: Model,
  pending: readonly Tag[],
  at: TypePath,
  inPlace = false,
): SchemaObject {
  if (model.foreign) reportForeign(lowering, model.foreign, model, pending, at);
  switch (model.kind) {
    case "ref":
      reportAtRef(lowering, model, at);
      return lowerRef(lowering, model.id, pending, at, inPlace);
    case "annotated":
      return lowerAnnotated(lowering, model, pending, at, inPlace);
    case "union":
      return lowerUnion(lowering, model.members, pending, at, inPlace);
    case "toJSON":
      return lower(lowering, innerModel(lowering, model)!, pending, at, inPlace);
    case "file":
      return lowerFile(lowering, model, pending, at);
    case "problem":
      if (model.formless && lowering.options.notJson === "accept") return formlessSchema(model.formless);
      report(lowering, withWayOut(lowering, model, at), at);
      return lower(lowering, model.inner, pending, at, inPlace);
    case "intersection": {
      const [first, ...others] = model.members.map((member) => lower(lowering, member, pending, at, inPlace));
      for (const other of others) mergeKeywords(first!, other);
      return first!;
    }
    case "object":
      return lowerObject(lowering, model, pending, at);
    default: {
      grow(lowering, at, model.kind === "literal" && typeof model.value === "string" ? model.value : "");
      const schema = applyTags(lowering, lowerLeaf(lowering, model, pending, at), pending, at);
      const isRegExp = model.kind === "builtin" && model.name === "RegExp";
      return isRegExp && lowering.options.notJson === "accept" ? orRegExp(schema) : schema;
    }
  }
}

type LeafModel = Exclude<Model, { kind: "ref" | "annotated" | "toJSON" | "problem" | "object" | "file" }>;

function lowerLeaf(lowering: Lowering, model: LeafModel, pending: readonly Tag[], at: TypePath): SchemaObject {
  const element = (inner: Model, step: string): SchemaObject => {
    const place = inside(at, step);
    reportHiddenElement(lowering, inner, place);
    return lower(lowering, withElementTags(inner, pending), [], place);
  };

  switch (model.kind) {
    case "any":
      return {};
    case "never":
      return { not: {} };
    case "null":
    case "boolean":
      return { type: model.kind };
    case "number":
      return { type: isInteger(lowering, pending, at) ? "integer" : "number" };
    case "nonPrimitive":
      return { anyOf: [{ type: "object" }, { type: "array" }] };
    case "string":
      return model.pattern === undefined ? { type: "string" } : { type: "string", pattern: model.pattern };
    case "literal":
      return { type: typeof model.value as "string", const: model.value };
    case "builtin": {
      if (model.literal !== undefined) return { type: "string", const: model.literal };
      const schema = { ...BUILTIN_SCHEMAS[model.name] };
      // `@format date` on a Date is meant to replace its format, not to add a second one.
      if (pending.some(({ name }) => name === "format")) delete schema.format;
      return schema;
    }
    case "array":
      return { type: "array", items: element(model.element, "[]") };
    case "set":
      return { type: "array", items: element(model.element, "[]"), uniqueItems: true };
    case "tuple":
      return lowerTuple(lowering, model, at, element);
    case "map": {
      if (isObjectKey(lowering, model.key)) {
        return { type: "object", ...lowerIndexes(lowering, [model], [], true, at) };
      }
      const pair: Model = { kind: "tuple", leading: [model.key, model.value], required: 2, trailing: [] };
      return { type: "array", items: element(pair, "[]") };
    }
    case "schema":
      return lowerHandWritten(lowering, model.schema, model.types, at);
    case "union":
    case "intersection":
      return lower(lowering, model, pending, at);
  }
}

/** Hands the `@items.…` tags of an array on to its elements. They are known to fit some, but may not fit these. */
export function withElementTags(element: Model, pending: readonly Tag[]): Model {
  const tags = pending
    .filter(({ depth }) => depth > 0)
    .map((tag) => ({ ...tag, depth: tag.depth - 1, inherited: true }));
  return tags.length === 0 ? element : { kind: "annotated", inner: element, doc: { tags, problems: [] } };
}

function lowerTuple(
  lowering: Lowering,
  { leading, required, rest, trailing }: TupleModel,
  at: TypePath,
  element: (model: Model, step: string) => SchemaObject,
): SchemaObject {
  const schema: SchemaObject = { type: "array" };
  if (leading.length > 0) schema.prefixItems = leading.map((model, i) => element(model, `[${i}]`));
  if (trailing.length > 0) {
    const message =
      "JSON Schema cannot count from the end of an array, so the elements after the rest are accepted in any order. Put the rest last for an exact schema.";
    report(lowering, warning("widened", message), at);
    schema.items = element({ kind: "union", members: [rest!, ...trailing] }, "[]");
    if (lowering.options.marks) {
      const contentSchema = { items: element(rest!, "[]"), prefixItems: trailing.map((model) => element(model, "[]")) };
      schema.allOf = [{ [TAIL_MARK]: leading.length, contentSchema }];
    }
  } else if (rest) {
    schema.items = element(rest, "[]");
  }
  if (required + trailing.length > 0) schema.minItems = required + trailing.length;
  if (!rest) schema.maxItems = leading.length;
  return schema;
}
