import { isAscii } from "node:buffer";
import { request as sendHttp } from "node:http";
import { request as sendHttps } from "node:https";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Access } from "./credentials.js";
import { ConnectionError } from "./errors.js";

export interface HttpRequest {
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Escaped already, with its query. */
  readonly path: string;
  /** Credentials are added later, so a middleware never sees them. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly signal?: AbortSignal;
  /** For the whole exchange; or, with `idleTimeoutMs`, until the headers arrive. */
  readonly timeoutMs: number;
  /** For a stream: the longest wait for more of it. */
  readonly idleTimeoutMs?: number;
}

export interface HttpResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** Reading it to its end, or leaving the loop, frees the connection. */
  readonly body: AsyncIterable<Uint8Array>;
}

/** Sees every attempt, retries included. */
export type Middleware = (
  request: HttpRequest,
  next: (request: HttpRequest) => Promise<HttpResponse>,
) => Promise<HttpResponse>;

export function describe({ method, path }: Pick<HttpRequest, "method" | "path">): string {
  return `${method} ${path.replace(/\?.*/, "")}`;
}

/** One exchange, with no retry. */
export function exchange(server: URL, { agent, headers }: Access, request: HttpRequest): Promise<HttpResponse> {
  const { method, signal, timeoutMs, idleTimeoutMs, body } = request;
  signal?.throwIfAborted();
  const outgoing = (server.protocol === "https:" ? sendHttps : sendHttp)(server.origin, {
    method,
    agent,
    // Only this ends a tunnel that a proxy never opens.
    timeout: timeoutMs < 2 ** 31 ? timeoutMs : undefined,
    path: server.pathname.replace(/\/$/, "") + request.path,
    headers: {
      "accept-encoding": "gzip",
      ...request.headers,
      ...headers,
      ...(body !== undefined && { "content-length": Buffer.byteLength(body) }),
    },
  });

  let timer: NodeJS.Timeout | undefined;
  let ownFailure: ConnectionError | undefined;
  const abort = (): void => {
    outgoing.destroy();
    // Until it has a socket, as behind a stalled proxy, a request says nothing of its end.
    if (!outgoing.socket) outgoing.emit("error", new Error("aborted"));
  };
  const allow = (milliseconds: number): void => {
    clearTimeout(timer);
    if (milliseconds === Infinity) return;
    timer = setTimeout(() => {
      ownFailure = new ConnectionError(
        `${describe(request)}: ${server.host} was silent for ${milliseconds / 1000} s.`,
        "ETIMEDOUT",
      );
      abort();
    }, milliseconds);
  };
  const finish = (): void => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  };
  // Node's error may hold the request, and so its credentials; only its text is kept.
  const failureOf = ({ message, code }: NodeJS.ErrnoException): unknown =>
    signal?.aborted
      ? signal.reason
      : (ownFailure ??
        new ConnectionError(`${describe(request)}: the connection to ${server.host} failed: ${message || code}`, code));

  async function* chunksOf(incoming: Readable, idleMs: number | undefined): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of incoming) {
        // The time that the reader takes is not the server's silence.
        if (idleMs !== undefined) clearTimeout(timer);
        yield chunk as Uint8Array;
        if (idleMs !== undefined) allow(idleMs);
      }
      // Without a stated length, a body that was cut short looks finished.
      if (signal?.aborted || ownFailure) throw new Error("aborted");
    } catch (failure) {
      throw failureOf(failure as Error);
    } finally {
      finish();
    }
  }

  return new Promise((resolve, reject) => {
    signal?.addEventListener("abort", abort);
    allow(timeoutMs);
    outgoing.on("error", (failure) => (finish(), reject(failureOf(failure))));
    outgoing.on("response", (incoming) => {
      const status = incoming.statusCode!;
      // An error is no stream: all of its body has one short time.
      const isStream = status < 300;
      if (idleTimeoutMs !== undefined) allow(isStream ? idleTimeoutMs : Math.min(idleTimeoutMs, timeoutMs));
      const { "content-encoding": encoding, "content-length": _, ...unpacked } = incoming.headers;
      // A failure reaches the reader through the last stream.
      const source = encoding === "gzip" ? pipeline(incoming, createGunzip(), () => {}) : incoming;
      resolve({
        status,
        headers: encoding === "gzip" ? unpacked : incoming.headers,
        body: chunksOf(source, isStream ? idleTimeoutMs : undefined),
      });
    });
    outgoing.end(body);
  });
}

export async function textOf({ body }: HttpResponse): Promise<string> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of body) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  // ASCII can be copied without decoding.
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}
