import type { Direction, Report } from "../base/index.js";
import { isMet, sectionsOf, verdictsOf, type Entry, type Section } from "./sections.js";

/** GitHub takes 65,536 characters in a comment. The rest is for the headings, and for what a workflow adds. */
const MAX_BYTES = 60_000;
const MAX_ENTRIES = 100;

/** Only in a code span are HTML, mentions, issue numbers and links all left alone. */
function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  const padding = /^[` ]|[` ]$/.test(text) ? " " : "";
  return fence + padding + text + padding + fence;
}

/** A message may quote the user's names and values, so it is prose only if it is plain words. */
function prose(text: string): string {
  return /^[a-z\d ,]*$/i.test(text) && !/[\da-f]{7}/i.test(text) ? text : code(text);
}

function printEntry({ place, message, example, refusedBy, others, moreOthers }: Entry): string {
  const more = moreOthers > 0 ? ` and ${moreOthers} more` : "";
  return [
    `- ${code(place)}: ${prose(message)}`,
    ...(example === undefined ? [] : [`  - The ${refusedBy} side refuses ${code(example)}`]),
    ...(others.length > 0 ? [`  - Also at ${others.map(code).join(", ")}${more}`] : []),
  ].join("\n");
}

function printSection({ title, isChanges, entries }: Section, room: number): string {
  const items: string[] = [];
  for (const item of entries.slice(0, MAX_ENTRIES).map(printEntry)) {
    if ((room -= Buffer.byteLength(item) + 1) < 0) break;
    items.push(item);
  }
  if (items.length < entries.length)
    items.push(`- … and ${entries.length - items.length} more. \`--format json\` lists all.`);
  const list = items.join("\n");
  return isChanges ? `<details><summary>${title}</summary>\n\n${list}\n\n</details>` : `#### ${title}\n\n${list}`;
}

export function printMarkdown(report: Report, required: readonly Direction[]): string {
  const isBroken = required.some((direction) => report[direction].verdict === "no");
  const headline = isMet(report, required)
    ? "No breaking changes"
    : isBroken
      ? "Breaking changes"
      : "Changes that may break";
  const blocks = [
    `### ${headline}`,
    verdictsOf(report, required)
      .map((line) => `- ${line}`)
      .join("\n"),
  ];
  const sections = sectionsOf(report, required);
  let room = MAX_BYTES;
  sections.forEach((section, i) => {
    blocks.push(printSection(section, room / (sections.length - i)));
    room -= Buffer.byteLength(blocks.at(-1)!);
  });
  return `${blocks.join("\n\n")}\n`;
}
