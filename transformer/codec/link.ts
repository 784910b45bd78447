import type { Schemas } from "../../runtime/codec/base/index.js";
import { FORMAT } from "../../runtime/codec/index.js";
import { cached } from "../../support/index.js";
import { UNTYPED } from "../emit/index.js";
import { poolOf } from "./pool.js";
import { REFERENCE, referenceTo, SUPPORT_NAME, supportReachedBy, type Piece } from "./script.js";

/** A compiled codec, before it has a place in a file. */
export interface CodecProgram {
  readonly pieces: readonly Piece[];
  /** The expression that makes it. */
  readonly code: string;
  /** A decoder has none. */
  readonly schemas?: Schemas;
}

export interface Linked {
  /** The argument for each codec's call. */
  readonly expressions: readonly string[];
  /** Only functions and bare variables, so that they may stand anywhere in the file, and a bundler drops the unused. */
  readonly declarations: string;
}

/** Stands for the start of every name, until the text that decides it is known. */
const PREFIX = "\x04";
/** Stands for a program's schemas in its code. */
export const SCHEMAS = "\x05";

/**
 * Writes the codecs of one file, with each function and each part of a schema only once. `imported` is the file's name
 * for the support module; without one, `codecFor` hands that over.
 */
export function linkCodecs(programs: readonly CodecProgram[], imported?: string): Linked {
  const { pieces, starts } = concatenated(programs);
  const classes = equivalenceClasses(pieces);
  const declarations: string[] = [];
  const variables = new Set<string>();
  const used = new Map<number, Piece>();
  const named = (code: string, start: number): string =>
    code.replace(SUPPORT_NAME, `${PREFIX}_$1`).replace(REFERENCE, (_, index: string) => {
      const [piece, id] = [pieces[start + +index]!, classes[start + +index]!];
      if (!used.has(id)) used.set(id, piece);
      return piece.kind === "function" ? `${PREFIX}f${id}` : `(${PREFIX}c${id}||${PREFIX}f${id}())`;
    });

  const data = poolOf(
    programs.map(({ schemas }) => schemas ?? null),
    `${PREFIX}d`,
  );
  const expressions = programs.map(({ pieces: own, code }, i) => {
    // A variable is quicker to call than an export of a CommonJS module, which is a getter.
    const bindings = [...supportReachedBy(own, code)].map((name) => {
      variables.add(`${PREFIX}_${name}${UNTYPED}`);
      return `${PREFIX}_${name}=${imported ?? "_s"}.${name};`;
    });
    const made = named(code, starts[i]!).replace(SCHEMAS, () => data.codes[i]!);
    return `{version:${FORMAT},link:function(_s${UNTYPED},_c${UNTYPED}){${bindings.join("")}return ${made}}}`;
  });
  for (const [id, { kind, code }] of used) {
    if (kind === "constant") variables.add(`${PREFIX}c${id}${UNTYPED}`);
    const [parameters, body] =
      kind === "function"
        ? [`_v${UNTYPED},_d${UNTYPED}`, named(code, 0)]
        : ["", `return ${PREFIX}c${id}=${named(code, 0)}`];
    declarations.push(`function ${PREFIX}f${id}(${parameters})${UNTYPED}{${body}}`);
  }

  const text = `var ${[...variables]};${declarations.join("")}${data.declarations}`;
  // Files that are no modules share one scope. In Svelte, a name that begins with `$` is a store.
  const prefix = `_sf${shortHash(text)}`;
  const finished = (code: string): string => code.replaceAll(PREFIX, () => prefix);
  return { expressions: expressions.map(finished), declarations: finished(text) };
}

/** Five digits of FNV-1a. The playground runs this in a browser, which has no synchronous hash. */
function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 12).toString(16).padStart(5, "0");
}

function concatenated(programs: readonly CodecProgram[]): { pieces: Piece[]; starts: number[] } {
  const pieces: Piece[] = [];
  const starts = programs.map((program) => {
    const start = pieces.length;
    for (const { kind, code } of program.pieces)
      pieces.push({ kind, code: code.replace(REFERENCE, (_, index: string) => referenceTo(start + +index)) });
    return start;
  });
  return { pieces, starts };
}

/** Numbers the pieces so that those with the same text, and equal pieces in it, get one number. Cycles are no obstacle. */
function equivalenceClasses(pieces: readonly Piece[]): number[] {
  const numbered = (keys: readonly string[]): { classes: number[]; count: number } => {
    const numbers = new Map<string, number>();
    return { classes: keys.map((key) => cached(numbers, key, () => numbers.size)), count: numbers.size };
  };
  const targets = pieces.map(({ code }) => Array.from(code.matchAll(REFERENCE), ([, index]) => +index!));
  let current = numbered(pieces.map(({ kind, code }) => kind + code.replace(REFERENCE, referenceTo(0))));
  for (;;) {
    const { classes, count } = current;
    current = numbered(targets.map((indexes, i) => `${classes[i]} ${indexes.map((index) => classes[index])}`));
    if (current.count === count) return classes;
  }
}
