import { applyVariant, hasType, variantsOf, type Change, type Variant } from "../../runtime/codec/index.js";
import {
  getOwn,
  isRecord,
  jsonEqual,
  type Dialect,
  type Json,
  type JsonSchema,
  type Options,
  type SchemaObject,
} from "../../runtime/core/index.js";
import { visitDocument } from "../../runtime/values/index.js";
import { lowerDocument, type LoweringOptions, type Root, type Source } from "../lower/index.js";
import { findTag, isError, reachableModels, type Model } from "../model/index.js";
import { definitionsPathOf, toDialect } from "../schema/index.js";
import type { ObjectShape } from "./plan.js";

/** What Standard JSON Schema recommends that a library offer. */
const STANDARD_TARGETS: readonly Dialect[] = ["draft-2020-12", "draft-07", "openapi-3.0"];

interface Document {
  readonly contract: "deserialize" | "serialize";
  readonly result: SchemaObject;
}

/** The schemas that a codec offers or works with, but for its own. The first document is the base. */
export function variantsOfCodec(
  source: Source,
  root: Root,
  options: Options,
  documents: readonly Document[],
  objects: readonly ObjectShape[],
): { variants: Record<string, Variant>; hides: boolean } {
  const base = documents[0]!.result;
  const variants: Record<string, Variant> = {};
  const addTargets = (purpose: string, schema: SchemaObject): void => {
    const isLikeBase = schema !== base && jsonEqual(schema, base);
    for (const dialect of STANDARD_TARGETS) {
      const same = isLikeBase ? variants[`deserialize ${dialect}`] : undefined;
      variants[`${purpose} ${dialect}`] = same ?? standardVariant(base, schema, dialect, root.label);
    }
  };
  const lowered = (more: LoweringOptions): SchemaObject => lowerDocument(source, root, { ...options, ...more }).result;
  for (const { contract, result } of documents) addTargets(contract, result);

  const movesKeys = ({ fields, flattened, skipped }: ObjectShape): boolean =>
    flattened.length + skipped.length > 0 || fields.some(({ key, property }) => key !== property.name);
  if (objects.some(movesKeys)) addTargets("declared", lowered({ contract: "serialize", keysAsDeclared: true }));

  const hides =
    objects.some(({ skipped }) => skipped.length > 0) && documents.some(({ result }) => hasRivalMembers(result));
  const hasMessage = (model: Model): boolean =>
    model.kind === "annotated" && findTag(model.doc.tags, "message") !== undefined;
  if (hides || [...reachableModels(source.definitions, root.model)].some(hasMessage)) {
    for (const { contract } of documents)
      variants[`${contract} marked`] = variantOf(base, lowered({ contract, marks: { skips: hides } }), "/$defs");
  }
  if (hides) {
    const declared = lowered({ contract: "serialize", keysAsDeclared: true, marks: { skips: true } });
    variants["declared marked"] = variantOf(base, declared, "/$defs");
  }
  return { variants, hides };
}

/** Whether some union has two members that may hold keys. */
function hasRivalMembers(document: SchemaObject): boolean {
  let found = false;
  const holdsKeys = (branch: JsonSchema): boolean =>
    variantsOf(document, branch).some((variant) => hasType(variant, {}) || hasType(variant, []));
  visitDocument(document, (schema) => {
    if (typeof schema === "object")
      found ||= [schema.anyOf, schema.oneOf].some((all = []) => all.filter(holdsKeys).length > 1);
  });
  return found;
}

function standardVariant(base: SchemaObject, schema: SchemaObject, dialect: Dialect, label: string): Variant {
  const converted = toDialect(schema, { dialect }, label);
  const refusal = converted.problems.find(isError);
  return refusal
    ? `${refusal.path}: ${refusal.message}`
    : variantOf(base, converted.schema, definitionsPathOf({ dialect }));
}

/** `schema` as its differences from `base`, once that has its definitions at `definitionsPath`. */
export function variantOf(base: SchemaObject, schema: SchemaObject, definitionsPath: string): Variant {
  const changes: Change[] = [];
  const isMoved = base.$defs && definitionsPath !== "/$defs" && /^(?:\/[\w$.-]+)+$/.test(definitionsPath);
  const variant: Variant = isMoved ? [changes, definitionsPath] : [changes];
  collectChanges(isMoved ? applyVariant(base, variant) : base, schema, [], changes);
  return variant;
}

function collectChanges(from: unknown, to: unknown, path: readonly string[], changes: Change[]): void {
  if (jsonEqual(from, to)) return;
  const isSameLength = Array.isArray(from) && Array.isArray(to) && from.length === to.length;
  if (!isSameLength && !(isRecord(from) && isRecord(to)))
    return void changes.push(to === undefined ? [path] : [path, to as Json]);
  const [before, after] = [from, to] as Record<string, unknown>[];
  for (const key of new Set([...Object.keys(before!), ...Object.keys(after!)])) {
    collectChanges(getOwn(before!, key), getOwn(after!, key), [...path, key], changes);
  }
}
