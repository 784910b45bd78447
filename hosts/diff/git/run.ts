import { spawnSync } from "node:child_process";
import { UserError } from "../../../support/index.js";

export interface Answer {
  /** Absent if git failed. */
  readonly output: Buffer | undefined;
  readonly complaint: string;
}

export function git(folder: string, args: readonly string[], input?: string): Answer {
  // A hook is given these for its own folder, and they would mislead git in any other.
  const { GIT_DIR: _, GIT_WORK_TREE: __, ...env } = process.env;
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd: folder, env, input, maxBuffer: Infinity });
  if (error && status === null)
    throw new UserError(
      `--against needs git, which cannot be run (${error.message}). Install it, or name the old side's path.`,
    );
  return {
    output: status === 0 ? stdout : undefined,
    complaint: stderr
      .toString()
      .trim()
      .replace(/^fatal: /, ""),
  };
}

export function lineOf({ output }: Answer): string | undefined {
  return output?.toString().replace(/\r?\n$/, "");
}
