// In a package with no `type`, tsc makes CommonJS of every file, and Node goes by each file's syntax. A program is
// CommonJS here unless it cannot be, and then all that it imports follows Node's rule, so that default imports agree.
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { compileFunction } from "node:vm";
import { normalize, readLoosely, readText, showPath } from "../../support/files/index.js";
import { cached, memo, withoutStack } from "../../support/index.js";
import { TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { transpile } from "./javascript.js";
import { declaredFormat, type Format } from "./package-type.js";
import { firstResolved } from "./spellings.js";

const MODULE_SYNTAX =
  /^\s*(?:import(?!\s+type\b|\s*[(.]|\s+[\w$]+\s*=)|export(?!\s*=|\s+(?:type|interface|declare)\b))\b/m;
const COMMONJS_SYNTAX = /\b(?:__dirname|__filename|require\s*[(.]|module\.exports|exports\.\w+\s*=|export\s*=)/;

// What the compilers write for `import … from`, for `import("…")`, and for `import(expression)`.
const STATIC_IMPORT = /^(?:(?:const|var) [\w$]+ = |exports\.[\w$]+ = )?(?:[\w$.]*__\w+\()?require\(["'](.+?)["']\)/gm;
const DYNAMIC_IMPORT = /Promise\.resolve\(\)\.then\(\(\) => [\w$.]*__importStar\(require\((["'])(.+?)\1\)\)\)/g;
const COMPUTED_IMPORT = /(?<=\.then\(s => )[\w$.]*__importStar\(require\(s\)\)/g;

// In JavaScript that is an ES module: `import … from` or `export … from`, and the start of any other export.
const MODULE_REQUEST =
  /(?<=^|[;}])[ \t]*(?:import|export(?=\s*[*{]))\b[\w$\s,*]*(?:\{[^{}]*\}\s*from\s*)?["'](.+?)["'](?:\s*with\s*\{[^}]*\})?/gm;
const OWN_EXPORT = /\bexport\b\s*(?:\{[^{}]*\}|(default)\b|(?=(?:async|class|const|function|let|var)\b))/g;

interface Survey {
  readonly isModuleOnly: boolean;
  readonly importsModule: boolean;
  readonly hasModuleSyntax: boolean;
  readonly hasCommonJsSyntax: boolean;
  /** Only files whose format is open. */
  readonly imports: readonly string[];
  readonly lazyImports: readonly string[];
}

const formats = new Map<string, Format>();

export function formatOf(path: string): Format {
  const file = normalize(path);
  return declaredFormat(file) ?? cached(formats, file, decide);
}

function decide(entry: string): Format {
  const eager = reachedFrom(entry, ({ imports }) => imports);
  const all = reachedFrom(entry, ({ imports, lazyImports }) => [...imports, ...lazyImports]);
  const some = (files: string[], trait: keyof Survey): boolean => files.some((file) => surveyOf(file)[trait]);
  // A file that is imported on demand may never be, and a newer Node can require an .mts file.
  const isBetterAsModule = some(all, "isModuleOnly") || some(all, "importsModule");
  const followsNode = some(eager, "isModuleOnly") || (isBetterAsModule && !some(all, "hasCommonJsSyntax"));
  const bySyntax = ({ isModuleOnly, hasModuleSyntax, hasCommonJsSyntax }: Survey): Format =>
    isModuleOnly || hasModuleSyntax || !hasCommonJsSyntax ? "module" : "commonjs";
  for (const file of followsNode ? all : eager) formats.set(file, followsNode ? bySyntax(surveyOf(file)) : "commonjs");
  return formats.get(entry)!;
}

function reachedFrom(entry: string, next: (survey: Survey) => readonly string[]): string[] {
  const files = new Set([entry]);
  for (const file of files) for (const one of next(surveyOf(file))) if (!formats.has(one)) files.add(one);
  return [...files];
}

const surveyOf = memo((file: string): Survey => {
  let text = "";
  let code = "";
  try {
    ({ text } = readText(file));
    ({ code } = transpile(file, text, "commonjs"));
  } catch {
    // The fault is shown if the file is loaded.
  }
  const targets = Array.from(code.matchAll(STATIC_IMPORT), ([, specifier]) => targetOf(specifier!, file));
  const lazyTargets = Array.from(code.matchAll(DYNAMIC_IMPORT), ([, , specifier]) => targetOf(specifier!, file));
  const isOpen = (target: Target): target is string =>
    typeof target === "string" && TYPESCRIPT_FILE.test(target) && !declaredFormat(target);
  return {
    isModuleOnly: moduleOnlySyntax(code) !== undefined || targets.some(refusesRequire),
    importsModule: targets.some((target) => typeof target === "string" && target.endsWith(".mts")),
    hasModuleSyntax: MODULE_SYNTAX.test(text),
    hasCommonJsSyntax: COMMONJS_SYNTAX.test(text),
    imports: targets.filter(isOpen),
    lazyImports: lazyTargets.filter(isOpen),
  };
});

const NOT_FOR_REQUIRE = Symbol();
type Target = string | typeof NOT_FOR_REQUIRE | undefined;

function targetOf(specifier: string, importer: string): Target {
  try {
    const path = firstResolved(specifier, importer, (spelling) => createRequire(importer).resolve(spelling));
    return isAbsolute(path) ? normalize(path) : undefined;
  } catch (failure) {
    return (failure as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED" ? NOT_FOR_REQUIRE : undefined;
  }
}

/** Node can require an ES module, unless that or one that it imports has a top-level await. */
function refusesRequire(target: Target): boolean {
  if (typeof target !== "string") return target === NOT_FOR_REQUIRE;
  const files = new Set([target]);
  for (const file of files) {
    const { awaits, imports } = outlineOf(file);
    if (awaits) return true;
    for (const one of imports) files.add(one);
  }
  return false;
}

/** What a JavaScript module does as it loads. Any other file has an empty outline. */
const outlineOf = memo((file: string): { awaits: boolean; imports: string[] } => {
  const text = moduleText(file);
  const targets = Array.from(text.matchAll(MODULE_REQUEST), ([, specifier]) => targetOf(specifier!, file));
  // V8 compiles only scripts for us, and the compiler would be slow on a package's bundle.
  const asScript = (): string =>
    text
      .replace(MODULE_REQUEST, "")
      .replace(OWN_EXPORT, (_, isDefault?: string) => (isDefault ? "exported =" : ""))
      .replaceAll("import.meta", "meta");
  return {
    awaits: text.includes("await") && moduleOnlySyntax(asScript()) === TOP_LEVEL_AWAIT,
    imports: targets.filter((target) => typeof target === "string"),
  };
});

/** Empty unless the file is JavaScript and an ES module. */
function moduleText(file: string): string {
  if (!/\.m?js$/.test(file)) return "";
  // A package that declares no format is all but sure to be CommonJS, and is not worth reading.
  const format = declaredFormat(file) ?? (file.includes("/node_modules/") ? "commonjs" : undefined);
  const text = format === "commonjs" ? "" : (readLoosely(file) ?? "");
  return format === "module" || MODULE_SYNTAX.test(text) ? text : "";
}

const TOP_LEVEL_AWAIT = "a top-level await";

/** V8 is asked, since TypeScript 7 has no parser in this process. A static block reserves `await` as a module does. */
function moduleOnlySyntax(code: string): string | undefined {
  if (!/\bawait\b|\bimport\s*\./.test(code)) return undefined;
  const faultIn = (start: string, end: string): string | undefined => {
    try {
      return void compileFunction(`${start}${code.replace(/^#!.*/, "")}\n${end}`);
    } catch (failure) {
      return (failure as Error).message;
    }
  };
  const inBlock = faultIn("(class { static {", "} })");
  if (inBlock === undefined) return undefined;
  // CommonJS allows these two, and the block does not.
  if (/\b(?:return|arguments)\b/.test(inBlock) && faultIn("", "") === undefined) return undefined;
  const fault = faultIn('"use strict"; (async () => {', "})");
  return fault === undefined ? TOP_LEVEL_AWAIT : fault.includes("import.meta") ? "import.meta" : undefined;
}

/** Refuses what CommonJS cannot run, and gives back `import()` where the compiler's `require` would not do. */
export function checkedCommonJs(file: string, code: string, source: string): string {
  const syntax = moduleOnlySyntax(code);
  if (syntax)
    throw withoutStack(`${showPath(file)}: error: Only an ES module can use ${syntax}, ${causeAndWayOut(file)}`);
  return code
    .replace(STATIC_IMPORT, (written, specifier: string) => {
      // What the source itself has may be inside a template literal.
      const target = source.includes(written) ? undefined : targetOf(specifier, file);
      // Where the hooks are on a thread, the `require` that Node gives this file crashes on an ES module.
      return typeof target === "string" && moduleText(target) ? written.replace(/require\(["']/, "module.$&") : written;
    })
    .replace(COMPUTED_IMPORT, String.raw`/^(?:file|data):|\.m[jt]s$/.test(s) ? import(s) : $&`)
    .replace(DYNAMIC_IMPORT, (written, quote: string, specifier: string) =>
      // The padding keeps the source map right.
      isModule(targetOf(specifier, file)) ? `import(${quote}${specifier}${quote})`.padEnd(written.length) : written,
    );
}

function isModule(target: Target): boolean {
  if (typeof target !== "string") return target === NOT_FOR_REQUIRE;
  if (declaredFormat(target) !== undefined) return declaredFormat(target) === "module" && !target.endsWith(".json");
  if (!TYPESCRIPT_FILE.test(target)) return refusesRequire(target);
  return reachedFrom(target, ({ imports }) => imports).some((one) => surveyOf(one).isModuleOnly);
}

function causeAndWayOut(file: string): string {
  if (file.endsWith(".cts")) return "and a .cts file is CommonJS. Rename it to .mts.";
  if (declaredFormat(file) === "commonjs")
    return 'and its package.json has "type": "commonjs". Run `npm pkg set type=module`, or rename the file to .mts.';
  return "and this file was loaded with require. Load it with import.";
}
