import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { isFile, readText } from "../../files/index.js";
import { memo, UserError } from "../../support/index.js";
import { composeMaps, withInlineMap } from "../emit/index.js";
import { createWorkspace, transformFile } from "../project/index.js";

export type Format = "module" | "commonjs";

const workspace = createWorkspace({ tsconfig: process.env.SCHEMAFOR_TSCONFIG });

const formatOfFolder: (folder: string) => Format = memo((folder) => {
  const manifest = join(folder, "package.json");
  if (isFile(manifest))
    return (JSON.parse(readText(manifest).text) as { type?: string }).type === "module" ? "module" : "commonjs";
  return dirname(folder) === folder ? "commonjs" : formatOfFolder(dirname(folder));
});

export function formatOf(file: string): Format {
  return file.endsWith(".mts") ? "module" : file.endsWith(".cts") ? "commonjs" : formatOfFolder(dirname(file));
}

/** JavaScript that Node can run for a TypeScript file, with its calls compiled and its source map inline. */
export function compileForNode(file: string, format: Format): string {
  const { text } = readText(file);
  const result = transformFile(workspace, file, text);
  if (result?.errors.length)
    throw Object.assign(new UserError(result.errors.join("\n")), { stack: result.errors.join("\n") });
  for (const warning of result?.warnings ?? []) console.warn(warning);

  const config = workspace.projectFor(file).config();
  const { code, map } = workspace.compilerFor(file).transpile(result?.rewritten?.code ?? text, file, config, format);
  const composed = JSON.parse(result?.rewritten ? composeMaps(map, result.rewritten.map()) : map) as object;
  return withInlineMap(code, JSON.stringify({ ...composed, sources: [pathToFileURL(file).href] }));
}

/** The TypeScript files that an import of a missing file may mean. */
export function sourceSpellings(specifier: string): string[] {
  if (!/^(?:\.|\/|#|file:)/.test(specifier)) return [];
  if (!/\.[cm]?jsx?$/.test(specifier)) return [`${specifier}.ts`, `${specifier}.tsx`, `${specifier}/index.ts`];
  return [specifier.replace(/j(sx?)$/, "t$1"), specifier.replace(/\.js$/, ".tsx")];
}
