import { isOutage, isRefusedConnection, isTimeout, reachedNoServer } from "./watch-errors.js";
import type { WatcherOptions } from "./watcher.js";

/**
 * How long a watcher has been without its server. A restored etcd gives out old versions again, and a watch from one of
 * them is accepted without a word. The only trace of a restore is that the server was away.
 */
export interface Contact {
  /** The server sent something. */
  heard(): void;
  /** The consumer has come back for more. A connection that broke in the meantime went unnoticed. */
  resumed(): void;
  /** A request that began at `startedAt` has ended, with this error or with none. */
  ended(startedAt: number, error?: unknown): void;
  /** `check` is for a connection that was cut after a quiet time, in which this process may have been frozen. */
  advice(): "resume" | "check" | "list";
}

/** A request that is cut after this long had reached the server. */
const CONNECTED_MS = 1000;

export function trackContact({ resumeWithinMs = 2000, timeoutSeconds = 290, idleTimeoutMs }: WatcherOptions): Contact {
  // A shorter idle timeout also ends connections that are merely quiet.
  const isSilenceLoss = (idleTimeoutMs ?? Infinity) > timeoutSeconds * 1000;
  let heardAt = performance.now();
  let longestAwayMs = 0;
  let isInDoubt = false;
  let lostAt: number | undefined;
  return {
    heard() {
      heardAt = performance.now();
      lostAt = undefined;
    },
    resumed() {
      longestAwayMs = Math.max(longestAwayMs, performance.now() - heardAt);
    },
    ended(startedAt, error) {
      const now = performance.now();
      isInDoubt = isOutage(error);
      if (!isInDoubt || (isTimeout(error) && !isSilenceLoss)) lostAt = undefined;
      // A starting server accepts connections long before it answers, so the time that it was down cannot be told.
      else if (isRefusedConnection(error)) lostAt = -Infinity;
      else if (isTimeout(error) || reachedNoServer(error)) lostAt ??= Math.max(heardAt, startedAt);
      else if (lostAt === undefined || now - startedAt >= CONNECTED_MS) lostAt = now - longestAwayMs;
      longestAwayMs = 0;
    },
    advice() {
      const now = performance.now();
      if (now - (lostAt ?? now) > resumeWithinMs) return "list";
      return isInDoubt && now - heardAt > resumeWithinMs ? "check" : "resume";
    },
  };
}

/** Versions are numbers on every server that etcd backs. Others cannot be compared. */
export function isOlder(version: string, than: string): boolean {
  return /^\d+$/.test(version) && /^\d+$/.test(than) && BigInt(version) < BigInt(than);
}
