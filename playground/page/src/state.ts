import { isRecord } from "../../../runtime/core/json.js";
import { DIALECT_NAMES, type Dialect } from "../../../runtime/core/options.js";

const CHOICES = {
  direction: ["to-schema", "to-types", "compare"],
  dialect: DIALECT_NAMES,
  contract: ["deserialize", "serialize"],
  format: ["json", "yaml"],
} as const;

/** All that the user has entered, which is what a link holds. */
export interface State {
  readonly direction: (typeof CHOICES.direction)[number];
  readonly dialect: Dialect;
  readonly contract: (typeof CHOICES.contract)[number];
  readonly format: (typeof CHOICES.format)[number];
  /** The call or type to show. If the source has no such one, the likeliest is shown. */
  readonly root: string;
  readonly source: string;
  readonly value: string;
  /** The old version of the source, for a comparison. */
  readonly before?: string;
}

export function isState(candidate: unknown): candidate is State {
  return (
    isRecord(candidate) &&
    Object.entries(CHOICES).every(([key, choices]) => (choices as readonly unknown[]).includes(candidate[key])) &&
    [candidate.root, candidate.source, candidate.value, candidate.before ?? ""].every(
      (text) => typeof text === "string",
    )
  );
}
