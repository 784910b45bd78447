import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const folder = new URL("./", import.meta.url);
const changedAt = (path) => statSync(new URL(path, folder), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The page's dependencies are no part of the package, so the `npm ci` at the root leaves them out. */
export function installIfMissing() {
  if (changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json")) return;
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: folder, stdio: "inherit" });
}
