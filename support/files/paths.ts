import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { memo } from "../index.js";

export function showPath(file: string): string {
  return relative(process.cwd(), file).replaceAll("\\", "/");
}

const packageOfFolder: (folder: string) => string | undefined = memo((folder) => {
  try {
    const { name } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { name?: string };
    if (name) return name;
  } catch {
    // A folder without a readable package.json belongs to the package above it.
  }
  return dirname(folder) === folder ? undefined : packageOfFolder(dirname(folder));
});

export function packageOf(file: string): string | undefined {
  // An installed package is known by the name under which it is imported.
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(file)?.[1] ?? packageOfFolder(dirname(file));
}
