import type * as Native from "typescript7/sync";
import type { Begun, Changes, Emitter, CompilerDiagnostic } from "../index.js";
import type { Questions } from "./batch.js";
import type { Server } from "./server.js";

export interface Opened {
  readonly program: Native.Program;
  readonly snapshot: Native.Snapshot;
}

export interface Emitting {
  readonly server: Server;
  readonly program: Native.Program;
  /** The files to emit, if not all. */
  readonly only: readonly string[] | undefined;
  /** Under way already. Absent if the project has none. */
  readonly declarations: Begun<Native.EmitOutput> | undefined;
  /** Those of every file but the standard library's; `undefined` for one that cannot be read. */
  texts(): (string | undefined)[];
  /** A program that differs from `program` by these texts and options, and shares its other files. */
  openCopy(texts: ReadonlyMap<string, string>, options: Native.CompilerOptions): Questions<Opened>;
  errorsOf(diagnostics: readonly Native.Diagnostic[]): CompilerDiagnostic[];
}

type Texts = ReadonlyMap<string, string>;

interface Output {
  readonly files: Map<string, string>;
  readonly diagnostics: readonly Native.Diagnostic[];
}

/**
 * There is no transformer hook. Declarations come from the user's text, and JavaScript from a rewritten copy. That has
 * only tokens for the generated code, so it is compiled while the code is made, and again only if the guess was wrong.
 */
export function beginEmit(emitting: Emitting, expected: () => Changes): Emitter {
  const { server, program, declarations } = emitting;
  const scripts = program.getCompilerOptions().emitDeclarationOnly ? undefined : beginScripts(emitting, expected());
  return {
    advance: server.advance,
    finish(changes) {
      const outputs = [declarations && outputOf(declarations()), scripts?.(changes)].filter((one) => one !== undefined);
      return {
        files: new Map(outputs.flatMap(({ files }) => [...files])),
        errors: emitting.errorsOf(outputs.flatMap(({ diagnostics }) => diagnostics)),
      };
    },
  };
}

function outputOf({ outputFiles, diagnostics }: Native.EmitOutput): Output {
  return { files: new Map(Array.from(outputFiles, ([name, { text }]) => [name, text])), diagnostics };
}

function beginScripts(emitting: Emitting, expected: Changes): (changes: Changes) => Output {
  const begin = (texts: Texts): Begun<Native.EmitOutput> => emitting.server.begin(emitScripts(emitting, texts));
  const guess = expected.asTexts().texts;
  const early = begin(guess);

  return (changes) => {
    const { texts, finish } = changes.asTexts();
    const emitted = (areEqual(texts, guess) ? early : begin(texts))();
    const { files, diagnostics } = outputOf(emitted);
    for (const [name, { text, sourceFileName }] of emitted.outputFiles) {
      if (name.endsWith(".map") || !texts.has(sourceFileName!)) continue;
      const { code, map } = finish(sourceFileName!, text, files.get(`${name}.map`));
      files.set(name, code);
      if (map !== undefined) files.set(`${name}.map`, map);
    }
    return { files, diagnostics };
  };
}

function areEqual(a: Texts, b: Texts): boolean {
  return a.size === b.size && [...a].every(([name, text]) => b.get(name) === text);
}

function* emitScripts(emitting: Emitting, texts: Texts): Questions<Native.EmitOutput> {
  const { server, only } = emitting;
  const scriptsOf = (program: Native.Program): Questions<Native.EmitOutput> =>
    only ? program.getJavaScriptEmit.gen(only) : program.emitToString.gen(server.sync.EmitOnly.OnlyJs);
  const options = emitting.program.getCompilerOptions();
  const isIsolated = Boolean(options.isolatedModules || options.verbatimModuleSyntax);
  const isolatedModules = isIsolated || !emitting.texts().some(mayInlineEnum);
  if (texts.size === 0 && isolatedModules === isIsolated) return yield* scriptsOf(emitting.program);
  const { program, snapshot } = yield* emitting.openCopy(texts, { isolatedModules });
  const output = yield* scriptsOf(program);
  yield* snapshot.dispose.gen();
  return output;
}

const CONST_ENUM = /\bconst\s*(?:enum\b|\/[/*])/;
const ENUM = /\benum\s+[\p{ID_Continue}$]+\s*[{/]/u;
/** The member in `enum B { X = A.Y }`, for which the import of `A` is dropped. */
const COPIED_MEMBER = /(?:=|\*\/)\s*[\p{ID_Continue}$]+\s*\.\s*[\p{ID_Continue}$]+\s*[,}/]/u;

/** If no text does, `isolatedModules` changes no output, and spares the compiler typing every property access again. */
function mayInlineEnum(text: string | undefined): boolean {
  if (text === undefined) return true;
  return text.includes("enum") && (CONST_ENUM.test(text) || (ENUM.test(text) && COPIED_MEMBER.test(text)));
}
