import { applyVariant, type Change, type Purpose, type Variant } from "../../runtime/codec/base/index.js";
import { getOwn, isRecord, jsonEqual, type Dialect, type Json, type SchemaObject } from "../../runtime/core/index.js";
import { isError } from "../model/index.js";
import { definitionsPathOf, toDialect } from "../schema/index.js";

/** What Standard JSON Schema recommends that a library offer. */
const STANDARD_TARGETS: readonly Dialect[] = ["draft-2020-12", "draft-07", "openapi-3.0"];

/** The schemas that a codec offers, but for its own, by purpose and dialect. `documents` begins with the base. */
export function variantsOfCodec(documents: ReadonlyMap<Purpose, SchemaObject>, label: string): Record<string, Variant> {
  const base = documents.get("deserialize")!;
  const variants: Record<string, Variant> = {};
  for (const [purpose, schema] of documents) {
    const isLikeBase = schema !== base && jsonEqual(schema, base);
    for (const dialect of STANDARD_TARGETS) {
      const same = isLikeBase ? variants[`deserialize ${dialect}`] : undefined;
      variants[`${purpose} ${dialect}`] = same ?? standardVariant(base, schema, dialect, label);
    }
  }
  return variants;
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
