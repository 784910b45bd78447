import { findTag, type Definition, type Model } from "./model.js";

type Bodies = (id: number) => Pick<Definition, "body">;

/** Every model that `root` is made of, each once. Ignored properties are left out, since they may have no end. */
export function* reachableModels(definitions: Bodies, root: Model): Generator<Model> {
  const models = new Set([root]);
  for (const model of models) {
    yield model;
    for (const part of partsOf(definitions, model)) models.add(part);
  }
}

function partsOf(definitions: Bodies, model: Model): readonly Model[] {
  switch (model.kind) {
    case "ref":
      return [definitions(model.id).body];
    case "annotated":
      return [model.replacement ?? model.inner];
    case "toJSON":
    case "problem":
      return [model.inner];
    case "union":
    case "intersection":
      return model.members;
    case "array":
    case "set":
      return [model.element];
    case "map":
      return [model.key, model.value];
    case "tuple":
      return [...model.leading, ...(model.rest ? [model.rest] : []), ...model.trailing];
    case "object":
      return [
        ...model.properties.filter(({ tags }) => !findTag(tags, "ignore")).map((one) => one.model),
        ...model.indexes.map(({ value }) => value),
      ];
    default:
      return [];
  }
}
