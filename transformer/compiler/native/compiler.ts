import type * as NativeFs from "typescript7/fs";
import type * as Native from "typescript7/sync";
import { memo } from "../../../support/index.js";
import {
  defaultOptions,
  pickTranspileOptions,
  type Compiler,
  type Config,
  type Message,
  type Program,
  type SourceFile,
  type Sources,
} from "../index.js";
import { nativeChecker } from "./checker.js";
import { emitNatively, type Emitting } from "./emit.js";
import { isLibraryGlobal } from "./globals.js";

interface NativeConfig extends Config {
  readonly parsed: Native.ParsedCommandLine;
}

/** TypeScript 7 runs in a child process, which lives until `close`, and ends by itself when this one does. */
export function nativeCompiler(load: NodeJS.Require, folder: string): Compiler {
  const sync = load("typescript/sync") as typeof Native;
  const api = new sync.API({ cwd: folder });
  const { SyntaxKind: syntaxKind } = load("typescript/ast") as { SyntaxKind: object };

  function errorsOf(diagnostics: readonly Native.Diagnostic[]): Message[] {
    return sync
      .sortAndDeduplicateDiagnostics(diagnostics.filter(({ category }) => category === sync.DiagnosticCategory.Error))
      .map((diagnostic) => {
        const { code, fileName: file, startPosition: start } = diagnostic;
        const place = file && start ? { file, line: start.line + 1, column: start.character + 1 } : undefined;
        return { code, text: sync.flattenDiagnosticMessage(diagnostic, "\n"), place };
      });
  }

  function readConfig(file: string | undefined, overrides?: object): NativeConfig {
    const parsed =
      file === undefined
        ? api.parseJsonConfigFileContent(
            { compilerOptions: defaultOptions(7), include: [], references: [] },
            { configDirectory: folder },
          )
        : api.parseConfigFile(file);
    Object.assign(parsed.options, overrides);
    const references = (parsed.projectReferences ?? []).map(({ path }) =>
      path.endsWith(".json") ? path : `${path}/tsconfig.json`,
    );
    return {
      file,
      parsed,
      fileNames: parsed.fileNames,
      options: parsed.options,
      references,
      errors: file ? errorsOf(parsed.errors) : [],
    };
  }

  function createProgram(
    { parsed }: NativeConfig,
    { extraRoots, overlay, useReferences }: Sources,
    otherOptions?: Native.CompilerOptions,
  ): [Native.Program, Native.Snapshot] {
    const snapshot = api.createSnapshot({
      fileSystem:
        overlay.size > 0 ? (load("typescript/fs") as typeof NativeFs).createFileSystemLayer([...overlay]) : undefined,
      createPrograms: [
        {
          rootFiles: [...parsed.fileNames, ...extraRoots],
          compilerOptions: { ...parsed.options, noEmitOnError: false, ...otherOptions },
          options: { projectReferences: useReferences ? parsed.projectReferences : undefined },
        },
      ],
    });
    return [snapshot.operation.createdPrograms[0], snapshot];
  }

  function open(config: Config, sources: Sources): Program {
    const [program, snapshot] = createProgram(config as NativeConfig, sources);
    const checker = nativeChecker({ sync, syntaxKind, api }, program);
    const options = program.getCompilerOptions();
    return {
      checker,
      fileNames: program.getSourceFileNames().filter((name) => !checker.isLibraryFile(name)),
      sourceFile: (fileName) => program.getSourceFile(fileName) as SourceFile | undefined,
      isLibraryGlobal: memo((name) => isLibraryGlobal(sync, program.getProject().checker, checker.isLibraryFile, name)),
      syntaxErrors: (fileName) => errorsOf(program.getSyntacticDiagnostics(fileName)),
      importsOf(fileName) {
        const questions = program
          .getSourceFile(fileName)!
          .imports.map((specifier) => program.getResolvedModuleFromModuleSpecifier.gen(specifier as never));
        return api.batch(...questions).flatMap((resolved) => resolved?.resolvedFileName ?? []);
      },
      check() {
        const syntax = errorsOf(program.getSyntacticDiagnostics());
        if (syntax.length > 0) return syntax;
        const semantic = [
          ...program.getProgramDiagnostics(),
          // Naming the files gives the same errors, a quarter sooner.
          ...program.getSemanticDiagnostics(program.getSourceFileNames()),
          ...program.getGlobalDiagnostics(),
        ];
        return errorsOf(
          options.declaration || options.composite ? [...semantic, ...program.getDeclarationDiagnostics()] : semantic,
        );
      },
      emit(changes) {
        const { overlay } = sources;
        const replace: Emitting["replace"] = (texts, otherOptions) => {
          const opened = createProgram(
            config as NativeConfig,
            { ...sources, overlay: new Map([...overlay, ...texts]) },
            otherOptions,
          );
          // Not before, or the files would be parsed again.
          snapshot.dispose();
          return opened;
        };
        const { files, diagnostics } = emitNatively({ sync, program, checker, overlay, replace }, changes);
        return { files, errors: errorsOf(diagnostics) };
      },
      dispose: () => snapshot.dispose(),
    };
  }

  return {
    isNative: true,
    readConfig,
    open,
    transpile(text, fileName, config, format) {
      const compilerOptions = {
        ...pickTranspileOptions(config.options),
        module: format === "module" ? sync.ModuleKind.ES2022 : sync.ModuleKind.CommonJS,
      };
      const { outputText, sourceMapText } = api.transpileModule(text, { fileName, compilerOptions });
      return { code: outputText, map: sourceMapText! };
    },
    close: () => api.close(),
  };
}
