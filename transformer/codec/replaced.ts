import { isLeftOut, jsonTypes, leavesOf, type Leaf, type Lowering } from "../lower/index.js";
import { CHECK_TAG, findTag, isError, reachableModels, type Model } from "../model/index.js";

export const MIXED_INTERSECTION =
  "An intersection of types that need conversion, or have checks, cannot be decoded. Write it as one type.";

/**
 * Under `@with`, `@schema` or an override, the codec knows the wire form but no way from there to the type. So the
 * value is passed through, which is right only if the type is plain data of the same kind.
 */
export function whyNotPassedThrough(lowering: Lowering, model: Model): string | undefined {
  const parts = model.kind === "intersection" ? model.members : model.kind === "annotated" ? [model.inner] : [];
  const wire = jsonTypes(lowering, model);
  const isUntyped = wire.size === 6;
  const isSameKind = (part: Model): boolean =>
    isUntyped || [...wire].every((type) => type === "null" || jsonTypes(lowering, part).has(type));
  if (parts.every((part) => isPlainData(lowering, part) && isSameKind(part))) return undefined;
  if (model.kind === "intersection") return MIXED_INTERSECTION;
  return "Its schema is replaced by @with, @schema, @asType or an override, which says nothing of how to convert a value. Give the codec a conversion for the type instead, or use the wire form's type and convert it yourself.";
}

function isPlainData(lowering: Lowering, root: Model, outer: readonly Model[] = []): boolean {
  if (outer.includes(root)) return true;
  for (const model of reachableModels(lowering.source.definitions, root)) {
    if (model.kind === "builtin" || model.kind === "set" || model.kind === "map" || model.kind === "toJSON")
      return false;
    if (model.kind === "annotated" && findTag(model.doc.tags, CHECK_TAG)) return false;
    if (model.kind === "annotated" && model.replacement && !isPlainData(lowering, model.inner, [...outer, root]))
      return false;
    if (
      (model.kind === "problem" && isError(model.problem)) ||
      (model.kind === "object" && model.behaviour !== undefined)
    )
      return false;
  }
  return true;
}

/**
 * The parts of an intersection of arrays that rename or skip keys somewhere. An array whose elements do all that the
 * other parts do, as in `User[] & [User, ...User[]]`, stands for them.
 */
export function partsThatMoveKeys(lowering: Lowering, members: readonly Model[]): Leaf[] {
  const moves = (model: Model): boolean =>
    model.kind === "object" &&
    model.properties.some(
      (property) =>
        property.renameAll ||
        isLeftOut(lowering, property) ||
        property.tags.some(({ name }) => /^(?:rename|alias|flatten|skip)/.test(name)),
    );
  const parts = members
    .flatMap((member) => leavesOf(lowering, member))
    .map((leaf) => ({ leaf, moving: [...reachableModels(lowering.source.definitions, leaf.model)].filter(moves) }))
    .filter(({ moving }) => moving.length > 0);
  const all = new Set(parts.flatMap(({ moving }) => moving));
  const covering = parts.find(({ leaf, moving }) => leaf.model.kind === "array" && moving.length === all.size);
  return (covering ? [covering] : parts).map(({ leaf }) => leaf);
}
