import { classOf } from "./issue.js";

// Uploads. A limit holds for any value that is no file, as a keyword does for a value of another type.

/** A `File` is a `Blob` too. */
export function isFile(value: unknown, name: string): value is File {
  const own = classOf(value);
  return own === "File" || own === name;
}

export function fitsSize(value: unknown, limit: number): boolean {
  return !isFile(value, "Blob") || value.size <= limit;
}

/** `choices` are in lower case, and may end in `/*`. */
export function hasMediaType(value: unknown, choices: readonly string[]): boolean {
  if (!isFile(value, "Blob")) return true;
  const type = value.type.split(";")[0]!.trim().toLowerCase();
  return choices.some((choice) => choice === "*/*" || choice === type || choice === `${type.split("/")[0]}/*`);
}
