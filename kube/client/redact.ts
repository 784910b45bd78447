import { isRecord } from "../../runtime/core/index.js";
import type { Status } from "./errors.js";
import type { HttpRequest } from "./transport.js";

// Errors and warnings get logged, and a server quotes what it refuses.

export type Redact = (text: string) => string;

const HIDDEN = "[secret]";
const SECRETS = /^\/api\/v1\/namespaces\/[^/]+\/secrets(?:[/?]|$)/;
/** A shorter value is hidden only as a word of its own, since it may be part of any other. */
const SHORT = 8;

/** A proxy in between may answer with a page of its own, and even quote the request's headers in it. */
export function statusOf(code: number, reply: string, redact: Redact): Status & { code: number } {
  let status: unknown;
  try {
    status = JSON.parse(reply);
  } catch {
    // It is shown as text.
  }
  if (!isRecord(status) || status.kind !== "Status") return { code, message: redact(reply).trim().slice(0, 500) };
  const clean = (value: unknown, key = ""): unknown => {
    if (Array.isArray(value)) return value.map((item) => clean(item));
    // Programs branch on these, so they stay even if a Secret holds the same word.
    if (typeof value === "string") return /^(?:kind|apiVersion|status|reason|field)$/.test(key) ? value : redact(value);
    if (!isRecord(value)) return value;
    const isPatch = value.field === "patch" && typeof value.message === "string";
    const own = isPatch ? { ...value, message: withoutQuote(value.message as string, "Invalid value: ") } : value;
    return Object.fromEntries(Object.entries(own).map(([name, item]) => [name, clean(item, name)]));
  };
  return { ...(clean(status) as Status), code };
}

/** Hides the credentials, a quoted patch, and what the request has for a Secret. It does its work on first use. */
export function redactorFor(
  { path, body }: Pick<HttpRequest, "path" | "body">,
  credentials: readonly string[],
): Redact {
  let values: string[] | undefined;
  return (text) => {
    const isSecret = SECRETS.test(path);
    values ??= [
      ...credentials.filter(({ length }) => length >= SHORT),
      ...(isSecret && body ? secretValues(JSON.parse(body)).flatMap(spellings) : []),
    ].sort((a, b) => b.length - a.length);
    // The quote is of the patched object, so it holds what was stored before too. Any kind may embed a password.
    const unquoted = withoutQuote(text, "patch: Invalid value: ");
    // Go's dumps of a value do not escape it, so there is no telling where they end.
    const undumped = isSecret ? unquoted.replace(/(?:\bmap\[(?!string\])|&(?:value\.\w+)?\{)[^]*/, HIDDEN) : unquoted;
    return values.reduce(hide, undumped);
  };
}

/** A loop, because a regular expression overflows its stack on a quote of megabytes. */
function withoutQuote(text: string, lead: string): string {
  const [first, ...parts] = text.split(`${lead}"`);
  const rests = parts.map((part) => {
    let end = 0;
    while (end < part.length && part[end] !== '"') end += part[end] === "\\" ? 2 : 1;
    return `${lead}[omitted]${part.slice(end + 1)}`;
  });
  return first + rests.join("");
}

function hide(text: string, value: string): string {
  if (value.length >= SHORT) return text.replaceAll(value, HIDDEN);
  return text.replace(new RegExp(`(?<!\\w)${value.replace(/\W/g, "\\$&")}(?!\\w)`, "g"), HIDDEN);
}

/** Of a Secret, a patch of one, or a JSON patch. */
function secretValues(body: unknown): string[] {
  if (!Array.isArray(body))
    return isRecord(body) ? [...leaves(body.stringData), ...leaves(body.data).flatMap(decoded)] : [];
  return body.filter(isRecord).flatMap(({ path, value }) => {
    const [, field] = String(path).split("/");
    return secretValues(field ? { [field]: value } : value);
  });
}

function leaves(value: unknown): string[] {
  if (typeof value === "object") return Object.values(value ?? {}).flatMap(leaves);
  return value === undefined ? [] : [String(value)];
}

function decoded(base64: string): string[] {
  return [base64, Buffer.from(base64, "base64").toString()];
}

/** An admission webhook may quote a value as it is, escaped, or as stored. */
function spellings(value: string): string[] {
  const plain = value.trim();
  return plain ? [plain, JSON.stringify(plain).slice(1, -1), Buffer.from(value).toString("base64")] : [];
}
