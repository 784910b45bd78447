import { CodecError } from "./issue.js";

// JSON as text.

export function stringified(value: unknown): string {
  return inJson(() => JSON.stringify(value));
}

/** Whether JSON has a key with this value. */
export function isWritten(value: unknown): boolean {
  const { toJSON } = Object(value) as { toJSON?: unknown };
  const json: unknown = typeof toJSON === "function" ? inJson(() => toJSON.call(value)) : value;
  return json !== undefined && typeof json !== "function" && typeof json !== "symbol";
}

export function inJson<Output>(convert: () => Output): Output {
  try {
    return convert();
  } catch (thrown) {
    // The parser's message may quote the text.
    const { message } = thrown as Error;
    const cause =
      thrown instanceof SyntaxError ? `a syntax error${/ at position \d+(?=[^"]*$)/.exec(message) ?? ""}` : message;
    throw new CodecError([{ path: [], message: `is not JSON: ${cause}`, keyword: "syntax" }]);
  }
}
