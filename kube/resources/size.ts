import { jsonEqual } from "../../runtime/core/index.js";
import type { CustomResourceDefinition } from "./crd.js";

const MIB = 2 ** 20;
/** etcd's default `--max-request-bytes`. */
const MAX_STORED = 1.5 * MIB;
/** The API server's limit on the body of a request. */
const MAX_SENT = 3 * MIB;
/** For the status and metadata that the server adds. */
const ADDED = 4096;

const bytesOf = (text: string): number => new TextEncoder().encode(text).length;

/** Why a cluster could not store this CRD. It is worth only a warning, since etcd's limit can be raised. */
export function sizeFault(crd: CustomResourceDefinition): string | undefined {
  const { versions } = crd.spec;
  // A schema that all versions share is stored once, and Go writes some characters as escapes of six bytes.
  const isShared = versions.every(({ schema }) => jsonEqual(schema, versions[0]!.schema));
  const kept = versions.map((version, i) => (isShared && i > 0 ? { ...version, schema: undefined } : version));
  const text = JSON.stringify({ ...crd, spec: { ...crd.spec, versions: kept } });
  const stored = bytesOf(text.replace(/[<>&\u2028\u2029]/g, "\\u0000")) + ADDED;

  const tooLarge = (bytes: number, limit: string): string =>
    `The CRD ${crd.metadata.name} takes about ${(bytes / MIB).toFixed(2)} MiB, and ${limit}. Shorten its descriptions, embed fewer types or versions, or make a large part unknown.`;
  if (stored > MAX_STORED) return tooLarge(stored, "by default etcd stores at most 1.5 MiB");
  const sent = bytesOf(JSON.stringify(crd));
  return sent > MAX_SENT ? tooLarge(sent, "an API server reads at most 3 MiB") : undefined;
}

/** The build sees neither a merged CRD nor options that are computed. */
export function warnOfSize(crd: CustomResourceDefinition): CustomResourceDefinition {
  const fault = sizeFault(crd);
  if (fault) console.warn(`schemafor: warning SF5001: ${fault}`);
  return crd;
}
