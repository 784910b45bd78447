import { basename, dirname, join } from "node:path";
import { isFile, readText } from "../../support/files/index.js";
import { memo } from "../../support/index.js";

export type Format = "module" | "commonjs";

const typeOfFolder: (folder: string) => Format | undefined = memo((folder) => {
  const manifest = join(folder, "package.json");
  if (!isFile(manifest))
    return dirname(folder) === folder || basename(folder) === "node_modules"
      ? undefined
      : typeOfFolder(dirname(folder));
  const { type } = JSON.parse(readText(manifest).text) as { type?: unknown };
  return type === "module" || type === "commonjs" ? type : undefined;
});

/** What a file's extension says, or else its package's `type`. */
export function declaredFormat(file: string): Format | undefined {
  return /\.m[jt]s$/.test(file) ? "module" : /\.c[jt]s$/.test(file) ? "commonjs" : typeOfFolder(dirname(file));
}
