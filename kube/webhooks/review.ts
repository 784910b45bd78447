import { isRecord } from "../../runtime/core/index.js";

export type Webhook = (request: Request) => Promise<Response>;

export interface WebhookOptions {
  /** A larger body gets a 413. The default is 16 MiB for admission, and 256 MiB for conversion, which takes whole lists. */
  readonly maxBytes?: number;
  /** Told of each error that your function throws. The default prints it. */
  readonly onError?: (error: unknown) => void;
}

export interface Protocol<Asked> {
  readonly kind: "AdmissionReview" | "ConversionReview";
  readonly maxBytes: number;
  isValid(request: Record<string, unknown>): boolean;
  /** The fields of the review's `response`, beside `uid`. */
  answer(request: Asked, write: (value: unknown) => string): Promise<object>;
}

export function printError(error: unknown): void {
  console.error("The webhook failed:", error);
}

/** What both kinds of webhook share: a review comes in, and goes back with a response under the same uid. */
export function reviewing<Asked>(protocol: Protocol<Asked>, options: WebhookOptions): Webhook {
  const { kind } = protocol;
  const { maxBytes = protocol.maxBytes, onError = printError } = options;
  return async (incoming) => {
    if (incoming.method !== "POST") return new Response(`POST a ${kind}.`, { status: 405, headers: { allow: "POST" } });
    const text = await textWithin(incoming, maxBytes);
    if (text === undefined) return new Response(`The body is over ${maxBytes} bytes. Raise maxBytes.`, { status: 413 });
    const { apiVersion, kind: given, request } = parsed(text);
    if (given !== kind || !isRecord(request) || typeof request.uid !== "string" || !protocol.isValid(request))
      return new Response(`The body is no ${kind} with a request.`, { status: 400 });
    try {
      const write = writerFor(text);
      const response = { uid: request.uid, ...(await protocol.answer(request as Asked, write)) };
      return new Response(write({ apiVersion, kind, response }), { headers: { "content-type": "application/json" } });
    } catch (error) {
      onError(error);
      return new Response("The webhook failed. See its log.", { status: 500 });
    }
  };
}

async function textWithin({ body }: Request, maxBytes: number): Promise<string | undefined> {
  const reader = body?.getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let chunk: Uint8Array | undefined; (chunk = (await reader?.read())?.value);) {
    if ((size += chunk.length) > maxBytes) return undefined;
    text += decoder.decode(chunk, { stream: true });
  }
  return text + decoder.decode();
}

function parsed(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

const LONG_INTEGER = /[:,[]\s*-?\d{16,19}\s*[,\]}]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** An int64 may not fit a double. Where one passes through unchanged, its digits are written as they came. */
function writerFor(source: string): (value: unknown) => string {
  if (!LONG_INTEGER.test(source)) return JSON.stringify;
  const spellings = new Map<string, Set<string>>();
  for (const [token] of source.matchAll(STRING_OR_NUMBER)) {
    if (!/^-?\d{16,19}$/.test(token)) continue;
    const rounded = String(Number(token));
    spellings.set(rounded, (spellings.get(rounded) ?? new Set<string>()).add(token));
  }
  return (value) =>
    JSON.stringify(value).replace(STRING_OR_NUMBER, (token) => {
      const [digits = token, other] = spellings.get(token) ?? [];
      if (other) throw new RangeError(`${digits} and ${other} are one number in JavaScript. Store them as strings.`);
      return digits;
    });
}
