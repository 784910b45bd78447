import type { MessagePort } from "node:worker_threads";
import type { HostOptions, Transformed } from "../project/index.js";

// What the dev server and its compiling thread say to each other.

export interface ThreadData {
  readonly options: HostOptions | undefined;
  readonly port: MessagePort;
  /** Counts the answers to `fingerprints`, for which the server waits without its event loop. */
  readonly answered: Int32Array;
}

export type ToThread =
  | { readonly kind: "preload"; readonly folder: string }
  | { readonly kind: "transform"; readonly id: number; readonly path: string; readonly code: string }
  | { readonly kind: "fingerprints"; readonly id: number; readonly files: readonly string[] }
  | { readonly kind: "close" };

export type FromThread =
  | { readonly kind: "transformed"; readonly id: number; readonly result: Served | undefined }
  | { readonly kind: "failed"; readonly id: number; readonly failure: unknown }
  | { readonly kind: "fingerprints"; readonly id: number; readonly fingerprints: Fingerprints }
  /** Sources that a program has read, each named once. */
  | { readonly kind: "read"; readonly files: readonly string[] };

export interface Served {
  readonly output: { readonly code: string; readonly map: string } | undefined;
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  readonly fingerprint: string;
}

export function servedOf({ rewritten, errors, warnings, fingerprint }: Transformed): Served {
  return { output: rewritten && { code: rewritten.code, map: rewritten.map() }, errors, warnings, fingerprint };
}

/** Of the files that the changes on disk may have reached; `undefined` for one that cannot be compiled. */
export type Fingerprints = ReadonlyMap<string, string | undefined>;
