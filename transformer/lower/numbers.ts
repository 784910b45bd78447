import type { Tag } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import type { TypePath } from "./type-path.js";

/** Whether a bare `number` is an integer here. `pending` has the tags on the way to it. */
export function isInteger({ options }: Lowering, pending: readonly Tag[], { site }: TypePath): boolean {
  if (options.numbers === "integer" && !pending.some(allowsFractions)) return true;
  return options.integerFiles !== undefined && site !== undefined && new RegExp(options.integerFiles).test(site.file);
}

export function allowsFractions({ name, value, depth }: Tag): boolean {
  if (depth > 0) return false;
  if (name === "format") return value === "float" || value === "double";
  return name === "integer" ? value === false : name === "multipleOf" && !Number.isInteger(value);
}

/** `@asType number` restates the type, except where that would be an integer. It then means `@integer false`. */
export function withStatedFractions({ options }: Lowering, tags: readonly Tag[]): readonly Tag[] {
  if (options.numbers !== "integer") return tags;
  return tags.map((tag) =>
    tag.name === "asType" && tag.value === "number" ? { ...tag, name: "integer", value: false, inherited: true } : tag,
  );
}
