import type { HttpRequest } from "./transport.js";

export interface RateLimit {
  readonly perSecond: number;
  /** How many requests may go at once after a quiet time. The default is `perSecond`, and at least 1. */
  readonly burst?: number;
}

/** Resolves when the request may be sent. */
export type Throttle = (request: Pick<HttpRequest, "method" | "path" | "signal">) => Promise<void>;

const LEASE = /^\/apis\/coordination\.k8s\.io\/[^/]+\/namespaces\/[^/]+\/leases(\/[^/?]+)?(?:\?|$)/;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A leader that queued behind its own work would lose its Lease. Lists and watches of Leases are ordinary work. */
function mayHoldLease(method: HttpRequest["method"], path: string): boolean {
  const match = LEASE.exec(path);
  return match !== null && (match[1] !== undefined || method === "POST");
}

/** A token bucket. Requests go in the order of their arrival, and one that is aborted uses no token. */
export function createThrottle({ perSecond, burst = Math.max(perSecond, 1) }: RateLimit): Throttle {
  if (!(perSecond > 0 && burst >= 1 && Number.isFinite(perSecond + burst))) {
    throw new RangeError(
      `rateLimit has perSecond ${perSecond} and burst ${burst}. Give a finite perSecond above 0 and a finite burst of at least 1, or leave rateLimit out.`,
    );
  }
  const waiting = new Set<() => void>();
  let tokens = burst;
  let filledAt = performance.now();
  let timer: NodeJS.Timeout | undefined;

  function serve(): void {
    clearTimeout(timer);
    const now = performance.now();
    tokens = Math.min(burst, tokens + ((now - filledAt) / 1000) * perSecond);
    filledAt = now;
    for (const admit of waiting) {
      if (tokens < 1) break;
      tokens--;
      waiting.delete(admit);
      admit();
    }
    if (waiting.size > 0) timer = setTimeout(serve, Math.min(((1 - tokens) / perSecond) * 1000, LONGEST_TIMER_MS));
  }

  return async ({ method, path, signal }) => {
    signal?.throwIfAborted();
    if (mayHoldLease(method, path)) return;
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => (signal?.removeEventListener("abort", abort), resolve());
      const abort = (): void => (waiting.delete(admit), serve(), reject(signal!.reason));
      signal?.addEventListener("abort", abort, { once: true });
      waiting.add(admit);
      serve();
    });
  };
}
