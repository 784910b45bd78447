import { jsonEqual, type Json } from "../../../runtime/core/index.js";
import { compatibility, SchemaError } from "../../../runtime/diff/index.js";
import { UserError } from "../../../support/index.js";
import { placeIn, type Standalone } from "./bundle.js";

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

/** What one side's code writes, and what it reads. */
export interface Contracts {
  readonly writes: Standalone;
  readonly reads: Standalone;
}

export interface CompareOptions {
  readonly strict?: boolean;
  readonly dialect?: "openapi-3.0" | "kubernetes";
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
        if (subject && isSame(before.reads, after.reads) && isSame(before.writes, after.writes)) return;
        const read = comparer(options);
        const outcomes = {
          backward: read(before.writes, after.reads, "backward"),
          forward: read(before.reads, after.writes, "forward"),
        };
        for (const direction of DIRECTIONS) {
          const refusedBy = direction === "backward" ? "new" : "old";
          for (const found of outcomes[direction].breaks)
            breaks[shown(direction)].push({ subject, ...found, refusedBy });
          for (const found of outcomes[direction].unknowns) unknowns[shown(direction)].push({ subject, ...found });
        }
        for (const found of read(before.reads, after.reads, "changes")) changes.push({ subject, ...found });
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

function isSame(a: Standalone, b: Standalone): boolean {
  return jsonEqual(a.schema, b.schema);
}

type Compared = ReturnType<typeof compatibility>;
type Read = <Part extends keyof Compared>(before: Standalone, after: Standalone, part: Part) => Compared[Part];

/** Reads one part of a comparison, which is kept while the same two schemas are asked about. */
function comparer(options: CompareOptions): Read {
  let last: { before: Standalone; after: Standalone; compared: Compared } | undefined;
  return (before, after, part) => {
    try {
      if (last?.before !== before || last.after !== after)
        last = { before, after, compared: compatibility(before.schema, after.schema, options) };
      return last.compared[part];
    } catch (cause) {
      if (!(cause instanceof SchemaError)) throw cause;
      const place = placeIn(cause.side === "before" ? before : after, cause.pointer);
      throw new UserError(`${place}: error: ${cause.message.replace(`At #${cause.pointer}: `, "")}`, { cause });
    }
  };
}
