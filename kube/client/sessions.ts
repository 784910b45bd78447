import type { Readable, Writable } from "node:stream";
import type { Api } from "./api.js";
import { kubeConfigFor } from "./client.js";
import { loadClientNode } from "./client-node.js";
import { ApiError, ConnectionError, type Status } from "./errors.js";
import { segment } from "./requests.js";
import type { Pod } from "./workloads.js";

// client-node speaks the WebSocket protocols. These functions add escaped names, an end to wait for, and typed errors.

export interface Streams {
  readonly container?: string;
  readonly stdin?: Readable;
  readonly stdout?: Writable;
  readonly stderr?: Writable;
  readonly tty?: boolean;
  /** Closes the session. */
  readonly signal?: AbortSignal;
}

interface Socket {
  readonly readyState: number;
  once(event: "close", listener: () => void): unknown;
  terminate(): void;
}

const CLOSED = 3;

/** Runs a command in a container, and gives its exit code once it has ended. */
export async function exec<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  command: readonly string[],
  streams: Streams = {},
): Promise<number> {
  const { container, stdin = null, stdout = null, stderr = null, tty = false, signal } = streams;
  const session = new (await loadClientNode()).Exec(kubeConfigFor(pods.client));
  let status: Status | undefined;
  await run(`exec ${name}`, signal, () =>
    session.exec(
      segment(pods.namespace),
      segment(name),
      container,
      command,
      stdout,
      stderr,
      stdin,
      tty,
      (given: Status) => (status = given),
    ),
  );

  if (!status) throw new ConnectionError(`exec ${name}: the connection closed before the command ended.`);
  const exit = status.details?.causes?.find(({ reason }) => reason === "ExitCode");
  if (status.status !== "Success" && !exit) throw new ApiError({ code: 500, ...status }, `exec ${name}`);
  return Number(exit?.message ?? 0);
}

/** Joins a container's running process, until the connection closes. */
export async function attach<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  streams: Streams = {},
): Promise<void> {
  const { container, stdin = null, stdout = null, stderr = null, tty = false, signal } = streams;
  const session = new (await loadClientNode()).Attach(kubeConfigFor(pods.client));
  await run(`attach ${name}`, signal, () =>
    session.attach(segment(pods.namespace), segment(name), container, stdout, stderr, stdin, tty),
  );
}

/** Joins a stream, such as an accepted socket, to a port of a Pod, until either side closes. */
export async function portForward<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  port: number,
  stream: Readable & Writable,
  options: Pick<Streams, "signal"> = {},
): Promise<void> {
  const session = new (await loadClientNode()).PortForward(kubeConfigFor(pods.client));
  try {
    await run(`port-forward ${name}`, options.signal, async () => {
      const socket = (await session.portForward(
        segment(pods.namespace),
        segment(name),
        [port],
        stream,
        null,
        stream,
      )) as Socket;
      stream.once("close", () => socket.terminate());
      return socket;
    });
  } finally {
    stream.end();
  }
}

async function run(what: string, signal: AbortSignal | undefined, connect: () => Promise<unknown>): Promise<void> {
  signal?.throwIfAborted();
  const socket = (await connect().catch((event: { message?: string }) => {
    // What client-node rejects with holds the socket, and through it the credentials.
    const code = /server response: (\d+)/.exec(event.message ?? "")?.[1];
    throw code
      ? new ApiError({ code: Number(code), message: "the server refused the session" }, what)
      : new ConnectionError(`${what}: ${event.message}`);
  })) as Socket;
  const close = (): void => socket.terminate();
  signal?.addEventListener("abort", close);
  if (signal?.aborted) close();
  if (socket.readyState !== CLOSED) await new Promise<void>((resolve) => socket.once("close", resolve));
  signal?.removeEventListener("abort", close);
  signal?.throwIfAborted();
}
