import { closest } from "../runtime/core/index.js";

export { closest };

/** The way out of a wrong name: the likely one, or else all of them. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const match = closest(word, candidates);
  if (match !== undefined) return `Did you mean "${match}"?`;
  return `Use one of: ${candidates.slice(0, 20).join(", ")}${candidates.length > 20 ? ", …" : "."}`;
}
