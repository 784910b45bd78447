import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { createSecureContext } from "node:tls";

export interface KeyPair {
  readonly cert: string;
  readonly key: string;
}

/** File events miss a swapped symlink and some mounts. Reading two small files misses nothing. */
const POLL_MS = 1000;

/** Rejects unless `tls.crt` and `tls.key` are whole, and belong together. */
export async function readKeyPair(folder: string, known?: KeyPair): Promise<KeyPair> {
  try {
    const cert = await readFile(join(folder, "tls.crt"), "utf8");
    const key = await readFile(join(folder, "tls.key"), "utf8");
    if (cert === known?.cert && key === known.key) return known;
    // OpenSSL alone accepts a key of another algorithm than the certificate's, and then fails each handshake.
    if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey(key)))
      throw new Error("the key is not that of the certificate");
    createSecureContext({ cert, key });
    return { cert, key };
  } catch (cause) {
    const wayOut = known
      ? "The last good pair stays in use until they are mended."
      : "Mount a Secret of type kubernetes.io/tls there, or set `certDir`.";
    const message = `The webhook server cannot use tls.crt and tls.key in ${folder}: ${(cause as Error).message}.`;
    throw new Error(`${message} ${wayOut}`, { cause });
  }
}

/** Calls `use` with each good pair that replaces `current`. Returns the function that stops this. */
export function followKeyPair(
  folder: string,
  current: KeyPair,
  use: (pair: KeyPair) => void,
  onError: (error: unknown) => void,
): () => void {
  let failures = 0;
  let isStopped = false;
  const timer = setTimeout(async () => {
    try {
      const pair = await readKeyPair(folder, current);
      if (pair !== current) use(pair);
      [current, failures] = [pair, 0];
    } catch (error) {
      // One failure may be a renewal caught halfway. A lasting one is told once.
      if (++failures === 2 && !isStopped) onError(error);
    } finally {
      if (!isStopped) timer.refresh();
    }
  }, POLL_MS).unref();
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
