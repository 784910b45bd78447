import type { Direction, Report } from "../base/index.js";
import { sectionsOf, verdictsOf, type Entry, type Section } from "./sections.js";

const MAX_BREAKS = 50;
const MAX_CHANGES = 25;

function linesOf({ place, message, example, refusedBy, others, moreOthers }: Entry): string[] {
  return [
    `  ${place}: ${message}`,
    ...(example === undefined ? [] : [`    the ${refusedBy} side refuses ${example}`]),
    ...(others.length > 0
      ? [`    also at ${others.join("; ")}${moreOthers > 0 ? `; and ${moreOthers} more` : ""}`]
      : []),
  ];
}

function printSection({ title, isChanges, entries }: Section): string {
  const shown = entries.slice(0, isChanges ? MAX_CHANGES : MAX_BREAKS);
  const rest = entries.length - shown.length;
  const note = rest > 0 ? [`  … and ${rest} more. --format json lists all.`] : [];
  return [`${title}:`, ...shown.flatMap(linesOf), ...note].join("\n");
}

/** The verdicts come last, where the end of a log shows them. */
export function printText(report: Report, required: readonly Direction[]): string {
  return `${[...sectionsOf(report, required).map(printSection), verdictsOf(report, required).join("\n")].join("\n\n")}\n`;
}
