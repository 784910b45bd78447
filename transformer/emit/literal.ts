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

/** An argument that is passed only to reach the next. */
export const OMITTED = "void 0";

/** A function from a class to a subclass that fills in those of these arguments that are left out. */
export function printFilling(codes: readonly string[]): string {
  const fills = codes.map((code, i) => (code === OMITTED ? "" : `if(_a[${i}]===void 0)_a[${i}]=${code};`)).join("");
  return `function(_b${UNTYPED}){return class extends _b{constructor(..._a${UNTYPED}){${fills}super(..._a)}}}`;
}

/** Generated code as TypeScript. Some calls leave a function's depth out. */
export function withTypes(code: string): string {
  return code
    .replaceAll(`_d${UNTYPED})`, "_d?:any)")
    .replaceAll(`globalThis${UNTYPED}`, "globalThis as any")
    .replaceAll(UNTYPED, ":any");
}
