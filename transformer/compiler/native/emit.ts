import { availableParallelism } from "node:os";
import type * as Native from "typescript7/sync";
import type { Begun, Changes, Emitter, Message } from "../index.js";
import type { Questions } from "./batch.js";
import type { Server } from "./server.js";

export interface Opened {
  readonly program: Native.Program;
  readonly snapshot: Native.Snapshot;
}

/** The API takes tsc's `--singleThreaded`, but its types do not list it. */
type CopyOptions = Native.CompilerOptions & { readonly singleThreaded: boolean };

export interface Emitting {
  readonly server: Server;
  readonly program: Native.Program;
  /** Those of every file but the standard library's; `undefined` for one that cannot be read. */
  texts(): (string | undefined)[];
  /** A program that differs from `program` by these texts and options, and shares its other files. */
  openCopy(texts: ReadonlyMap<string, string>, options: CopyOptions): Questions<Opened>;
  errorsOf(diagnostics: readonly Native.Diagnostic[]): Message[];
}

type Texts = ReadonlyMap<string, string>;

const NO_TEXTS: Texts = new Map();

/**
 * There is no transformer hook. Declarations come from the user's text, and JavaScript from a rewritten copy. That has
 * only tokens for the generated code, so it is compiled while the code is made, and again only if the guess was wrong.
 */
export function beginEmit(emitting: Emitting, expected: () => Changes): Emitter {
  const { emitDeclarationOnly } = emitting.program.getCompilerOptions();
  const guess = emitDeclarationOnly ? NO_TEXTS : expected().asTexts().texts;
  const early = beginOutputs(emitting, guess);

  return {
    advance: emitting.server.advance,
    finish(changes) {
      const changed = emitDeclarationOnly ? undefined : changes.asTexts();
      const texts = changed?.texts ?? NO_TEXTS;
      const outputs = (areEqual(texts, guess) ? early : beginOutputs(emitting, texts)).map((output) => output());
      const files = new Map<string, string>();
      for (const { outputFiles } of outputs) for (const [name, { text }] of outputFiles) files.set(name, text);
      for (const [name, { text, sourceFileName }] of outputs.at(-1)!.outputFiles) {
        if (name.endsWith(".map") || !texts.has(sourceFileName!)) continue;
        const { code, map } = changed!.finish(sourceFileName!, text, files.get(`${name}.map`));
        files.set(name, code);
        if (map !== undefined) files.set(`${name}.map`, map);
      }
      return { files, errors: emitting.errorsOf(outputs.flatMap(({ diagnostics }) => diagnostics)) };
    },
  };
}

function areEqual(a: Texts, b: Texts): boolean {
  return a.size === b.size && [...a].every(([name, text]) => b.get(name) === text);
}

/** The last of them has the JavaScript. */
function beginOutputs(emitting: Emitting, texts: Texts): Begun<Native.EmitOutput>[] {
  const { server, program } = emitting;
  if (texts.size === 0) return [server.begin(program.emitToString.gen())];
  const { declaration, composite } = program.getCompilerOptions();
  const declarations = declaration || composite ? [program.emitToString.gen(server.sync.EmitOnly.OnlyDts)] : [];
  return [...declarations, emitCopy(emitting, texts)].map(server.begin);
}

function* emitCopy(emitting: Emitting, texts: Texts): Questions<Native.EmitOutput> {
  const options = emitting.program.getCompilerOptions();
  const isolatedModules =
    options.isolatedModules || options.verbatimModuleSyntax || !emitting.texts().some(mayHaveConstEnum);
  // The check or Node has the other core, and a goroutine for each file would take time and memory for its stack.
  const singleThreaded = emitting.server.isConcurrent && availableParallelism() <= 2;
  const { program, snapshot } = yield* emitting.openCopy(texts, { isolatedModules, singleThreaded });
  const output = yield* program.emitToString.gen(emitting.server.sync.EmitOnly.OnlyJs);
  yield* snapshot.dispose.gen();
  return output;
}

/** Without any, `isolatedModules` changes no output, and spares the compiler typing every property access again. */
function mayHaveConstEnum(text: string | undefined): boolean {
  return text === undefined || (text.includes("enum") && /\bconst\s*(?:enum\b|\/[/*])/.test(text));
}
