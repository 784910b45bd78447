import type * as NativeFs from "typescript7/fs";
import type * as Native from "typescript7/sync";
import { memo } from "../../../support/index.js";
import {
  defaultOptions,
  pickTranspileOptions,
  type Begun,
  type Compiler,
  type Config,
  type CompilerDiagnostic,
  type OnLookup,
  type Program,
  type SourceFile,
  type Sources,
} from "../index.js";
import type { Questions } from "./batch.js";
import { beginCheck } from "./check.js";
import { nativeChecker } from "./checker.js";
import { beginEmit, type Opened } from "./emit.js";
import { fileEmitter } from "./emit-file.js";
import { createRecoder, withoutMark } from "./encodings.js";
import { isLibraryGlobal } from "./globals.js";
import { startServer, type Server } from "./server.js";

interface NativeConfig extends Config {
  readonly parsed: Native.ParsedCommandLine;
}

/** TypeScript 7 runs in a child process, which lives until `close`, and ends by itself when this one does. */
export function nativeCompiler(load: NodeJS.Require, folder: string, isConcurrent: boolean): Compiler {
  const plain = startServer(load, folder, isConcurrent);
  const { sync, api } = plain;
  /** A process reports all its lookups or none, and each costs a round trip. So those who ask get a second one. */
  let reporting: Server | undefined;
  let listener: OnLookup | undefined;
  const serverFor = ({ onLookup }: Sources): Server =>
    onLookup
      ? (reporting ??= startServer(load, folder, isConcurrent, (lookup, path) => listener?.(lookup, path)))
      : plain;
  const { SyntaxKind: syntaxKind } = load("typescript/ast") as { SyntaxKind: object };
  const recode = createRecoder();
  const emitFile = fileEmitter(api, load);

  function errorsOf(diagnostics: readonly Native.Diagnostic[]): CompilerDiagnostic[] {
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

  function* createProgram(
    { parsed }: NativeConfig,
    sources: Sources,
    otherOptions?: Native.CompilerOptions,
    base?: Native.Snapshot,
  ): Questions<Opened> {
    const { extraRoots, overlay, useReferences } = sources;
    const texts = Array.from(overlay, ([name, text]): [string, string] => [name, withoutMark(text)]);
    const snapshot = yield* (base?.update ?? serverFor(sources).api.createSnapshot).gen({
      fileSystem:
        overlay.size > 0 ? (load("typescript/fs") as typeof NativeFs).createFileSystemLayer(texts) : undefined,
      createPrograms: [
        {
          rootFiles: [...parsed.fileNames, ...extraRoots],
          compilerOptions: { ...parsed.options, noEmitOnError: false, ...otherOptions },
          options: { projectReferences: useReferences ? parsed.projectReferences : undefined },
        },
      ],
    });
    return { program: snapshot.operation.createdPrograms[0], snapshot };
  }

  function programOf(config: Config, sources: Sources, { program, snapshot }: Opened): Program {
    const server = serverFor(sources);
    const checker = nativeChecker(server, syntaxKind, program);
    const allFiles = program.getSourceFileNames();
    const fileNames = allFiles.filter((name) => !checker.isLibraryFile(name));
    const { declaration, composite } = program.getCompilerOptions();
    const hasDeclarations = declaration || composite;
    let declarations: Begun<Native.EmitOutput> | undefined;
    // Emitting declarations finds their errors too, and asking for those would do the same work again.
    const declarationDiagnostics = (only?: readonly string[]): readonly Native.Diagnostic[] =>
      hasDeclarations ? (declarations?.().diagnostics ?? program.getDeclarationDiagnostics(only)) : [];
    return {
      checker,
      fileNames,
      sourceFile: (fileName) => program.getSourceFile(fileName) as SourceFile | undefined,
      fetchTrees: (names) => server.fetchTrees(names.map((name) => program.getSourceFile.gen(name))),
      isLibraryGlobal: memo((name) => isLibraryGlobal(sync, program.getProject().checker, checker.isLibraryFile, name)),
      syntaxErrors: (fileName) => errorsOf(program.getSyntacticDiagnostics(fileName)),
      importsOf(fileName) {
        const questions = program
          .getSourceFile(fileName)!
          .imports.map((specifier) => program.getResolvedModuleFromModuleSpecifier.gen(specifier as never));
        return server.api.batch(...questions).flatMap((resolved) => resolved?.resolvedFileName ?? []);
      },
      beginCheck(only) {
        const checking = beginCheck(server, program, only ?? allFiles, () => declarationDiagnostics(only));
        return () => errorsOf(checking());
      },
      beginEmit(expected, textOf, only) {
        if (hasDeclarations)
          declarations = server.begin(
            only ? program.getDeclarationEmit.gen(only) : program.emitToString.gen(sync.EmitOnly.OnlyDts),
          );
        // Made from this snapshot, the copy reads no file again, and so has the very texts that were checked.
        const openCopy = (overlay: ReadonlyMap<string, string>, options: Native.CompilerOptions): Questions<Opened> =>
          createProgram(config as NativeConfig, { ...sources, overlay }, options, snapshot);
        return beginEmit(
          { server, program, only, declarations, texts: () => fileNames.map(textOf), openCopy, errorsOf },
          expected,
        );
      },
      dispose() {
        server.settle();
        snapshot.dispose();
      },
    };
  }

  /** Only the open program knows its files, so one with an odd encoding among them is opened again. */
  function withRecodedFiles(config: Config, sources: Sources, program: Program): Program {
    const recoded = recode(program.fileNames.filter((name) => !sources.overlay.has(name)));
    if (recoded.size === 0) return program;
    const mended = { ...sources, overlay: new Map([...sources.overlay, ...recoded]) };
    const opened = serverFor(sources).begin(createProgram(config as NativeConfig, mended))();
    program.dispose();
    return withRecodedFiles(config, mended, programOf(config, mended, opened));
  }

  return {
    version: (load("typescript/package.json") as { version: string }).version,
    readConfig,
    beginOpen(config, sources) {
      listener = sources.onLookup;
      const opened = serverFor(sources).begin(createProgram(config as NativeConfig, sources));
      return () => withRecodedFiles(config, sources, programOf(config, sources, opened()));
    },
    transpile(text, fileName, config, format) {
      const compilerOptions = {
        ...pickTranspileOptions(config.options),
        module: format === "module" ? sync.ModuleKind.ES2022 : sync.ModuleKind.CommonJS,
      };
      const { outputText, sourceMapText } = api.transpileModule(text, { fileName, compilerOptions });
      return { code: outputText, map: sourceMapText! };
    },
    emitFile: (file, config) => emitFile(file, (config as NativeConfig).parsed),
    close() {
      for (const server of [plain, reporting]) {
        try {
          server?.api.close();
        } catch {
          // Its process has died already.
        }
      }
    },
  };
}
