import { applyVariant, type Change, type Variant } from "../../runtime/codec/index.js";
import { getOwn, isRecord, jsonEqual, type Json, type SchemaObject } from "../../runtime/core/index.js";

/** `schema` as its differences from `base`, once that has its definitions at `definitionsPath`. */
export function variantOf(base: SchemaObject, schema: SchemaObject, definitionsPath: string): Variant {
  const changes: Change[] = [];
  const isMoved = base.$defs && definitionsPath !== "/$defs" && /^(?:\/[\w$.-]+)+$/.test(definitionsPath);
  const variant: Variant = isMoved ? [changes, definitionsPath] : [changes];
  collectChanges(applyVariant(base, variant), schema, [], changes);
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
