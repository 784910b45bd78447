import { join } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { normalize } from "../../support/files/index.js";
import type { HostOptions } from "../project/index.js";
import type { Fingerprints, FromThread, Served, ThreadData, ToThread } from "./dev-messages.js";

/** The dev server's end of its compiling thread. */
export interface DevThread {
  readonly isRunning: boolean;
  /** Loads the program of a folder's tsconfig ahead of need. */
  preload(folder: string): void;
  transform(path: string, code: string): Promise<Served | undefined>;
  /** Looks for changes on disk, and waits, so that no request is answered in between. It also covers the files under way. */
  fingerprintsOf(files: Iterable<string>): Fingerprints;
  /** The thread ends once it has answered. */
  close(): void;
}

export interface Listeners {
  read(files: readonly string[]): void;
  served(file: string, fingerprint: string): void;
}

interface Request {
  readonly file: string;
  resolve(result: Served | undefined): void;
  reject(failure: unknown): void;
}

/** Only the event loop tells of a thread's end. After this long, every file counts as changed. */
const MAX_WAIT_MS = 30_000;

export function startDevThread(options: HostOptions | undefined, listeners: Listeners): DevThread {
  const { port1: port, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ThreadData = { options, port: port2, answered };
  // The server's own flags, such as `--eval` or a loader, are not meant for it.
  const worker = new Worker(join(__dirname, "dev-thread.js"), { workerData, transferList: [port2], execArgv: [] });
  const send = (message: ToThread): void => port.postMessage(message);
  const requests = new Map<number, Request>();
  let lastId = 0;
  let isRunning = true;
  let cause: unknown;

  function receive(message: FromThread): void {
    if (message.kind === "read") return listeners.read(message.files);
    if (message.kind === "fingerprints") return;
    const { file, resolve, reject } = requests.get(message.id)!;
    requests.delete(message.id);
    if (requests.size === 0) worker.unref();
    if (message.kind === "failed") return reject(message.failure);
    if (message.result) listeners.served(file, message.result.fingerprint);
    resolve(message.result);
  }

  /** Takes the messages that have come, up to the fingerprints with this id. */
  function drain(id?: number): Fingerprints | undefined {
    for (let next; (next = receiveMessageOnPort(port));) {
      const message = next.message as FromThread;
      if (message.kind === "fingerprints" && message.id === id) return message.fingerprints;
      receive(message);
    }
    return undefined;
  }

  port.on("message", receive).unref();
  worker.on("error", (failure) => (cause = failure));
  worker.on("exit", () => {
    isRunning = false;
    drain();
    const reason = cause instanceof Error ? ` (${cause.message})` : "";
    for (const { reject } of requests.values())
      reject(new Error(`schemafor's compiler has stopped${reason}. The next request starts it again.`, { cause }));
  });
  worker.unref();

  return {
    get isRunning() {
      return isRunning;
    },
    preload: (folder) => send({ kind: "preload", folder }),
    transform: (path, code) =>
      new Promise((resolve, reject) => {
        requests.set(++lastId, { file: normalize(path), resolve, reject });
        worker.ref();
        send({ kind: "transform", id: lastId, path, code });
      }),
    fingerprintsOf(given) {
      const files = [...new Set([...given, ...Array.from(requests.values(), ({ file }) => file)])];
      const id = ++lastId;
      send({ kind: "fingerprints", id, files });
      for (;;) {
        const count = Atomics.load(answered, 0);
        const fingerprints = drain(id);
        if (fingerprints) return fingerprints;
        if (Atomics.wait(answered, 0, count, MAX_WAIT_MS) === "timed-out")
          return new Map(files.map((file) => [file, undefined]));
      }
    },
    close() {
      isRunning = false;
      send({ kind: "close" });
    },
  };
}
