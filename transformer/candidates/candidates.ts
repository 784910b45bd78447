import type { Program } from "../compiler/index.js";
import { namesSchemafor } from "./names.js";

/** An opening parenthesis, but not of `(row: T)` or `() =>`, which only a declaration has. */
const ARGUMENTS = String.raw`\((?!\s*(?:(?:\.\.\.)?[\w$]+\??:|\)\s*=>))`;

/** At least every identifier, with its escapes. It is never empty and has no white space, or matching could take for ever. */
const NAME = String.raw`(?:[\w$#\\]|[^\s\x00-\x7F]|(?<=\\u)\{\w+\})+`;
/** `new Store<User>` needs no parentheses. A `/` may begin a comment, which may hide anything. */
const NEW = String.raw`\bnew\b\s*(?:[(/]|${NAME}(?:\s*\.\s*${NAME})*\s*(?:\.\s*\/|[</[!{]))`;
/** Any head of a class but the two that plainly have no type arguments: `class A {` and `class A extends B {`. */
const CLASS = String.raw`\bclass\b\s*(?:${NAME}\s*)?(?:[</]|extends\b(?!\s*[\w$.]+(?:\s*\{|\s+implements\b)))`;

/** Text that every call which asks for a schema has: the end of its type arguments, or a word that may lead to some. */
export const SIGNS_OF_CALLS = new RegExp(
  String.raw`(?<!=)>\s*(?:\/[/*]|${ARGUMENTS})|${NEW}|${CLASS}|schemas?For|codecFor|decoderFor|toolsFor`,
  "g",
);

/** What a host that has loaded a file's program knows beside the text. */
export interface Surroundings {
  readonly program: Program;
  /** Whether a file may have a call without naming schemafor. */
  hasRelay(): boolean;
}

/** False only if a file has no call that asks for a schema. With its surroundings, that is sure of more files. */
export function mayHaveCalls(text: string, surroundings?: Surroundings): boolean {
  // The package's name also catches a file whose type arguments another tool has already removed.
  if (text.includes("schemafor")) return true;
  if (!hasSignsOfCalls(text)) return false;
  if (!surroundings) return true;
  return !callsOnlyLibrary(surroundings.program, text) && (namesSchemafor(text) || surroundings.hasRelay());
}

export function hasSignsOfCalls(text: string): boolean {
  return text.search(SIGNS_OF_CALLS) >= 0;
}

const PLAIN_CALL = new RegExp(String.raw`(?<![\w$])(?:new )?(\w+)<[\w$ ,.[\]|]*>${ARGUMENTS}`, "g");
/** A namespace sees what its other parts export, and an escape hides a name. */
const HIDDEN_BINDINGS = /\b(?:namespace|module)\s+[\w$.]+\s*\{|\\u/;

/**
 * Whether the text shows that a file's only generic calls are of the standard library's globals, as in
 * `new Map<string, Row[]>()`. Where a syntax tree must be fetched, that spares most files any work.
 */
function callsOnlyLibrary({ isLibraryGlobal }: Program, text: string): boolean {
  if (!isLibraryGlobal || HIDDEN_BINDINGS.test(text)) return false;
  const names = new Set<string>();
  if (hasSignsOfCalls(text.replace(PLAIN_CALL, (_, name: string) => (names.add(name), " <")))) return false;
  // Nothing is declared between these neighbours.
  const mayBeBound = (name: string): boolean =>
    new RegExp(`\\b${name}\\b(?:(?![<(])|(?<!(?:[(<=,:|] ?|\\bnew )${name}))`).test(text);
  return [...names].every((name) => !mayBeBound(name) && isLibraryGlobal(name));
}

export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;
