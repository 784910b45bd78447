/** A pause that doubles with each failure in a row. */
export interface Backoff {
  readonly initialMs?: number;
  readonly maxMs?: number;
}

/** A longer timer would fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** From half of the full pause to all of it, so that clients that failed together do not return together. */
export function backoffMs(failures: number, initialMs: number, maxMs: number): number {
  const doublings = Math.min(failures - 1, 40);
  return Math.min(initialMs * 2 ** doublings, maxMs, LONGEST_TIMER_MS) * (0.5 + Math.random() / 2);
}
