import { isFile } from "./files.js";
import { Halt } from "./issue.js";

// JSON as text.

export type Replacer = (key: string, value: unknown) => unknown;

export function stringified(value: unknown, replacer?: Replacer): string {
  return inJson(() => JSON.stringify(value, replacer));
}

/** JSON would write a file as an empty object. */
export const refuseFiles: Replacer = (key, value) => {
  if (isFile(value, "Blob"))
    throw new TypeError(`${JSON.stringify(key)} is a file; put what encode() gives in a FormData`);
  return value;
};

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
    throw new Halt(`is not JSON: ${cause}`, "syntax");
  }
}
