// Compiles a file by itself, which is quick, unless what tsc makes of it depends on other files.
import { readLoosely } from "../../support/files/index.js";
import { memo } from "../../support/index.js";
import { pickTranspileOptions, type Script } from "../../transformer/compiler/index.js";
import type { Loaded } from "../project/index.js";
import { declaredFormat, type Format } from "./package-type.js";
import { workspace } from "./workspace.js";

interface Options {
  readonly module?: number;
  readonly isolatedModules?: boolean;
  readonly verbatimModuleSyntax?: boolean;
  readonly emitDecoratorMetadata?: boolean;
  readonly preserveConstEnums?: boolean;
}

/** These numbers are the same in every compiler. */
const MODULE = { commonjs: 1, module: 7, node16: 100, nodenext: 199 };
const BUNDLER_RESOLUTION = 100;

/** An export of a name that may be only a type. */
const EXPORTED_NAME = /\bexport\s*(?:\{(?!\s*\})|=|\/[/*]|default\s+[\p{ID_Continue}$.]+\s*(?:[;/]|$))/mu;
const IMPORT_ALIAS = /\bimport\s+[\p{ID_Continue}$]+\s*=/u;
const DECORATOR = /(?:^|[(,{;}]|\bexport)\s*@[\w$(]/m;
/** `A = Other.B` has no reverse mapping if that is a string. */
const COPIED_MEMBER = /\benum\s+\S+\s*\{[^}]*=\s*[\p{ID_Start}$_]/u;
const MEMBER_OF_NAME = /(?<![\w$.])[A-Z][\w$]*(?=\s*[.[])/g;

/** The last text of each file that was compiled by itself, since finding a format does that too. */
const transpiled = new Map<string, { text: string; format: Format; script: Script }>();

export function transpile(file: string, text: string, format: Format): Script {
  const last = transpiled.get(file);
  if (last?.text === text && last.format === format) return last.script;
  const script = workspace.recovering(() =>
    workspace.compilerFor(file).transpile(text, file, workspace.projectFor(file).config(), format),
  );
  transpiled.set(file, { text, format, script });
  return script;
}

export function javaScriptOf(file: string, text: string, format: Format): Script {
  return workspace.recovering(() => {
    const config = workspace.projectFor(file).config();
    const options = config.options as Options;
    const isIsolated = Boolean(options.isolatedModules || options.verbatimModuleSyntax);
    const inlinesEnums = (): boolean => !isIsolated && usesDeclaredEnum(workspace.projectFor(file).load([file]));
    const needsProgram =
      IMPORT_ALIAS.test(text) ||
      (options.emitDecoratorMetadata && DECORATOR.test(text)) ||
      (!isIsolated && (EXPORTED_NAME.test(text) || COPIED_MEMBER.test(text))) ||
      (text.match(MEMBER_OF_NAME)?.some((name) => !(name in globalThis)) && inlinesEnums());
    if (!needsProgram) return transpile(file, text, format);

    const overrides = {
      ...pickTranspileOptions(options),
      ...moduleOptions(options, file, format),
      ...ONLY_JAVASCRIPT,
      // A file that is compiled by itself reads a const enum from its object.
      preserveConstEnums: options.preserveConstEnums || !inlinesEnums(),
    };
    const script = workspace.compilerFor(file).emitFile({ fileName: file, text, overrides }, config);
    // The compiler emits nothing for a package's file.
    return script.code ? script : transpile(file, text, format);
  });
}

const ONLY_JAVASCRIPT = {
  noEmit: false,
  noEmitOnError: false,
  noCheck: true,
  noEmitHelpers: false,
  declaration: false,
  declarationMap: false,
  emitDeclarationOnly: false,
  composite: false,
  incremental: false,
  inlineSourceMap: false,
  emitBOM: false,
  isolatedModules: false,
  verbatimModuleSyntax: false,
  rewriteRelativeImportExtensions: false,
  sourceRoot: undefined,
  outFile: undefined,
  // Nothing is written, but the compiler skips an output that would overwrite a source.
  suppressOutputPathCheck: true,
};

function moduleOptions({ module = 0 }: Options, file: string, format: Format): object {
  // Only these settings give an ES module its `import x = require()`.
  const isForNode = module >= MODULE.node16 && module <= MODULE.nodenext;
  if (isForNode && format === "module" && declaredFormat(file) === format) return {};
  return { module: MODULE[format], moduleResolution: BUNDLER_RESOLUTION };
}

/** Whether the project names a const enum that is only declared, and so has no object at run time. */
const usesDeclaredEnum = memo(({ program }: Loaded): boolean => {
  const files = program.fileNames.map((name) => ({ name, text: readLoosely(name) ?? "" }));
  const names = files.flatMap(({ name, text }) =>
    /\.d\.[cm]?ts$/.test(name) || /\bdeclare\s/.test(text) ? (text.match(/(?<=\bconst\s+enum\s+)\w+/g) ?? []) : [],
  );
  const mention = new RegExp(`\\b(?:${names.join("|")})\\b`);
  return names.length > 0 && files.some(({ name, text }) => !name.includes("/node_modules/") && mention.test(text));
});
