import { isFile, normalize } from "../../support/files/index.js";

// A Vue or Svelte file is compiled as a TypeScript file beside it that exists only in memory. All but the scripts is
// blank there, so every place is the same in both.

export function isComponent(file: string): boolean {
  return /\.(?:vue|svelte)$/.test(file);
}

/** `X.vue.ts`, which is also what an import of `./X.vue` finds, unless a real file has that name. */
export function nameInProgram(file: string): string {
  if (!isComponent(file)) return file;
  return isFile(`${file}.ts`) ? `${file}.script.ts` : `${file}.ts`;
}

interface Script {
  readonly start: number;
  readonly end: number;
  readonly attributes: string;
}

const SCRIPT = /<!--[^]*?-->|(<script((?:\s(?:"[^"]*"|'[^']*'|[^>"'])*)?)>)([^]*?)<\/script\s*>/g;

function scriptsOf(source: string): Script[] {
  return [...source.matchAll(SCRIPT)].flatMap(({ 1: open, 2: attributes = "", 3: body, index }) => {
    if (!open || !/\blang=["']?(?:tsx?|typescript)\b/.test(attributes)) return [];
    return { start: index + open.length, end: index + open.length + body!.length, attributes };
  });
}

export function scriptText(source: string): string {
  const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");
  let text = "";
  for (const { start, end } of scriptsOf(source))
    text += `${blank(source.slice(text.length, start))}${source.slice(start, end)}`;
  // A component is a module, whatever its script imports.
  return `${text}\nexport {};`;
}

/** Where declarations can go that both scripts of a component see. */
export function endOfOuterScript(source: string): number {
  const scripts = scriptsOf(source);
  const isModule = ({ attributes }: Script): boolean => /\bmodule\b/.test(attributes);
  return (scripts.find(isModule) ?? scripts.find(({ attributes }) => !/\bsetup\b/.test(attributes)) ?? scripts[0]!).end;
}

/** All are loaded together, since each that came later would have the program opened again. */
export function componentsBelow(folder: string): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  return globSync("**/*.{vue,svelte}", { cwd: folder, ignore: ["**/node_modules/**"], absolute: true }).map(normalize);
}
