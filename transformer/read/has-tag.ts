import type { Key } from "../forms/index.js";
import { reachableModels, sameValue, type Model, type Tag } from "../model/index.js";
import type { Reader } from "./reader.js";

/** Generic types may have no end. */
const MAX_MODELS = 200;

/** Looking reads definitions, whose properties may look in their turn. In a generic with no end, that has none. */
const MAX_INNER_LOOKS = 32;
let innerLooks: number | undefined;

/** Whether a tag stands on the value at `path`, or inside it. This asks what was read, not what should have been. */
export function hasTagAt(reader: Reader, root: Model, path: readonly Key[], tag: Tag): boolean {
  if (innerLooks !== undefined) return innerLooks++ >= MAX_INNER_LOOKS || isFound(reader, root, path, tag);
  innerLooks = 0;
  try {
    return isFound(reader, root, path, tag);
  } finally {
    innerLooks = undefined;
  }
}

function isFound(reader: Reader, root: Model, path: readonly Key[], tag: Tag): boolean {
  const members = path.reduce((outer, key) => opened(reader, outer).flatMap((one) => valuesAt(one, key)), [root]);
  // A type that is still being read has no values yet, and is searched in its turn.
  if (members.length === 0) return true;
  let steps = MAX_MODELS;
  for (const model of reachableModels((id) => ({ body: reader.bodyOf(id) }), { kind: "union", members })) {
    if (model.kind === "annotated" && model.doc.tags.some(({ site }) => site === tag.site)) return true;
    if (steps-- === 0) break;
  }
  return false;
}

/** Some models, and all that describe the same values. */
function opened(reader: Reader, roots: readonly Model[]): Model[] {
  const models = new Set(roots);
  for (const model of models)
    for (const inner of model.kind === "ref" ? [reader.bodyOf(model.id)] : sameValue(model)) models.add(inner);
  return [...models];
}

function valuesAt(model: Model, { name }: Key): readonly Model[] {
  switch (model.kind) {
    case "array":
      return [model.element];
    case "tuple":
      return [...model.leading, ...(model.rest ? [model.rest] : []), ...model.trailing];
    case "object":
      if (name === undefined) return model.indexes.map(({ value }) => value);
      return model.properties.filter((property) => property.name === name).map((property) => property.model);
    default:
      return [];
  }
}
