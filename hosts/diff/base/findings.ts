import type { Json } from "../../../runtime/core/index.js";
import type { Standalone } from "./bundle.js";
import { createComparer, isUnchanged, type CompareOptions, type Contracts } from "./contracts.js";

export const DIRECTIONS = ["backward", "forward"] as const;
export type Direction = (typeof DIRECTIONS)[number];

export interface Finding {
  /** The type, the part of an operation or the version of a CRD. Empty for two plain schemas. */
  readonly subject: string;
  /** The place in a value, such as `lines[].count`. */
  readonly path: string;
  readonly message: string;
  readonly example?: Json;
  /** The side that does not accept the example. */
  readonly refusedBy?: "old" | "new";
}

export interface Outcome {
  readonly verdict: "yes" | "no" | "unknown";
  readonly breaks: readonly Finding[];
  readonly unknowns: readonly Finding[];
}

export interface Report extends Readonly<Record<Direction, Outcome>> {
  readonly changes: readonly Finding[];
}

/** Takes the findings about one subject. `backward` is where the old side writes and the new side reads. */
export interface Findings {
  within(subject: string): Findings;
  /** For what travels the other way, such as a response. The report has its directions swapped. */
  reversed(): Findings;
  broken(direction: Direction, message: string, path?: string): void;
  unknown(direction: Direction, message: string, path?: string): void;
  changed(message: string, path?: string): void;
  compare(before: Standalone | Contracts, after: Standalone | Contracts): void;
}

export function collectFindings(options: CompareOptions, find: (findings: Findings) => void): Report {
  const breaks: Record<Direction, Finding[]> = { backward: [], forward: [] };
  const unknowns: Record<Direction, Finding[]> = { backward: [], forward: [] };
  const changes: Finding[] = [];
  const compareContracts = createComparer(options);

  function findingsOf(subject: string, isReversed: boolean): Findings {
    const shown = (direction: Direction): Direction =>
      isReversed ? DIRECTIONS.find((other) => other !== direction)! : direction;
    return {
      within: (part) => findingsOf(subject ? `${subject}, ${part}` : part, isReversed),
      reversed: () => findingsOf(subject, !isReversed),
      broken: (direction, message, path = "") => void breaks[shown(direction)].push({ subject, path, message }),
      unknown: (direction, message, path = "") => void unknowns[shown(direction)].push({ subject, path, message }),
      changed: (message, path = "") => void changes.push({ subject, path, message }),
      compare(beforeSide, afterSide) {
        const [before, after] = [contractsOf(beforeSide), contractsOf(afterSide)];
        // Most of a large API is as it was. Two plain schemas are read even so, to find what is malformed.
        if (subject && isUnchanged(before, after)) return;
        const outcomes = compareContracts(before, after);
        for (const direction of DIRECTIONS) {
          const refusedBy = direction === "backward" ? "new" : "old";
          for (const found of outcomes[direction].breaks)
            breaks[shown(direction)].push({ subject, ...found, refusedBy });
          for (const found of outcomes[direction].unknowns) unknowns[shown(direction)].push({ subject, ...found });
        }
        for (const found of outcomes.changes) changes.push({ subject, ...found });
      },
    };
  }

  find(findingsOf("", false));
  const outcomeOf = (direction: Direction): Outcome => ({
    verdict: breaks[direction].length > 0 ? "no" : unknowns[direction].length > 0 ? "unknown" : "yes",
    breaks: breaks[direction],
    unknowns: unknowns[direction],
  });
  return { backward: outcomeOf("backward"), forward: outcomeOf("forward"), changes };
}

function contractsOf(side: Standalone | Contracts): Contracts {
  return "reads" in side ? side : { reads: side, writes: side };
}
