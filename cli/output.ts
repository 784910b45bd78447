import { showPath, textOnDisk, withStaging } from "../support/files/index.js";
import { UserError } from "../support/index.js";
import type { Arguments } from "./command.js";

const MAX_DIFF_LINES = 200;

export function checkOutputFlags(args: Arguments): void {
  if (args.has("check") && !args.has("out"))
    throw new UserError("--check compares with files on disk. Name them with --out.");
  if (args.has("check") && args.has("watch"))
    throw new UserError("--check and --watch exclude each other. Remove one.");
}

/** Takes files one by one, and keeps none in memory. */
export interface Delivery {
  add(file: string, text: string): void;
  /** Writes the files, or with `check` prints how those on disk differ. Returns whether they are now up to date. */
  finish(): boolean;
}

/** Nothing is written or printed unless `use` finishes the delivery. */
export function withDelivery(check: boolean, use: (delivery: Delivery) => boolean): boolean {
  return check ? use(comparison()) : withStaging(({ add, commit }) => use({ add, finish: () => (commit(), true) }));
}

export function deliver(files: ReadonlyMap<string, string>, check: boolean): boolean {
  return withDelivery(check, ({ add, finish }) => {
    for (const [file, text] of files) add(file, text);
    return finish();
  });
}

function comparison(): Delivery {
  const verdicts: (string | undefined)[] = [];
  return {
    add: (file, text) => void verdicts.push(differenceOf(file, text)),
    finish() {
      const differences = verdicts.filter((one) => one !== undefined);
      for (const difference of differences) console.log(difference);
      if (differences.length > 0)
        console.error(
          `Files out of date: ${differences.length} of ${verdicts.length}. Run the command without --check.`,
        );
      return differences.length === 0;
    },
  };
}

function differenceOf(file: string, text: string): string | undefined {
  const name = showPath(file);
  const present = textOnDisk(file);
  if (present === text) return undefined;
  if (present === undefined) return `${name} is missing.`;
  const { createTwoFilesPatch } = require("diff") as typeof import("diff");
  const patch = createTwoFilesPatch(name, name, present, text, "on disk", "generated", { maxEditLength: 2000 });
  const lines = patch?.split("\n").filter((line) => !/^(?:===|Index:)/.test(line)) ?? [
    `${name} differs in more than 2000 lines.`,
  ];
  return [...lines.slice(0, MAX_DIFF_LINES), ...(lines.length > MAX_DIFF_LINES ? ["…"] : [])].join("\n");
}
