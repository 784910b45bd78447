import type { Model, Tag } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { leavesOf } from "./resolve.js";
import type { TypePath } from "./type-path.js";

const MEASURES = ["multipleOf", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];

/** Whether a bare `number` is an integer here. `pending` has the tags on the way to it. */
export function isInteger({ options }: Lowering, pending: readonly Tag[], { site }: TypePath): boolean {
  if (options.numbers === "integer" && !allowFractions(pending)) return true;
  return options.integerFiles !== undefined && site !== undefined && new RegExp(options.integerFiles).test(site.file);
}

/** Whether tags on a reference make a fraction of what its definition has as an integer. */
export function undoInteger(lowering: Lowering, pending: readonly Tag[], ref: Model): boolean {
  if (lowering.options.numbers !== "integer") return false;
  return (
    allowFractions(pending) ||
    leavesOf(lowering, ref).some(({ tags }) => !allowFractions(tags) && allowFractions([...tags, ...pending]))
  );
}

function allowFractions(tags: readonly Tag[]): boolean {
  const own = tags.filter(({ depth }) => depth === 0);
  const bounds = (keyword: string): number[] =>
    own.flatMap(({ name, value }) => (name === keyword && typeof value === "number" ? value : []));
  // Whole bounds may leave room for fractions alone, as 0 < x < 1 does.
  const gap = Math.min(...bounds("exclusiveMaximum")) - Math.max(...bounds("exclusiveMinimum"));
  return gap === 1 || own.some(allowsFractions);
}

function allowsFractions({ name, value }: Tag): boolean {
  if (name === "format") return value === "float" || value === "double";
  if (name === "integer") return value === false;
  return MEASURES.includes(name) && typeof value === "number" && !Number.isInteger(value);
}

/** `@asType number` restates the type, except where that would be an integer. It then means `@integer false`. */
export function withStatedFractions({ options }: Lowering, tags: readonly Tag[]): readonly Tag[] {
  if (options.numbers !== "integer") return tags;
  return tags.map((tag) =>
    tag.name === "asType" && tag.value === "number" ? { ...tag, name: "integer", value: false, inherited: true } : tag,
  );
}
