import type { Compiled, Schemas } from "../../runtime/codec/index.js";
import { cached } from "../../support/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import { poolOf } from "./pool.js";
import { REFERENCE, referenceTo, SUPPORT_OBJECT, type Piece } from "./script.js";

/** A compiled codec, before it has a place in a file. */
export interface CodecProgram {
  readonly pieces: readonly Piece[];
  /** References to pieces, by the names that `link` returns. */
  readonly entries: Readonly<Record<string, string | undefined>>;
  readonly settings: Omit<Compiled, "link">;
  readonly schemas: Schemas;
}

export interface Linked {
  /** The argument for each codec's call. */
  readonly expressions: readonly string[];
  /** Only functions and bare variables, so that they may stand anywhere in the file, and a bundler drops the unused. */
  readonly declarations: string;
}

/** Stands for the start of every name, until the text that decides it is known. */
const PREFIX = "\x04";

/** Writes the codecs of one file, with each function and each part of a schema only once. */
export function linkCodecs(programs: readonly CodecProgram[]): Linked {
  const { pieces, starts } = concatenated(programs);
  const classes = equivalenceClasses(pieces);
  const declarations: string[] = [];
  const variables = [`${PREFIX}s${UNTYPED}`];
  const used = new Map<number, Piece>();
  const named = (code: string, start: number): string =>
    code.replaceAll(SUPPORT_OBJECT, `${PREFIX}s`).replace(REFERENCE, (_, index: string) => {
      const [piece, id] = [pieces[start + +index]!, classes[start + +index]!];
      if (!used.has(id)) used.set(id, piece);
      return piece.kind === "function" ? `${PREFIX}f${id}` : `(${PREFIX}c${id}||${PREFIX}f${id}())`;
    });

  const data = poolOf(
    programs.map(({ schemas }) => schemas),
    `${PREFIX}d`,
  );
  const expressions = programs.map(({ pieces: own, entries, settings }, i) => {
    const returned = Object.entries(entries).flatMap(([key, code]) =>
      code ? `${key}:${named(code, starts[i]!)}` : [],
    );
    const link = `link:function(_s${UNTYPED}){${PREFIX}s=_s;return{${returned}}}`;
    const isBare = isSelfContained(own, [entries.canRead, entries.is]) || undefined;
    return `${printLiteral({ ...settings, isBare }).slice(0, -1)},schemas:function(){return ${data.codes[i]}},${link}}`;
  });
  for (const [id, { kind, code }] of used) {
    if (kind === "constant") variables.push(`${PREFIX}c${id}${UNTYPED}`);
    const [parameters, body] =
      kind === "function"
        ? [`_v${UNTYPED},_d${UNTYPED}`, named(code, 0)]
        : ["", `return ${PREFIX}c${id}=${named(code, 0)}`];
    declarations.push(`function ${PREFIX}f${id}(${parameters})${UNTYPED}{${body}}`);
  }

  const text = `var ${variables};${declarations.join("")}${data.declarations}`;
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

/** Whether these functions use nothing of the runtime's but its guard on depth. */
function isSelfContained(pieces: readonly Piece[], entries: readonly (string | undefined)[]): boolean {
  const codes = new Set(entries);
  for (const code of codes) {
    if (code?.replaceAll(`${SUPPORT_OBJECT}.tooDeep`, "").includes(SUPPORT_OBJECT)) return false;
    for (const [, index] of code?.matchAll(REFERENCE) ?? []) codes.add(pieces[+index!]!.code);
  }
  return true;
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
