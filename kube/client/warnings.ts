import type { HttpResponse } from "./transport.js";

/** Keeps a long-running operator from gathering warnings without end. */
const MAX_REMEMBERED = 1000;

/** The texts of a reply's `Warning` headers, which Node has joined with commas and read as Latin-1. */
export function warningsOf({ headers }: HttpResponse): string[] {
  const joined = [headers.warning ?? []].flat().join(",");
  return [...joined.matchAll(/(\d{3}) \S+ "((?:[^"\\]|\\.)*)"/g)].flatMap(([, code, text]) =>
    code === "299" && text ? Buffer.from(text.replace(/\\(.)/g, "$1"), "latin1").toString() : [],
  );
}

export function printingOnce(): (warning: string) => void {
  const seen = new Set<string>();
  return (warning) => {
    if (seen.has(warning)) return;
    if (seen.size >= MAX_REMEMBERED) seen.clear();
    seen.add(warning);
    console.warn(`Warning: ${warning.replace(/\p{Cc}/gu, " ")}`);
  };
}
