import type { ChildProcess } from "node:child_process";
import * as fs from "node:fs";
import Module from "node:module";
import * as path from "node:path";
import * as url from "node:url";
import type * as Native from "typescript7/sync";
import type { SyncTransport } from "typescript7/sync/transport";
import type { OnLookup } from "../index.js";
import type { Questions } from "./batch.js";
import { connect, type Connection, type Reply } from "./connection.js";
import { callbacksFor, LOOKUPS, USE_DISK } from "./lookups.js";

/** The user's TypeScript 7: its `typescript/sync` module, and a running process. */
export interface Server {
  readonly sync: typeof Native;
  readonly api: Native.API;
  /**
   * Lets the process work on these, beside what was begun before, while Node goes on. What it returns waits for the
   * result, and may be called again.
   */
  begin<Result>(questions: Questions<Result>): () => Result;
  /** A hint that these syntax trees are about to be read. */
  fetchTrees(trees: readonly Questions<unknown>[]): void;
  /** Asks the next question of whatever was begun and has got its answer. Waiting for any answer does that too. */
  advance(): void;
  /** Waits for all that is under way, wanted or not. */
  settle(): void;
}

/** Bounds the memory of the answers that wait to be read. */
const TREES_AT_ONCE = 50;

/**
 * The API's own connection takes one question at a time, so there what is begun runs only when it is needed. Ours takes
 * many, and each costs a little more.
 */
export function startServer(load: NodeJS.Require, folder: string, isConcurrent: boolean, onLookup?: OnLookup): Server {
  const connection = isConcurrent ? connectTo(load, folder, onLookup ? Object.keys(LOOKUPS) : []) : undefined;
  const sync = load("typescript/sync") as typeof Native;
  return connection
    ? concurrentServer(sync, connection, onLookup)
    : sequentialServer(sync, { cwd: folder, fs: onLookup && callbacksFor(load, onLookup) });
}

function sequentialServer(sync: typeof Native, options: Native.ClientSpawnOptions): Server {
  const api = new sync.API(options);
  // Node closes the pipes of a process that has ended, and the API would go on writing to whatever gets their numbers.
  const { client } = api as unknown as { client?: { channel?: { child?: ChildProcess }; close(): void } };
  client?.channel?.child?.once("exit", () => client.close());
  return {
    sync,
    api,
    begin<Result>(questions: Questions<Result>) {
      let results: [Result] | undefined;
      return () => (results ??= api.batch(questions))[0];
    },
    // Alone, a tree comes as bytes. In a batch it would come as text, which costs more than the round trips.
    fetchTrees() {},
    advance() {},
    settle() {},
  };
}

function connectTo(load: NodeJS.Require, folder: string, callbacks: readonly string[]): Connection | undefined {
  const manifest = load.resolve("typescript/package.json");
  const finder = path.join(path.dirname(manifest), "lib/getExePath.js");
  if (process.platform === "win32" || !fs.existsSync(finder)) return undefined;
  const executable = (load(finder) as { default(modules: object): string }).default({ fs, module: Module, path, url });
  const isCaseSensitive = !fs.existsSync(manifest.replace(/package\.json$/, "PACKAGE.JSON"));
  const args = ["--api", "--async", "--cwd", folder, `--useCaseSensitiveFileNames=${isCaseSensitive}`];
  if (callbacks.length > 0) args.push(`--callbacks=${callbacks.join()}`);
  return connect(executable, args);
}

function concurrentServer(sync: typeof Native, connection: Connection, onLookup: OnLookup | undefined): Server {
  const receivers = new Map<number, (reply: Reply) => void>();

  function receive(): void {
    const message = connection.receive();
    if ("method" in message) {
      onLookup!(LOOKUPS[message.method]!, message.params as string);
      return connection.answer(message, USE_DISK);
    }
    const receiver = receivers.get(message.id)!;
    receivers.delete(message.id);
    receiver(message);
  }

  function request(method: string, params: string): string {
    let reply: Reply | undefined;
    receivers.set(connection.send(method, params), (arrived) => (reply = arrived));
    while (!reply) receive();
    if ("error" in reply) throw new Error(reply.error);
    return reply.result;
  }

  function begin<Result>(questions: Questions<Result>): () => Result {
    let outcome: { result: Result } | { failure: unknown } | undefined;
    function step(reply?: Reply): void {
      try {
        const next =
          reply && "error" in reply
            ? questions.throw(new Error(reply.error))
            : questions.next(reply && JSON.parse(reply.result));
        if (!next.done) {
          const { method, params } = next.value as { method: string; params: unknown };
          return void receivers.set(connection.send(method, JSON.stringify(params)), step);
        }
        outcome = { result: next.value };
      } catch (failure) {
        outcome = { failure };
      }
    }
    step();
    return () => {
      while (!outcome) receive();
      if ("failure" in outcome) throw outcome.failure;
      return outcome.result;
    };
  }

  const transport: SyncTransport = {
    lastBytesSent: 0,
    lastBytesReceived: 0,
    requestSync: request,
    requestBinarySync(method, params) {
      const tree = JSON.parse(request(method, Buffer.from(params).toString())) as { data: string } | null;
      return Buffer.from(tree?.data ?? "", "base64");
    },
    close: connection.close,
  };
  return {
    sync,
    api: new sync.API({ transport }),
    begin,
    fetchTrees(trees) {
      for (let at = 0; at < trees.length; at += TREES_AT_ONCE) {
        for (const fetching of trees.slice(at, at + TREES_AT_ONCE).map(begin)) fetching();
      }
    },
    advance() {
      while (receivers.size > 0 && connection.hasReply()) receive();
    },
    settle() {
      while (receivers.size > 0) receive();
    },
  };
}
