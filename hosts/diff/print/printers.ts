import type { Direction, Report } from "../base/index.js";
import { printMarkdown } from "./markdown.js";
import { isMet } from "./sections.js";
import { printText } from "./text.js";

type Printer = (report: Report, required: readonly Direction[]) => string;

const printJson: Printer = (report, required) =>
  `${JSON.stringify({ ok: isMet(report, required), required, ...report }, null, 2)}\n`;

/** By the name that `--format` takes. */
export const PRINTERS: ReadonlyMap<string, Printer> = new Map([
  ["text", printText],
  ["json", printJson],
  ["markdown", printMarkdown],
]);
