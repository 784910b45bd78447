import { showPath, textOnDisk, writeFiles } from "../files/index.js";
import { UserError } from "../support/index.js";
import type { Arguments } from "./command.js";

const MAX_DIFF_LINES = 200;

export function checkOutputFlags(args: Arguments): void {
  if (args.has("check") && !args.has("out"))
    throw new UserError("--check compares with files on disk. Name them with --out.");
  if (args.has("check") && args.has("watch"))
    throw new UserError("--check and --watch exclude each other. Remove one.");
}

/** Writes the files, or with `check` prints how those on disk differ. Returns whether they are now up to date. */
export function deliver(files: ReadonlyMap<string, string>, check: boolean): boolean {
  if (!check) {
    writeFiles(files);
    return true;
  }
  const outdated = [...files].filter(([file, text]) => !isCurrent(file, text));
  if (outdated.length > 0)
    console.error(`Files out of date: ${outdated.length} of ${files.size}. Run the command without --check.`);
  return outdated.length === 0;
}

function isCurrent(file: string, text: string): boolean {
  const name = showPath(file);
  const present = textOnDisk(file);
  if (present === text) return true;
  if (present === undefined) {
    console.log(`${name} is missing.`);
    return false;
  }
  const { createTwoFilesPatch } = require("diff") as typeof import("diff");
  const patch = createTwoFilesPatch(name, name, present, text, "on disk", "generated", { maxEditLength: 2000 });
  const lines = patch?.split("\n").filter((line) => !/^(?:===|Index:)/.test(line)) ?? [
    `${name} differs in more than 2000 lines.`,
  ];
  console.log([...lines.slice(0, MAX_DIFF_LINES), ...(lines.length > MAX_DIFF_LINES ? ["…"] : [])].join("\n"));
  return false;
}
