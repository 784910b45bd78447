import { getOwn, isRecord, type JsonSchema } from "../core/index.js";

/**
 * The value at an RFC 6901 JSON pointer. A path that starts with `#` is a URI fragment, and is percent-decoded first.
 * Gives `undefined` if nothing is there, and always for a boolean schema. Throws if the path is malformed.
 */
export function pointer(schema: JsonSchema, path: string): unknown {
  return typeof schema === "boolean" ? undefined : valueAt(schema, parsePointer(path));
}

export function valueAt(document: unknown, tokens: readonly string[]): unknown {
  return tokens.reduce(memberOf, document);
}

export function memberOf(container: unknown, token: string): unknown {
  if (Array.isArray(container)) return /^(0|[1-9]\d*)$/.test(token) ? container[Number(token)] : undefined;
  return isRecord(container) ? getOwn(container, token) : undefined;
}

/** The unescaped tokens of a pointer, given in either its plain or its `#` form. */
export function parsePointer(path: string): string[] {
  if (typeof path !== "string") throw malformed(path, 'pass a string such as "/type"');
  const plain = path.startsWith("#") ? decodeFragment(path) : path;
  const [beforeFirstSlash, ...tokens] = plain.split("/");
  if (beforeFirstSlash) throw malformed(path, 'start it with "/" or "#/"');
  if (/~(?![01])/.test(plain)) throw malformed(path, 'write "~" as "~0" and "/" as "~1"');
  return tokens.map((token) => token.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function escapePointerToken(token: string): string {
  return /[~/]/.test(token) ? token.replaceAll("~", "~0").replaceAll("/", "~1") : token;
}

export function formatPointer(tokens: readonly string[]): string {
  return tokens.map((token) => `/${escapePointerToken(token)}`).join("");
}

function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment.slice(1));
  } catch {
    throw malformed(fragment, 'percent-encode it as UTF-8, with "%" as "%25"');
  }
}

function malformed(path: unknown, wayOut: string): Error {
  return new SyntaxError(`${JSON.stringify(path)} is not a JSON pointer: ${wayOut}.`);
}
