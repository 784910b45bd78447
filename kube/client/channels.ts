import type { Readable, Writable } from "node:stream";
import { unlessAborted } from "./abort.js";
import { kubeConfigFor, type Client } from "./client.js";
import { loadClientNode, type Socket } from "./client-node.js";
import { ApiError, ConnectionError } from "./errors.js";

// A WebSocket whose messages start with the number of a channel. client-node only opens it: its own piping has no
// back-pressure, and drops the server's errors.

export interface Channels {
  /** Sends a stream at the pace of the connection. Its end closes the channel, or, before version 5, the session. */
  pipeFrom(source: Readable, channel: number): void;
  /** Stops reading from the server while `sink` is full. */
  deliver(data: Buffer, sink: Writable): void;
  send(channel: number, data: string): void;
  /** Sends what is queued first. */
  close(): void;
  /** Drops what is queued. */
  terminate(): void;
}

export interface Session {
  /** Names the session in errors. */
  readonly what: string;
  readonly path: string;
  readonly signal: AbortSignal | undefined;
  /** Gives what undoes it. */
  start(channels: Channels): () => void;
  receive(channel: number, data: Buffer, channels: Channels): void;
}

const CLOSED = 3;
const NO_CLOSING_FRAME = 1006;
const CLOSE_CHANNEL = 255;

/** The WebSocket drops the body of a refusal, which would say why. */
const HINTS: Readonly<Record<number, string>> = {
  400: "Check that the Pod runs, and name a `container` if it has several.",
  401: "Check the credentials.",
  403: "Allow `get` and `create` on this subresource of pods.",
  404: "Check the Pod's name and namespace.",
};

/** Resolves when the connection has closed: with `cut` if neither side meant it to. */
export async function runSession(client: Client, session: Session): Promise<"closed" | "cut"> {
  const { signal } = session;
  const early: [number, Buffer][] = [];
  let receive = (channel: number, data: Buffer): unknown => early.push([channel, data]);
  const socket = await connect(client, session, (channel, data) => receive(channel, data));

  const undo: (() => void)[] = [];
  const full = new Set<Writable>();
  let isLeaving = false;
  const frame = (channel: number, data: Uint8Array): Buffer => Buffer.concat([Buffer.of(channel), data]);
  const channels: Channels = {
    pipeFrom(source, channel) {
      const onData = (chunk: Uint8Array | string): void => {
        const data = typeof chunk === "string" ? Buffer.from(chunk, source.readableEncoding ?? "utf8") : chunk;
        source.pause();
        socket.send(frame(channel, data), (failure) => failure || socket.readyState === CLOSED || source.resume());
      };
      const onEnd = (): void =>
        socket.protocol === "v5.channel.k8s.io" ? socket.send(Buffer.of(CLOSE_CHANNEL, channel)) : channels.close();
      if (source.readableEnded) return onEnd();
      source.on("data", onData).once("end", onEnd).resume();
      // A `process.stdin` that flows would keep the process alive.
      undo.push(() =>
        source.off("data", onData).off("end", onEnd).listenerCount("data") > 0 ? source.resume() : source.pause(),
      );
    },
    deliver(data, sink) {
      if (sink.destroyed || sink.writableEnded || data.length === 0) return;
      if (sink.write(data) !== false || full.has(sink)) return;
      const release = (): void => {
        sink.off("drain", release).off("close", release).off("finish", release);
        full.delete(sink);
        if (full.size === 0) socket.resume();
      };
      full.add(sink.on("drain", release).on("close", release).on("finish", release));
      socket.pause();
    },
    send: (channel, data) => socket.send(frame(channel, Buffer.from(data))),
    close: () => ((isLeaving = true), socket.close()),
    terminate: () => ((isLeaving = true), socket.terminate()),
  };

  const closed = new Promise<number | void>((resolve) =>
    socket.readyState === CLOSED ? resolve() : socket.once("close", resolve),
  );
  try {
    undo.push(session.start(channels));
    const broken = new Promise<never>((_, reject) => {
      receive = (channel, data) => {
        try {
          session.receive(channel, data, channels);
        } catch (failure) {
          reject(failure);
        }
      };
    });
    for (const message of early.splice(0)) receive(...message);
    const code = await unlessAborted(Promise.race([broken, closed]), signal);
    return code === NO_CLOSING_FRAME && !isLeaving ? "cut" : "closed";
  } finally {
    receive = () => {};
    socket.terminate();
    for (const step of undo) step();
  }
}

async function connect(
  client: Client,
  { what, path, signal }: Session,
  receive: (channel: number, data: Buffer) => void,
): Promise<Socket> {
  signal?.throwIfAborted();
  const { handler } = new (await loadClientNode()).Exec(kubeConfigFor(client));
  const opening = handler
    .connect(path, null, (channel, data) => (receive(channel, data), true))
    .catch((event: { message?: string }) => {
      // What client-node rejects with holds the socket, and through it the credentials.
      const code = Number(/server response: (\d+)/.exec(event.message ?? "")?.[1]);
      throw code
        ? new ApiError({ code, message: `the server refused the session. ${HINTS[code] ?? ""}` }, what)
        : new ConnectionError(`${what}: ${event.message}`);
    });
  return unlessAborted(opening, signal).catch((failure: unknown) => {
    opening.then(
      (late) => late.terminate(),
      () => {},
    );
    throw failure;
  });
}
