/** Text that every call which asks for a schema has: the end of its type arguments, or a name that needs some. */
export const SIGNS_OF_CALLS = /(?<!=)>\s*(?:\/[/*]|\()|\bnew\b(?=.*<)|schemas?For|codecFor/g;

export function mayHaveCalls(text: string): boolean {
  return text.search(SIGNS_OF_CALLS) >= 0;
}

export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;
