import { spawn } from "node:child_process";
import { readSync, writeSync } from "node:fs";
import type { Socket } from "node:net";

/** A reply's `result` as JSON text, which is left for the receiver to parse. */
export type Reply = { readonly id: number } & ({ readonly result: string } | { readonly error: string });

/** A question from the process, which waits for the answer. */
export interface Callback {
  readonly id: number | string;
  readonly method: string;
  readonly params: unknown;
}

/** JSON-RPC with a child process, without the event loop. Replies come in the order in which they are ready. */
export interface Connection {
  /** `params` is JSON text. Returns the id that the reply will have. */
  send(method: string, params: string | undefined): number;
  receive(): Reply | Callback;
  answer(callback: Callback, result: unknown): void;
  /** Whether a reply or a callback has begun to arrive. */
  hasReply(): boolean;
  close(): void;
}

/** Node has no public way to wait for a pipe. TypeScript's own client takes this one too. */
interface Pipe {
  readonly fd: number;
  setBlocking(isBlocking: boolean): void;
  readStop(): void;
}

const HEADER_END = "\r\n\r\n";
const USUAL_START = /^\{"jsonrpc":"2\.0","id":(\d+),"result":/;

/** `undefined` where a pipe cannot be waited for. */
export function connect(executable: string, args: readonly string[]): Connection | undefined {
  const child = spawn(executable, args, { stdio: ["pipe", "pipe", "inherit"] });
  // A failure to start shows as a missing pipe, or as its end.
  child.on("error", () => {});
  const sockets = [child.stdin, child.stdout] as (Socket & { _handle?: Pipe })[];
  const [input, output] = sockets.map((socket) => socket?._handle);
  let isOpen = true;
  function close(): void {
    isOpen = false;
    for (const socket of sockets) socket?.destroy();
    child.kill();
  }
  if (!input || !output || !(output.fd >= 0) || child.pid === undefined) return void close();

  input.setBlocking(true);
  output.setBlocking(true);
  // Otherwise the event loop would take the replies that come while it turns.
  output.readStop();
  for (const handle of [child, ...sockets]) handle.unref();

  let lastId = 0;
  let buffer = Buffer.allocUnsafe(1 << 16);
  let start = 0;
  let end = 0;

  /** Reads what there is, with room for `size` bytes from `start`. */
  function fill(size: number): void {
    if (!isOpen) throw new Error("The connection to TypeScript is closed.");
    if (start + size > buffer.length) {
      const next = size > buffer.length ? Buffer.allocUnsafe(size) : buffer;
      end = buffer.copy(next, 0, start, end);
      [buffer, start] = [next, 0];
    }
    const count = readSync(output!.fd, buffer, end, buffer.length - end, null);
    if (count === 0) throw new Error("TypeScript's process has ended.");
    end += count;
  }

  function write(body: string): void {
    if (!isOpen) throw new Error("The connection to TypeScript is closed.");
    const bytes = Buffer.from(`Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
    for (let at = 0; at < bytes.length;) at += writeSync(input!.fd, bytes, at);
  }

  return {
    send(method, params) {
      write(`{"jsonrpc":"2.0","id":${++lastId},"method":"${method}","params":${params ?? null}}`);
      return lastId;
    },
    answer: ({ id }, result) => write(JSON.stringify({ jsonrpc: "2.0", id, result })),
    receive() {
      let headerSize: number;
      while ((headerSize = buffer.subarray(start, end).indexOf(HEADER_END)) < 0) fill(end - start + 1024);
      const size = Number(/Content-Length: (\d+)/.exec(buffer.toString("latin1", start, start + headerSize))![1]);
      start += headerSize + HEADER_END.length;
      while (end - start < size) fill(size);
      return messageOf(buffer.toString("utf8", start, (start += size)));
    },
    hasReply() {
      if (start < end) return true;
      output.setBlocking(false);
      try {
        fill(1024);
      } catch (failure) {
        if ((failure as NodeJS.ErrnoException).code !== "EAGAIN") throw failure;
      } finally {
        output.setBlocking(true);
      }
      return start < end;
    },
    close,
  };
}

function messageOf(message: string): Reply | Callback {
  const start = USUAL_START.exec(message);
  if (start) return { id: Number(start[1]), result: message.slice(start[0].length, -1) };
  const parsed = JSON.parse(message) as Callback | { id: number; result?: unknown; error?: { message: string } };
  if ("method" in parsed) return parsed;
  const { id, result, error } = parsed;
  return error ? { id, error: error.message } : { id, result: JSON.stringify(result ?? null) };
}
