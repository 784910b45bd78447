/**
 * JavaScript for a JSON value. JSON is JavaScript, except that `"__proto__":` would set the prototype. The escapes
 * keep the text on one line for every target, and harmless inside a `<script>`.
 */
export function printLiteral(value: unknown): string {
  const json = JSON.stringify(value);
  if (!["__proto__", "<", "\u2028", "\u2029"].some((text) => json.includes(text))) return json;
  return json
    .replace(/([{,])"__proto__":/g, '$1["__proto__"]:')
    .replace(/[\u2028\u2029]|<(?=\/script|!--)/gi, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** What stands in for a schema that could not be made, so that it is never mistaken for a missing transformer. */
export function printThrow(message: string): string {
  return `(function () { throw new Error(${printLiteral(message)}); })()`;
}

/**
 * Marks where generated code needs `: any` if it is emitted as TypeScript, to pass a later type check. `printLiteral`
 * escapes this character, so no user's text can hold it.
 */
export const UNTYPED = "\0";
