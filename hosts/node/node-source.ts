import { pathToFileURL } from "node:url";
import { normalize, readText } from "../../support/files/index.js";
import { withoutStack } from "../../support/index.js";
import { composeMaps, withInlineMap } from "../../transformer/emit/index.js";
import { transformFile } from "../project/index.js";
import { checkedCommonJs } from "./formats.js";
import { javaScriptOf } from "./javascript.js";
import type { Format } from "./package-type.js";
import { workspace } from "./workspace.js";

const reported = new Set<string>();
let report: ((files: readonly string[]) => void) | undefined;

/** Tells of each file that a schema depends on, once. */
export function onDependencies(listener: (files: readonly string[]) => void): void {
  report = listener;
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

  const { code, map } = javaScriptOf(normalize(file), result?.rewritten?.code ?? text, format);
  const runnable = format === "commonjs" ? checkedCommonJs(normalize(file), code, text) : code;
  const composed = JSON.parse(result?.rewritten ? composeMaps(map, result.rewritten.map()) : map) as object;
  return withInlineMap(runnable, JSON.stringify({ ...composed, sources: [pathToFileURL(file).href] }));
}
