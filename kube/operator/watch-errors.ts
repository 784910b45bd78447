import { ApiError, ConnectionError } from "../client/index.js";

const MALFORMED_REQUEST_CODES = new Set([400, 405, 422]);
const FAILED_CONNECT_CODES = new Set(["EHOSTUNREACH", "ENETUNREACH", "ENOTFOUND", "EAI_AGAIN"]);

class MissingVersionError extends Error {}

export function versionOf(metadata: { resourceVersion?: string } | undefined): string {
  if (!metadata?.resourceVersion) throw new MissingVersionError("The server sent no resourceVersion to watch from.");
  return metadata.resourceVersion;
}

/** A 401, 403 or 404 at the start is a mistake in the set-up. Later it is also what a restarting server says. */
export function isWorthRetrying(error: unknown, hasListed: boolean): boolean {
  if (!(error instanceof ApiError)) return hasListed || error instanceof ConnectionError;
  if (MALFORMED_REQUEST_CODES.has(error.code)) return false;
  return hasListed || error.code >= 500 || [408, 410, 429].includes(error.code);
}

export function hasLostItsPlace(error: unknown): boolean {
  if (!(error instanceof ApiError)) return error instanceof MissingVersionError;
  // A server restored from a backup is behind the version that is asked for.
  return error.code === 410 || (error.code === 504 && /too large resource version/i.test(error.message));
}

export function warn(plural: string, error: unknown): void {
  const isRoutine = error instanceof ApiError && error.code === 410;
  if (!isRoutine) console.warn(`Watching ${plural} failed, and will be retried: ${error}`);
}

export function isOutage(error: unknown): boolean {
  return error instanceof ApiError ? error.code >= 500 : error instanceof ConnectionError;
}

/** A 502, 503 or 504 is what a load balancer says while no server is behind it. */
export function reachedNoServer(error: unknown): boolean {
  if (error instanceof ApiError) return [502, 503, 504].includes(error.code);
  return error instanceof ConnectionError && FAILED_CONNECT_CODES.has(error.code ?? "");
}

export function isRefusedConnection(error: unknown): boolean {
  return error instanceof ConnectionError && error.code === "ECONNREFUSED";
}

export function isTimeout(error: unknown): boolean {
  return error instanceof ConnectionError && error.code === "ETIMEDOUT";
}

/** A server without the feature refuses the request. One whose etcd is too old for it sends a 500 as an event. */
export function refusesStreaming(error: unknown): boolean {
  return error instanceof ApiError && (MALFORMED_REQUEST_CODES.has(error.code) || [500, 501].includes(error.code));
}
