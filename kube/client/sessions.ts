import type { Readable, Writable } from "node:stream";
import type { Api } from "./api.js";
import { runSession, type Channels } from "./channels.js";
import type { Client } from "./client.js";
import { ApiError, ConnectionError, type Status } from "./errors.js";
import { segment } from "./requests.js";
import type { Pod } from "./workloads.js";

export interface Streams {
  readonly container?: string;
  readonly stdin?: Readable;
  /** Like `stderr`, it is ended when the container's process ends, unless it is this process's own. */
  readonly stdout?: Writable;
  readonly stderr?: Writable;
  readonly tty?: boolean;
  /** Holds the process back while `stdout` or `stderr` is full, so they must be read meanwhile. Off by default. */
  readonly backPressure?: boolean;
  /** Closes the session. */
  readonly signal?: AbortSignal;
}

const [STDIN, STDOUT, STDERR, STATUS, RESIZE] = [0, 1, 2, 3, 4] as const;
const [DATA, ERROR] = [0, 1] as const;

/** Runs a command in a container, and gives its exit code once it has ended. */
export async function exec<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  command: readonly string[],
  streams: Streams = {},
): Promise<number> {
  const code = await runProcess(pods, name, "exec", command, streams);
  if (code === undefined) throw new ConnectionError(`exec ${name}: the connection closed before the command ended.`);
  return code;
}

/** Joins a container's running process, until the connection closes. */
export async function attach<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  streams: Streams = {},
): Promise<void> {
  await runProcess(pods, name, "attach", [], streams);
}

/** Joins a stream, such as an accepted socket, to a port of a Pod, until either side closes. Rejects if the forward fails. */
export async function portForward<T extends Pod<T>>(
  pods: Api<T, "namespaced">,
  name: string,
  port: number,
  stream: Readable & Writable,
  options: Pick<Streams, "signal"> = {},
): Promise<void> {
  const what = `port-forward ${name}, port ${port}`;
  const begun = new Set<number>();
  let failure = "";
  try {
    const ending = await runSession(pods.client, {
      what,
      path: `${podPath(pods, name)}/portforward?ports=${encodeURIComponent(port)}`,
      signal: options.signal,
      start(channels) {
        // After its end, the stream's last bytes may still be on their way.
        const leave = (): void => (stream.readableEnded ? channels.close() : channels.terminate());
        channels.pipeFrom(stream, DATA);
        if (stream.destroyed) leave();
        stream.once("close", leave);
        return () => stream.off("close", leave);
      },
      receive(channel, message, channels) {
        // Each channel starts with the number of the port.
        const data = begun.has(channel) ? message : message.subarray(2);
        begun.add(channel);
        if (channel === DATA) channels.deliver(data, stream);
        if (channel !== ERROR || data.length === 0) return;
        failure += data.toString();
        channels.close();
      },
    });
    if (failure) throw new ApiError({ code: 500, message: failure }, what);
    if (ending === "cut") throw new ConnectionError(`${what}: the connection was cut.`);
  } finally {
    // A socket that nobody reads never sees its peer leave.
    stream.resume().end();
  }
}

interface Pods {
  readonly client: Client;
  readonly namespace: string | undefined;
}

function podPath({ namespace }: Pods, name: string): string {
  return `/api/v1/namespaces/${segment(namespace, "namespace")}/pods/${segment(name)}`;
}

/** The exit code, if the server told of the process's end. */
async function runProcess(
  pods: Pods,
  name: string,
  action: "exec" | "attach",
  command: readonly string[],
  { container, stdin, stdout, stderr, tty = false, backPressure, signal }: Streams,
): Promise<number | undefined> {
  const what = `${action} ${name}`;
  // A kubelet refuses a session with no stream, and a terminal has no stderr. Output that nobody asked for is dropped.
  const needsStream = !stdin && (!stderr || tty);
  const flags = { stdin: !!stdin, stdout: !!stdout || needsStream, stderr: !!stderr, tty };
  const query = [
    ...Object.entries({ ...flags, ...(container && { container }) }),
    ...command.map((word) => ["command", word] as const),
  ].map(([key, value]) => `${key}=${encodeURIComponent(value)}`);

  let status: Status | undefined;
  await runSession(pods.client, {
    what,
    path: `${podPath(pods, name)}/${action}?${query.join("&")}`,
    signal,
    start(channels) {
      if (stdin) channels.pipeFrom(stdin, STDIN);
      return followSize(stdout, channels);
    },
    receive(channel, data, channels) {
      const sink = channel === STDOUT ? stdout : channel === STDERR ? stderr : undefined;
      if (sink && backPressure) channels.deliver(data, sink);
      else if (sink && data.length > 0) sink.write(data);
      else if (channel === STATUS && data.length > 0) {
        status = JSON.parse(data.toString()) as Status;
        for (const one of [stdout, stderr]) if (one !== process.stdout && one !== process.stderr) one?.end();
        channels.terminate();
      }
    },
  });

  if (!status) return undefined;
  const exit = status.details?.causes?.find(({ reason }) => reason === "ExitCode");
  if (status.status !== "Success" && !exit) throw new ApiError({ code: 500, ...status }, what);
  return Number(exit?.message ?? 0);
}

/** Tells the container the size of a terminal, until the result is called. */
function followSize(
  stdout: (Writable & { columns?: number; rows?: number }) | undefined,
  channels: Channels,
): () => void {
  if (stdout?.columns === undefined) return () => {};
  const tell = (): void => channels.send(RESIZE, JSON.stringify({ Width: stdout.columns, Height: stdout.rows }));
  tell();
  stdout.on("resize", tell);
  return () => stdout.off("resize", tell);
}
