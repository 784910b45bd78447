import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, ConfigError, unlessAborted, type Client } from "../client/index.js";
import { LONGEST_TIMER_MS } from "./backoff.js";
import { leaseLock, type LeaseLock } from "./lease.js";
import { linkedAbort } from "./linked-abort.js";

export interface LeaderElectionOptions {
  /** Of the Lease, which is created if there is none. */
  readonly name: string;
  /** The default is the client's. */
  readonly namespace?: string;
  /** The default is the host's name and a random suffix. */
  readonly identity?: string;
  /** How long a standby waits after the last renewal that it saw. The default is 15 seconds. */
  readonly leaseDurationMs?: number;
  /** How long the leader goes on without a renewal. The default is two thirds of the lease. */
  readonly renewDeadlineMs?: number;
  /** The pause between attempts. The default is a fifth of the deadline. */
  readonly retryPeriodMs?: number;
  /**
   * Told of each error that will be retried. The default prints a warning. A refusal at the start, such as a 403, is
   * thrown.
   */
  readonly onError?: (error: unknown) => void;
}

export interface Leadership {
  /** Aborts when the lease is lost, or the caller shuts down. */
  readonly signal: AbortSignal;
  /** Asks the clock, so it is right even in a process that has just been paused for long. */
  isLeader(): boolean;
}

/** Another process may lead by now. Let this end the process, which stops any work that ignored its signal. */
export class LeadershipLostError extends Error {
  override name = "LeadershipLostError";
}

interface Election extends Required<Omit<LeaderElectionOptions, "namespace" | "identity">> {
  readonly lock: LeaseLock;
}

/**
 * Waits to become the leader, runs `work`, and frees the lease once that has ended. Gives `undefined` if `signal`
 * aborts during the wait. On a shutdown the lease is renewed until the work has ended. If it is lost, this rejects with
 * a `LeadershipLostError` even if the work has not ended.
 */
export async function withLeadership<Result>(
  client: Client,
  options: LeaderElectionOptions & { readonly signal?: AbortSignal },
  work: (leadership: Leadership) => Result | Promise<Result>,
): Promise<Result | undefined> {
  const election = electionOf(client, options);
  const acquiredAt = await acquire(election, options.signal);
  if (acquiredAt === undefined) return void (await release(election));

  const stopper = linkedAbort(options.signal);
  const renewal = new AbortController();
  let renewedAt = acquiredAt;
  let loss: LeadershipLostError | undefined;
  const lose = (cause: string): void => {
    loss ??= new LeadershipLostError(
      `The lease ${election.name} is lost: ${cause}. Restart the process to stand again.`,
    );
    stopper.abort(loss);
    renewal.abort();
  };
  const timeLeft = (): number => renewedAt + election.renewDeadlineMs - performance.now();
  const isLeader = (): boolean => {
    if (timeLeft() <= 0) lose(`it was not renewed within ${election.renewDeadlineMs / 1000} s`);
    return !loss;
  };

  // Renewal goes on through a shutdown, for as long as the work takes to end.
  async function renew(): Promise<void> {
    while ((await pause(Math.min(election.retryPeriodMs, timeLeft()), renewal.signal)) && isLeader()) {
      const startedAt = performance.now();
      // One stalled connection must leave time for another attempt.
      const limitMs = Math.min(timeLeft(), election.renewDeadlineMs / 2);
      const outcome = await claim(election, limitMs, renewal.signal).catch(election.onError);
      if (outcome === "taken") lose("another holder has it");
      else if (outcome === "held" && isLeader()) renewedAt = startedAt;
    }
  }

  const working = (async () => work({ signal: stopper.signal, isLeader }))();
  const ended = working.then(
    () => {},
    () => {},
  );
  const renewing = renew().catch((error: unknown) => lose(String(error)));
  await Promise.race([ended, renewing]);
  renewal.abort();
  if (loss) {
    // The work may wind down for half of the time in which no standby can start. The rest is for the process to end.
    const graceMs = timeLeft() + (election.leaseDurationMs - election.renewDeadlineMs) / 2;
    const waiting = new AbortController();
    await Promise.race([ended, pause(graceMs, waiting.signal)]);
    waiting.abort();
    throw loss;
  }
  stopper.abort();
  await renewing;
  await release(election);
  return working;
}

function electionOf(client: Client, options: LeaderElectionOptions): Election {
  const { name, namespace, identity = `${hostname()}_${randomUUID()}`, leaseDurationMs = 15_000 } = options;
  const { renewDeadlineMs = (leaseDurationMs * 2) / 3, retryPeriodMs = renewDeadlineMs / 5 } = options;
  const { onError = (error: unknown): void => console.warn(`The lease ${name} will be tried again: ${error}`) } =
    options;
  if (!name || !identity) throw new TypeError("Leader election needs a `name`, and an `identity` that is not empty.");
  const times = [0, retryPeriodMs, renewDeadlineMs, leaseDurationMs, LONGEST_TIMER_MS];
  if (!times.every((time, i) => i === 0 || time > times[i - 1]!))
    throw new RangeError("Leader election needs 0 < retryPeriodMs < renewDeadlineMs < leaseDurationMs, all finite.");
  const lock = leaseLock(client, { name, namespace, identity, durationMs: leaseDurationMs });
  return { name, leaseDurationMs, renewDeadlineMs, retryPeriodMs, onError, lock };
}

/** When the request that won was begun, since a standby counts from no earlier than that. */
async function acquire(election: Election, signal: AbortSignal | undefined): Promise<number | undefined> {
  let hasWorked = false;
  while (!signal?.aborted) {
    const startedAt = performance.now();
    try {
      const outcome = await claim(election, election.renewDeadlineMs / 2, signal);
      if (outcome === "held" && performance.now() - startedAt < election.renewDeadlineMs) return startedAt;
      hasWorked = true;
    } catch (error) {
      const isRefusal = error instanceof ApiError && error.code < 500 && ![408, 429].includes(error.code);
      if (!hasWorked && (isRefusal || error instanceof ConfigError || error instanceof TypeError)) throw error;
      election.onError(error);
    }
    await pause(election.retryPeriodMs * (1 + Math.random() / 5), signal);
  }
  return undefined;
}

/** One attempt, bounded as a whole. `undefined` if `signal` aborts it. */
async function claim(
  { lock, name }: Election,
  limitMs: number,
  signal: AbortSignal | undefined,
): Promise<Awaited<ReturnType<LeaseLock["claim"]>> | undefined> {
  const attempt = linkedAbort(signal);
  const timer = setTimeout(() => attempt.abort(new Error(`The server did not answer for the lease ${name}.`)), limitMs);
  try {
    // The deadline must hold even if a middleware ignores the signal.
    return await unlessAborted(lock.claim(attempt.signal), attempt.signal);
  } catch (error) {
    if (signal?.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    attempt.abort();
  }
}

/** If this fails, the lease runs out by itself. */
async function release({ lock, renewDeadlineMs, onError }: Election): Promise<void> {
  await lock.release(AbortSignal.timeout(Math.ceil(renewDeadlineMs / 2))).catch(onError);
}

/** Whether the pause ran to its end. */
function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<boolean> {
  return sleep(Math.max(milliseconds, 0), true, { signal }).catch(() => false);
}
