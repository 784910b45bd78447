import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFolder, stampOf } from "./disk.js";

/** Changes when a package is installed or removed for a folder. npm writes its own file last. */
export function stampOfPackages(folder: string): string {
  const modules = join(folder, "node_modules");
  const names = isFolder(modules)
    ? readdirSync(modules).filter((name) => !/^\.(?!package-lock|modules)/.test(name))
    : [];
  const own = names.map((name) => `${name} ${stampOf(join(modules, name))}`).join();
  return dirname(folder) === folder ? own : own + stampOfPackages(dirname(folder));
}
