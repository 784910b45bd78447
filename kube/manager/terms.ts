import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "../client/index.js";
import { LeadershipLostError, withLeadership, type LeaderElectionOptions, type Leadership } from "../operator/index.js";
import type { Logger } from "./logger.js";

const PAUSE_MS = 2000;

/**
 * Does the work whenever this process holds the Lease, until the signal aborts. After a loss it stands again, but only if
 * the work has ended. Otherwise it throws, since nothing but the end of the process would stop that work.
 */
export async function inEachTerm(
  client: Client,
  options: LeaderElectionOptions & { readonly signal: AbortSignal },
  logger: Logger,
  work: (leadership: Leadership) => Promise<void>,
): Promise<void> {
  const { name: lease, signal } = options;
  const onError = (error: unknown): void =>
    logger.warn("The Lease will be tried again", { lease, error: String(error) });
  for (let hasLed = false; !signal.aborted;) {
    let state = "standing" as "standing" | "working" | "ended";
    try {
      await withLeadership(client, { onError, ...options }, async (leadership) => {
        [hasLed, state] = [true, "working"];
        logger.info("Leading", { lease });
        await work(leadership);
        state = "ended";
      });
    } catch (error) {
      const isLoss = error instanceof LeadershipLostError && state === "ended";
      // A refusal is a mistake in the set-up only at the start. Later, it is also what a restarting server says.
      if (!isLoss && !(hasLed && state === "standing")) throw error;
      if (isLoss) logger.warn("The Lease is lost, so this process stands by", { lease });
      else onError(error);
      await sleep(isLoss ? 0 : PAUSE_MS, undefined, { signal }).catch(() => {});
    }
  }
}
