import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { UserError } from "../index.js";
import { showPath } from "./paths.js";

/** What Windows answers while another process, such as a virus scanner, has a file open. Its drives do so in Linux too. */
const IN_USE = new Set(["EPERM", "EACCES", "EBUSY"]);
const PAUSES_IN_MS = [10, 20, 40, 80, 150, 300, 400, 500];

/** Puts `temporary` in the place of `target`, which another process may have open. */
export function replaceFile(temporary: string, target: string): void {
  const rename = (): void => renameSync(temporary, target);
  if (!refusalOf(rename)) return;
  for (const pause of PAUSES_IN_MS) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    if (!refusalOf(rename)) return;
  }
  // A reader that forbids a rename often allows a write, which is all that tsc needs.
  const cause = refusalOf(() => writeFileSync(target, readFileSync(temporary)));
  if (!cause) return discard(temporary);
  throw new UserError(
    `Cannot write ${showPath(target)}: another program has it open, or it is read-only. Close that program, or check the file's permissions.`,
    { cause },
  );
}

/** Removes a temporary file. One that is in use is left for a later run. */
export function discard(temporary: string): void {
  refusalOf(() => rmSync(temporary, { force: true }));
}

function refusalOf(action: () => void): unknown {
  try {
    return action();
  } catch (failure) {
    if (IN_USE.has((failure as NodeJS.ErrnoException).code ?? "")) return failure;
    throw failure;
  }
}
