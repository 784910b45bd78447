import { ApiError, ConnectionError } from "./errors.js";
import type { HttpRequest } from "./transport.js";

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 5000;
/** A longer wait is for the caller to decide on. */
const MAX_RETRY_AFTER_MS = 60_000;

/** These mean that the request never reached a server. */
const NEVER_SENT = new Set(["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN"]);
const PASSING = new Set(["ECONNRESET", "EPIPE", "EHOSTUNREACH", "ENETUNREACH", ...NEVER_SENT]);

/** How long to wait before another attempt; `undefined` for none. A write is repeated only if it was surely not made. */
export function retryDelay(
  method: HttpRequest["method"],
  failure: unknown,
  attempt: number,
  retryAfter: unknown,
): number | undefined {
  const isRead = method === "GET";
  const isPassing = (code: number): boolean =>
    [502, 503, 504].includes(code) || (code >= 500 && retryAfter !== undefined);
  const isWorthIt =
    failure instanceof ConnectionError
      ? (isRead ? PASSING : NEVER_SENT).has(failure.code ?? "")
      : failure instanceof ApiError && (failure.code === 429 || (isRead && isPassing(failure.code)));
  if (!isWorthIt) return undefined;

  const asked =
    typeof retryAfter !== "string"
      ? Number.NaN
      : /^\d+$/.test(retryAfter)
        ? Number(retryAfter) * 1000
        : Date.parse(retryAfter) - Date.now();
  if (Number.isNaN(asked)) return Math.min(FIRST_DELAY_MS * 2 ** attempt, MAX_DELAY_MS) * (0.5 + Math.random() / 2);
  return asked > MAX_RETRY_AFTER_MS ? undefined : Math.max(asked, 0);
}
