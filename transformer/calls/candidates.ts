import type { Callee } from "../compiler/index.js";

/** Text that every call which asks for a schema has: the end of its type arguments, or a name that needs some. */
export const SIGNS_OF_CALLS =
  /(?<!=)>\s*(?:\/[/*]|\()|\bnew\b(?=.*<)|\bclass\b(?=[^{]{0,200}\bextends\s+[\w$.]+<)|schemas?For|codecFor/g;

export function mayHaveCalls(text: string): boolean {
  return text.search(SIGNS_OF_CALLS) >= 0;
}

const PLAIN_CALL = /(?:\bnew )?(?<![\w$])([\w$]+)<[\w$ ,.[\]|]*>\(/dg;

/** The callees of all that may ask for a schema, if each is as plain as `new Map<string, Row[]>(`. */
export function plainCallees(text: string): Callee[] | undefined {
  if (mayHaveCalls(text.replace(PLAIN_CALL, " <"))) return undefined;
  return Array.from(text.matchAll(PLAIN_CALL), (match) => ({ name: match[1]!, position: match.indices![1]![0] }));
}

export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;
