/** A quick test of a file's text: only a call with type arguments can ask for a schema. */
export function mayHaveCalls(text: string): boolean {
  return /[^=]>\s*(?:\/[/*]|\()|\bnew\b.*<|schemas?For|codecFor/.test(text);
}

export const TYPESCRIPT_FILE = /(?<!\.d)\.[cm]?tsx?$/;
