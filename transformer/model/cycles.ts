import { problemModel, type Definition, type Definitions, type Model } from "./model.js";
import { error } from "./problem.js";

// `type T = string | { toJSON(): T }` is written as itself, and a validator would follow that reference for ever. Only a
// type that stands in for another can make such a cycle, since the compiler refuses the rest.

const ENDLESS = error(
  "no-json-form",
  "This type is only ever written as itself. Let toJSON() or @with give another type.",
);

/** The same definitions, where none leads back to itself without an object or array in between. */
export function withoutEmptyCycles(definitions: Definitions): Definitions {
  const mended: Definition[] = [];
  return (id) => (mended[id] ??= mend(definitions, id));
}

function mend(definitions: Definitions, root: number): Definition {
  const definition = definitions(root);
  if (!standsIn(definition.body)) return definition;
  const leadsBack = (start: Model): boolean => {
    const models = new Set([start]);
    for (const model of models) {
      if (model.kind === "ref" && model.id === root) return true;
      for (const part of model.kind === "ref" ? [definitions(model.id).body] : sameValue(model)) models.add(part);
    }
    return false;
  };
  const entered = new Set([root]);
  // A way round adds no value to those met on it, so the rest of the cycle is written in place, once.
  const open = (model: Model): Model | undefined => {
    if (!leadsBack(model)) return model;
    if (model.kind === "ref")
      return entered.has(model.id) ? undefined : (entered.add(model.id), open(definitions(model.id).body));
    const parts = sameValue(model).flatMap((part) => open(part) ?? []);
    const [only] = parts;
    if (!only) return undefined;
    if ("members" in model) return { ...model, members: parts };
    return model.kind === "annotated" && model.replacement
      ? { ...model, replacement: only }
      : ({ ...model, inner: only } as Model);
  };
  const body = open(definition.body) ?? problemModel({ ...ENDLESS, site: definition.declared?.site });
  return body === definition.body ? definition : { ...definition, body };
}

function standsIn(model: Model): boolean {
  return (
    model.kind === "toJSON" ||
    (model.kind === "annotated" && model.replacement !== undefined) ||
    sameValue(model).some(standsIn)
  );
}

/** The parts of a model that describe the same JSON value as it does. */
export function sameValue(model: Model): readonly Model[] {
  if (model.kind === "annotated") return [model.replacement ?? model.inner];
  return "members" in model ? model.members : "inner" in model ? [model.inner] : [];
}
