import { dirname, isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { isFile, normalize, readText } from "../../support/files/index.js";
import { memo, withoutStack } from "../../support/index.js";
import { TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { composeMaps, withInlineMap } from "../../transformer/emit/index.js";
import { createWorkspace, mappedPaths, readTsconfig, transformFile } from "../project/index.js";

export type Format = "module" | "commonjs";

/** Whether `node --watch` runs this process. */
export const isWatched = (): boolean => Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

const workspace = createWorkspace({ tsconfig: process.env.SCHEMAFOR_TSCONFIG }, isWatched);

const reported = new Set<string>();
let report: ((files: readonly string[]) => void) | undefined;

/** Tells of each file that a schema depends on, once. */
export function onDependencies(listener: (files: readonly string[]) => void): void {
  report = listener;
}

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
  const unreported = result?.dependencies.filter((one) => !one.includes("/node_modules/") && !reported.has(one)) ?? [];
  for (const one of unreported) reported.add(one);
  if (unreported.length > 0) report?.(unreported);
  if (result?.errors.length) throw withoutStack(result.errors.join("\n"));
  for (const warning of result?.warnings ?? []) console.warn(warning);

  const config = workspace.projectFor(file).config();
  const { code, map } = workspace.compilerFor(file).transpile(result?.rewritten?.code ?? text, file, config, format);
  const composed = JSON.parse(result?.rewritten ? composeMaps(map, result.rewritten.map()) : map) as object;
  return withInlineMap(code, JSON.stringify({ ...composed, sources: [pathToFileURL(file).href] }));
}

/** Tries a specifier, and then its other spellings. The first failure is the one that names what the user wrote. */
export function firstResolved<Result>(
  specifier: string,
  importer: string | undefined,
  resolve: (spelling: string) => Result,
): Result {
  try {
    return resolve(specifier);
  } catch (failure) {
    for (const spelling of otherSpellings(specifier, importer)) {
      try {
        return resolve(spelling);
      } catch {
        continue;
      }
    }
    throw failure;
  }
}

/** What an import that Node cannot resolve may mean: a TypeScript file, or one of the tsconfig's `paths`. */
export function otherSpellings(specifier: string, importer: string | undefined): string[] {
  const isOwn = importer !== undefined && TYPESCRIPT_FILE.test(importer) && !specifier.startsWith(".");
  const config = isOwn ? workspace.projectFor(normalize(importer)).config().file : undefined;
  const mapped = config ? mappedPaths(tsconfigOf(config), specifier) : [];
  return [...mapped.flatMap((path) => [path, ...sourceSpellings(path)]), ...sourceSpellings(specifier)];
}

const tsconfigOf = memo((file: string) => readTsconfig(file));

function sourceSpellings(specifier: string): string[] {
  if (!/^(?:\.|#|file:)/.test(specifier) && !isAbsolute(specifier)) return [];
  if (!/\.[cm]?jsx?$/.test(specifier)) return [`${specifier}.ts`, `${specifier}.tsx`, `${specifier}/index.ts`];
  return [specifier.replace(/j(sx?)$/, "t$1"), specifier.replace(/\.js$/, ".tsx")];
}
