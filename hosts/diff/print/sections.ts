// What a person is shown of a report, in either format: grouped, shortened, and with nothing that a terminal obeys.

import { cached } from "../../../support/index.js";
import { DIRECTIONS, type Direction, type Finding, type Report } from "../base/index.js";

/** One finding, for all the subjects that have it. Each text is a single line. */
export interface Entry {
  readonly place: string;
  readonly message: string;
  readonly example: string | undefined;
  readonly refusedBy: Finding["refusedBy"];
  /** The first few of the other places, and how many more there are. */
  readonly others: readonly string[];
  readonly moreOthers: number;
}

export interface Section {
  readonly title: string;
  readonly isChanges: boolean;
  readonly entries: readonly Entry[];
}

const MAX_OTHERS = 2;
const MAX_LENGTH = 300;

export function isMet(report: Report, required: readonly Direction[]): boolean {
  return required.every((direction) => report[direction].verdict === "yes");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Control characters, and those that reorder text or break a line, are written as their escapes. */
function oneLine(text: string): string {
  const shown = text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return shown.length > MAX_LENGTH ? `${shown.slice(0, MAX_LENGTH).replace(/\p{Cs}$/u, "")}…` : shown;
}

function placeOf({ subject, path }: Finding): string {
  return oneLine([subject, path].filter(Boolean).join(": ") || "(root)");
}

/** A change in a shared type is found at every use, under paths that end alike. */
function entriesOf(findings: readonly Finding[]): Entry[] {
  const groups = new Map<string, Finding[]>();
  // What needs no example, such as a removed operation, is short and grave, so it comes first.
  for (const finding of findings.toSorted((a, b) => Number("example" in a) - Number("example" in b))) {
    const end = finding.path.replace(/^.*\./s, "") || finding.subject.replace(/^.*, /s, "");
    cached(groups, JSON.stringify([end, finding.message, finding.refusedBy]), () => []).push(finding);
  }
  return [...groups.values()].map((group) => {
    const [first, ...others] = group.toSorted((a, b) => a.path.length - b.path.length);
    return {
      place: placeOf(first!),
      message: oneLine(first!.message),
      example: first!.example === undefined ? undefined : oneLine(JSON.stringify(first!.example)),
      refusedBy: first!.refusedBy,
      others: others.slice(0, MAX_OTHERS).map(placeOf),
      moreOthers: Math.max(others.length - MAX_OTHERS, 0),
    };
  });
}

/** The breaks and unknowns of the required directions, and then the changes that those do not already say. */
export function sectionsOf(report: Report, required: readonly Direction[]): Section[] {
  const lists = required.flatMap((direction): [string, readonly Finding[]][] => [
    [`Breaks ${direction} compatibility`, report[direction].breaks],
    [`May break ${direction} compatibility`, report[direction].unknowns],
  ]);
  const keyOf = ({ subject, path, message }: Finding): string => JSON.stringify([subject, path, message]);
  const said = new Set(lists.flatMap(([, findings]) => findings.map(keyOf)));
  const changes = report.changes.filter((change) => !said.has(keyOf(change)));
  return [
    ...lists.map(([title, findings]) => ({ title, isChanges: false, entries: entriesOf(findings) })),
    { title: "Changes", isChanges: true, entries: entriesOf(changes) },
  ].filter(({ entries }) => entries.length > 0);
}

/** A line for each direction, such as `Backward compatible: no, 2 breaks (required)`. */
export function verdictsOf(report: Report, required: readonly Direction[]): string[] {
  return DIRECTIONS.map((direction) => {
    const { verdict, breaks, unknowns } = report[direction];
    const parts = [
      verdict,
      ...(breaks.length > 0 ? [counted(breaks.length, "break")] : []),
      ...(unknowns.length > 0 ? [`${counted(unknowns.length, "place")} undecided`] : []),
    ];
    const name = direction === "backward" ? "Backward" : "Forward";
    return `${name} compatible: ${parts.join(", ")} (${required.includes(direction) ? "required" : "not required"})`;
  });
}
