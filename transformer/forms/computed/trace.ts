import type { Checker, Node } from "../../compiler/index.js";
import { concernsData, tagLabel } from "../../model/index.js";
import { fullDoc, type Rename } from "../index.js";

/** Where a property's value was read from. */
export interface Trace {
  /** The declarations whose comments and tags it has. */
  readonly sources: readonly Node[];
  /** The declarations that gave it only its key, as `A` does in `{ [K in keyof A]: B[K] }`. */
  readonly keyedBy: readonly Node[];
  /** Whether the value is a source's value, or is made from it. */
  readonly isOwn: boolean;
  /** Whether a source's value is inside it, as in `X[K][]`. */
  readonly isHeld: boolean;
  /** Whether it is one or another of some sources whose tags differ. */
  readonly isMixed: boolean;
  /** The tagged properties that it may have been read from, for all that can be told. */
  readonly doubts: readonly Node[];
  /** Whether it came through something of which the checker keeps no record. */
  readonly isBroken: boolean;
  /** Whether it was read, in whole or in part, from a property that no declaration stands behind. */
  readonly hasGap: boolean;
  /** The new names that its key was given on the way. */
  readonly renames: readonly Rename[];
}

export const NO_TRACE: Trace = {
  sources: [],
  keyedBy: [],
  isOwn: false,
  isHeld: false,
  isMixed: false,
  doubts: [],
  isBroken: false,
  hasGap: false,
  renames: [],
};

export function declaredBy(sources: readonly Node[]): Trace {
  return { ...NO_TRACE, sources, isOwn: true };
}

/** A value that is all of these at once. */
export function allTraces(given: readonly Trace[]): Trace {
  const traces = given.filter((trace) => trace !== NO_TRACE);
  if (traces.length < 2) return traces[0] ?? NO_TRACE;
  const nodes = (list: "sources" | "keyedBy" | "doubts"): Node[] => [...new Set(traces.flatMap((one) => one[list]))];
  return {
    sources: nodes("sources"),
    keyedBy: nodes("keyedBy"),
    isOwn: traces.some(({ isOwn }) => isOwn),
    isHeld: traces.some(({ isHeld }) => isHeld),
    isMixed: traces.some(({ isMixed }) => isMixed),
    doubts: nodes("doubts"),
    isBroken: traces.some(({ isBroken }) => isBroken),
    hasGap: traces.some(({ hasGap }) => hasGap),
    renames: [...new Set(traces.flatMap(({ renames }) => renames))],
  };
}

/** A value that is any one of these. */
export function anyTrace(checker: Checker, traces: readonly Trace[]): Trace {
  const all = allTraces(traces);
  const tagsOf = ({ sources }: Trace): string => {
    const tags = fullDoc(checker, sources).tags.filter(concernsData);
    return [...new Set(tags.map((tag) => `${tagLabel(tag)} ${JSON.stringify(tag.value)}`))].sort().join();
  };
  const readings = new Set(traces.filter(({ sources }) => sources.length > 0).map(tagsOf));
  return readings.size > 1 ? { ...all, isMixed: true } : all;
}
