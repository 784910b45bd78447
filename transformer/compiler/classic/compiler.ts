import { dirname } from "node:path";
import type * as TypeScript from "typescript";
import {
  defaultOptions,
  isOwnEntry,
  pickTranspileOptions,
  type Compiler,
  type Config,
  type CompilerDiagnostic,
  type Program,
  type SourceFile,
  type Sources,
  type Ts,
} from "../index.js";
import { classicChecker } from "./checker.js";
import { fileEmitter } from "./emit-file.js";
import { reportingLookups } from "./lookups.js";

interface ClassicConfig extends Config {
  readonly parsed: TypeScript.ParsedCommandLine;
}

export function classicCompiler(ts: Ts, folder: string): Compiler {
  /** Unchanged files are parsed once for all programs with the same options. */
  const parsedFiles = new Map<string, TypeScript.SourceFile>();
  const emitFile = fileEmitter(ts, createHost);

  function diagnosticOf({ code, messageText, file, start }: TypeScript.Diagnostic): CompilerDiagnostic {
    const text = ts.flattenDiagnosticMessageText(messageText, "\n");
    if (!file || start === undefined) return { code, text };
    const { line, character } = file.getLineAndCharacterOfPosition(start);
    return { code, text, place: { file: file.fileName, line: line + 1, column: character + 1 } };
  }
  const errorsOf = (diagnostics: readonly TypeScript.Diagnostic[]): CompilerDiagnostic[] =>
    diagnostics.filter(({ category }) => category === ts.DiagnosticCategory.Error).map(diagnosticOf);

  function readConfig(file: string | undefined, overrides?: object): ClassicConfig {
    const fatal: TypeScript.Diagnostic[] = [];
    const host = {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic: (diagnostic: TypeScript.Diagnostic) => void fatal.push(diagnostic),
    };
    const parsed =
      file === undefined
        ? { ...ts.convertCompilerOptionsFromJson(defaultOptions(Number.parseInt(ts.version)), folder), fileNames: [] }
        : (ts.getParsedCommandLineOfConfigFile(file, overrides as TypeScript.CompilerOptions, host) ?? {
            options: {},
            fileNames: [],
            errors: fatal,
          });
    // A compiler that ts-patch has patched for good would run the plugin a second time.
    parsed.options.plugins &&= (parsed.options.plugins as TypeScript.PluginImport[]).filter(
      (entry) => !isOwnEntry(entry),
    );
    const references =
      (parsed as TypeScript.ParsedCommandLine).projectReferences?.map(ts.resolveProjectReferencePath) ?? [];
    const errors = errorsOf(ts.getConfigFileParsingDiagnostics(parsed));
    return { file, parsed, fileNames: parsed.fileNames, options: parsed.options, references, errors };
  }

  function createHost(options: TypeScript.CompilerOptions, overlay: Sources["overlay"]): TypeScript.CompilerHost {
    const host = ts.createCompilerHost(options);
    const optionsKey = JSON.stringify(options);
    const overlayFolders = new Set([...overlay.keys()].map((name) => dirname(name)));
    host.readFile = (name) => overlay.get(name) ?? ts.sys.readFile(name);
    host.fileExists = (name) => overlay.has(name) || ts.sys.fileExists(name);
    host.directoryExists = (name) => overlayFolders.has(name) || ts.sys.directoryExists(name);
    host.getCurrentDirectory = () => folder;
    host.jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeErrors;
    const parse = host.getSourceFile;
    const libraryFolder = host.getDefaultLibLocation!();
    host.getSourceFile = (name, settings, ...rest) => {
      const key = `${name} ${typeof settings === "object" ? settings.impliedNodeFormat : ""} ${optionsKey}`;
      const earlier = parsedFiles.get(key);
      if (earlier && (name.startsWith(libraryFolder) || earlier.text === host.readFile(name))) return earlier;
      const file = parse(name, settings, ...rest);
      if (file) parsedFiles.set(key, file);
      return file;
    };
    return host;
  }

  function open(config: Config, { extraRoots, overlay, useReferences, onLookup }: Sources): Program {
    const { parsed } = config as ClassicConfig;
    // Whether to emit in spite of errors is the host's decision, which also knows the schemas' errors.
    const options = Object.create(
      Object.prototype,
      Object.getOwnPropertyDescriptors(parsed.options),
    ) as TypeScript.CompilerOptions;
    options.noEmitOnError = false;
    const host = createHost(options, overlay);
    const program = ts.createProgram({
      rootNames: [...parsed.fileNames, ...extraRoots],
      options,
      host: onLookup ? reportingLookups(host, onLookup) : host,
      projectReferences: useReferences ? parsed.projectReferences : undefined,
    });
    const scopesOf = (only: readonly string[] | undefined): (TypeScript.SourceFile | undefined)[] =>
      only?.map((name) => program.getSourceFile(name)) ?? [undefined];
    return {
      checker: classicChecker(ts, program),
      fileNames: program
        .getSourceFiles()
        .filter((file) => !program.isSourceFileDefaultLibrary(file))
        .map(({ fileName }) => fileName),
      sourceFile: (fileName) => program.getSourceFile(fileName) as SourceFile | undefined,
      syntaxErrors: (fileName) => errorsOf(program.getSyntacticDiagnostics(program.getSourceFile(fileName))),
      importsOf(fileName) {
        const { imports = [] } = program.getSourceFile(fileName) as { imports?: TypeScript.Node[] };
        const modules = imports.flatMap(
          (specifier) => program.getTypeChecker().getSymbolAtLocation(specifier)?.declarations ?? [],
        );
        return modules.map((declaration) => declaration.getSourceFile().fileName);
      },
      beginCheck: (only) => () => {
        const syntax = errorsOf(program.getSyntacticDiagnostics());
        return syntax.length > 0
          ? syntax
          : errorsOf(
              ts.sortAndDeduplicateDiagnostics(
                scopesOf(only).flatMap((file) => ts.getPreEmitDiagnostics(program, file)),
              ),
            );
      },
      beginEmit: (_, __, only) => ({
        advance() {},
        finish(changes) {
          const files = new Map<string, string>();
          const write: TypeScript.WriteFileCallback = (name, text, bom) => {
            if (!name.endsWith(".tsbuildinfo")) files.set(name, bom ? `\uFEFF${text}` : text);
          };
          const transform = changes.asTransformer(ts);
          return {
            files,
            errors: errorsOf(
              scopesOf(only).flatMap(
                (file) => program.emit(file, write, undefined, false, { before: [transform] }).diagnostics,
              ),
            ),
          };
        },
      }),
      dispose() {},
    };
  }

  return {
    version: ts.version,
    readConfig,
    beginOpen: (config, sources) => () => open(config, sources),
    transpile(text, fileName, config, format) {
      const compilerOptions = {
        ...pickTranspileOptions(config.options),
        module: format === "module" ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS,
      };
      const { outputText, sourceMapText } = ts.transpileModule(text, { fileName, compilerOptions });
      return { code: outputText, map: sourceMapText! };
    },
    emitFile: (file, config) => emitFile(file, (config as ClassicConfig).parsed),
    close: () => parsedFiles.clear(),
  };
}
