import type { Program } from "../compiler/index.js";

/** An opening parenthesis, but not of `(row: T)` or `() =>`, which only a declaration has. */
const ARGUMENTS = String.raw`\((?!\s*(?:(?:\.\.\.)?[\w$]+\??:|\)\s*=>))`;

/** Text that every call which asks for a schema has: the end of its type arguments, or a name that needs some. */
export const SIGNS_OF_CALLS = new RegExp(
  String.raw`(?<!=)>\s*(?:\/[/*]|${ARGUMENTS})|\bnew\b(?=.*<)|\bclass\b(?=[^{]{0,200}\bextends\s+[\w$.]+<)|schemas?For|codecFor`,
  "g",
);

export function mayHaveCalls(text: string): boolean {
  return text.search(SIGNS_OF_CALLS) >= 0;
}

const PLAIN_CALL = new RegExp(String.raw`(?<![\w$])(?:new )?(\w+)<[\w$ ,.[\]|]*>${ARGUMENTS}`, "g");
/** A namespace sees what its other parts export, and an escape hides a name. */
const HIDDEN_BINDINGS = /\b(?:namespace|module)\s+[\w$.]+\s*\{|\\u/;

/**
 * Whether the text shows that a file's only generic calls are of the standard library's globals, as in
 * `new Map<string, Row[]>()`. Where a syntax tree must be fetched, that spares most files any work.
 */
export function callsOnlyLibrary({ isLibraryGlobal }: Program, text: string): boolean {
  if (!isLibraryGlobal || HIDDEN_BINDINGS.test(text)) return false;
  const names = new Set<string>();
  if (mayHaveCalls(text.replace(PLAIN_CALL, (_, name: string) => (names.add(name), " <")))) return false;
  // Nothing is declared between these neighbours.
  const mayBeBound = (name: string): boolean =>
    new RegExp(`\\b${name}\\b(?:(?![<(])|(?<!(?:[(<=,:|] ?|\\bnew )${name}))`).test(text);
  return [...names].every((name) => !mayBeBound(name) && isLibraryGlobal(name));
}

export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;
