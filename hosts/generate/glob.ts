import platform, { type PlatformPath } from "node:path";
import { isFolder } from "../../support/files/index.js";

export interface Glob {
  readonly pattern: string;
  /** Where the search begins, if not in the current folder. */
  readonly cwd?: string;
}

/**
 * An operand as the matcher takes it, for which a backslash is an escape. On Windows it divides folders instead, so the
 * leading folders that exist are taken as they are spelt: `C:\Program Files (x86)\app\[id]\*.ts`.
 */
export function globOf(operand: string, path: PlatformPath = platform, exists = isFolder): Glob {
  if (exists(operand)) return { pattern: "**", cwd: operand };
  if (path.sep === "/") return { pattern: operand };
  const { root } = path.parse(operand);
  // Among forward slashes, `\[id\]` is still an escape.
  const parts = operand.slice(root.length).split(operand.includes("/") ? /\/|\\(?![[\]()])/ : "\\");
  let cwd = root || ".";
  while (parts.length > 1 && !parts[0]!.includes("\\") && exists(path.join(cwd, parts[0]!)))
    cwd = path.join(cwd, parts.shift()!);
  return { pattern: parts.join("/"), cwd };
}
