import { findTag, type Model } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { definitionOf, exposesTypes } from "./resolve.js";

// An unnamed type is written where it is used, which reads best. But unnamed types that use each other multiply, so a
// schema that repeats too much is made again, with a name for each type that it uses twice.

/**
 * Properties and union members that are written a second time. Past this, repeated unnamed types move to the
 * definitions.
 */
const MAX_REPEATED = 2000;

/** What a schema writes once that it would otherwise repeat. */
export interface Sharing {
  /** The ids of the definitions that get a name only because they are used twice. */
  readonly named: Set<number>;
  /** Whether inherited properties are shared too. */
  readonly groups: boolean;
}

/** Thrown to give up a schema that repeats too much. */
export class Repetitive extends Error {}

/** Counts one use of a definition that has no name of its own. Returns whether it is to have one after all. */
export function noteUse(lowering: Lowering, id: number): boolean {
  const weight = weightOf(definitionOf(lowering, id).body);
  if (weight < 2 || lowering.options.inline || (exposesTypes(lowering) && !lowering.sharing)) return false;
  const { sharing, used } = lowering;
  lowering.dependencies.uses.push(id);
  if (!used.has(id)) used.add(id);
  else if (sharing) sharing.named.add(id);
  else if ((lowering.repeated += weight) > MAX_REPEATED) throw new Repetitive();
  return sharing?.named.has(id) ?? false;
}

/** Roughly how many subschemas a model has of its own. A tag that asks for no `$ref` is obeyed. */
function weightOf(model: Model): number {
  switch (model.kind) {
    case "annotated":
      return findTag(model.doc.tags, "inline") ? 0 : weightOf(model.inner);
    case "toJSON":
    case "problem":
      return weightOf(model.inner);
    case "object":
      return model.properties.length + model.indexes.reduce((sum, { value }) => sum + weightOf(value), 0);
    case "union":
      return model.members.length > 3 ? model.members.length : 0;
    case "array":
    case "set":
      return weightOf(model.element);
    case "tuple":
      return model.leading.length;
    default:
      return 0;
  }
}
