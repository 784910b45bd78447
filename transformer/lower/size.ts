import { Refusal } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { refuse } from "./report.js";
import type { TypePath } from "./type-path.js";

const MAX_SUBSCHEMAS = 500_000;

/** A description counts as one more subschema for every so many characters. */
const CHARACTERS_PER_SUBSCHEMA = 100;

/** After an error the work goes on only to find the others, which is not worth a long wait. */
const MAX_SUBSCHEMAS_AFTER_ERROR = 5000;

export function hasRoomFor({ size, failedAt }: Lowering, more: number): boolean {
  return size + more <= (failedAt === undefined ? MAX_SUBSCHEMAS : failedAt + MAX_SUBSCHEMAS_AFTER_ERROR);
}

export function grow(lowering: Lowering, at: TypePath, text = ""): void {
  lowering.size += 1 + Math.floor(text.length / CHARACTERS_PER_SUBSCHEMA);
  if (hasRoomFor(lowering, 0)) return;
  if (lowering.failedAt !== undefined) throw new Refusal(...lowering.problems.values());
  const wayOut = lowering.options.inline
    ? "Remove `inline`, or derive a smaller type."
    : "Name its repeated parts, or derive a smaller type.";
  refuse("too-large", `The schema has more than ${MAX_SUBSCHEMAS} subschemas. ${wayOut}`, at);
}
