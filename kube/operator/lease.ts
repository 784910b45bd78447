import { randomUUID } from "node:crypto";
import { Api, ApiError, isRace, type Client } from "../client/index.js";
import { resource, type KubernetesObject } from "../resources/index.js";

interface Lease extends KubernetesObject {
  spec?: {
    holderIdentity?: string;
    leaseDurationSeconds?: number;
    acquireTime?: string;
    renewTime?: string;
    leaseTransitions?: number;
  };
}

export interface LeaseTerms {
  readonly name: string;
  readonly namespace: string | undefined;
  readonly identity: string;
  readonly durationMs: number;
}

/** One candidate's hold on a Lease. Every write is conditional on the version that was read. */
export interface LeaseLock {
  /** Takes or renews the lease, if it may. */
  claim(signal: AbortSignal): Promise<"held" | "taken" | "raced">;
  /** Frees the lease, if this candidate holds it. */
  release(signal: AbortSignal): Promise<void>;
}

/** The annotation that tells apart candidates which share an identity and try in the same millisecond. */
const CANDIDATE = "schemafor/candidate";

const RELEASE_ATTEMPTS = 3;

/** A Lease's times have six decimals. */
function microTime(): string {
  return new Date().toISOString().replace("Z", "000Z");
}

export function leaseLock(client: Client, { name, namespace, identity, durationMs }: LeaseTerms): LeaseLock {
  const kind = resource<Lease>({ apiVersion: "coordination.k8s.io/v1", kind: "Lease", plural: "leases" });
  const leases = Api.namespaced(client, kind, namespace);
  const candidate = randomUUID();
  // Another library keeps the annotation when it takes over, so the time must match too. A write whose reply was lost counts.
  const ownAcquireTimes = new Set<number>();
  const isOwn = ({ metadata, spec }: Lease): boolean =>
    spec?.holderIdentity === identity &&
    metadata?.annotations?.[CANDIDATE] === candidate &&
    ownAcquireTimes.has(Date.parse(spec.acquireTime ?? ""));
  // Clocks differ between machines, so a lease runs from when it was seen to change, whatever times it holds.
  let seen = { record: "", freeAt: 0 };

  function isFree(lease: Lease | undefined): boolean {
    const record = JSON.stringify(lease?.spec);
    const { holderIdentity, leaseDurationSeconds = 0 } = lease?.spec ?? {};
    // The holder of a lease that was deleted does not know of that yet.
    if (lease && record !== seen.record)
      seen = { record, freeAt: holderIdentity ? performance.now() + leaseDurationSeconds * 1000 : 0 };
    return performance.now() >= seen.freeAt;
  }

  return {
    async claim(signal) {
      const call = { signal, retries: 0 };
      const lease = await leases.getOpt(name, call);
      const isHeld = lease !== undefined && isOwn(lease);
      if (!isHeld && !isFree(lease)) return "taken";
      const now = microTime();
      const leaseTransitions = lease ? (lease.spec?.leaseTransitions ?? 0) + 1 : 0;
      if (!isHeld) ownAcquireTimes.add(Date.parse(now));
      const spec = {
        ...lease?.spec,
        ...(!isHeld && { holderIdentity: identity, acquireTime: now, leaseTransitions }),
        leaseDurationSeconds: Math.ceil(durationMs / 1000),
        renewTime: now,
      };
      const annotations = { ...lease?.metadata?.annotations, [CANDIDATE]: candidate };
      const claimed = { ...lease, metadata: { ...lease?.metadata, name, annotations }, spec };
      try {
        await (lease ? leases.replace(claimed, call) : leases.create(claimed, call));
        return "held";
      } catch (failure) {
        if (isRace(failure, lease !== undefined)) return "raced";
        throw failure;
      }
    },
    async release(signal) {
      if (ownAcquireTimes.size === 0) return;
      for (let attempt = 1; ; attempt++) {
        const lease = await leases.getOpt(name, { signal });
        if (!lease || !isOwn(lease)) return;
        const spec = { ...lease.spec, holderIdentity: "", leaseDurationSeconds: 1, renewTime: microTime() };
        try {
          return void (await leases.replace({ ...lease, spec }, { signal }));
        } catch (failure) {
          // A renewal that was called off can still reach the server after the read above.
          if (!(failure instanceof ApiError && failure.code === 409) || attempt === RELEASE_ATTEMPTS) throw failure;
        }
      }
    },
  };
}
