import { join } from "node:path";

const ROOT_DIR = "<rootDir>";

/** Jest expands this in its own settings, but not in a transformer's options. */
export function withRootDir(path: string, rootDir: string): string {
  return path.startsWith(ROOT_DIR) ? join(rootDir, path.slice(ROOT_DIR.length)) : path;
}
