// Stands in for a kubelet, on loopback. It runs no container: a test says what its Pods do.
import { once } from "node:events";
import { createServer } from "node:https";
import { finished } from "node:stream/promises";
import { WebSocketServer } from "ws";
import { acceptStreams } from "./spdy.js";

const NODE = "mock";
const MERGE = { contentType: "application/merge-patch+json" };

function statusOf(code) {
  if (code === 0) return { status: "Success" };
  const causes = [{ reason: "ExitCode", message: `${code}` }];
  return { status: "Failure", reason: "NonZeroExitCode", details: { causes } };
}

/**
 * Registers a Node whose Pods act by `behaviour`:
 * - `log({ container, query }, response)` writes a log.
 * - `run({ container, command, stdin, stdout, stderr, resize })` gives an exit code, or throws. An attach has no command.
 * - `forward(port, socket)` serves a WebSocket, whose channel 0 is for data and 1 for errors.
 */
export async function startKubelet(cluster, behaviour) {
  const parse = ({ url }) => {
    const { pathname, searchParams: query } = new URL(url, "https://127.0.0.1");
    const [, action, , , container] = pathname.split("/");
    return { action, container, query };
  };

  async function run(socket, { container, query }) {
    const asked = { input: "stdin", output: "stdout", error: "stderr", tty: "resize" };
    // As on a kubelet, a terminal has no stderr, and a session needs a stream.
    if (query.get("tty") === "1") query.delete("error");
    const names = Object.keys(asked).flatMap((key) => (query.get(key) === "1" ? asked[key] : []));
    if (!names.some((name) => name.startsWith("std"))) {
      const refusal = "you must specify at least 1 of stdin, stdout, stderr";
      return socket.end(`HTTP/1.1 400 Bad Request\r\nContent-Length: ${refusal.length}\r\n\r\n${refusal}`);
    }
    const { status, stdin, stdout, stderr, resize } = await acceptStreams(socket, ["status", ...names]);
    const streams = { stdin: stdin?.input, stdout: stdout?.output, stderr: stderr?.output, resize: resize?.input };
    const outcome = await behaviour
      .run({ container, command: query.getAll("command"), ...streams })
      .then(statusOf, ({ message }) => ({ status: "Failure", reason: "InternalError", code: 500, message }));
    for (const stream of [stdout, stderr]) if (stream) await finished(stream.output.end());
    await finished(status.output.end(JSON.stringify(outcome)));
    socket.end();
  }

  // The API server turns an exec into SPDY, and passes a port-forward on as it is.
  const forwards = new WebSocketServer({ noServer: true, handleProtocols: () => "v4.channel.k8s.io" });
  function forward(socket, { query }) {
    const port = Number(query.get("port"));
    for (const channel of [0, 1]) socket.send(Buffer.of(channel, port % 256, port >> 8));
    behaviour.forward(
      port,
      socket.on("error", () => {}),
    );
  }

  const sockets = new Set();
  const server = createServer(cluster.servingCertificate(), (request, response) =>
    behaviour.log(parse(request), response),
  );
  server.on("secureConnection", (socket) => sockets.add(socket.on("error", () => {})));
  server.on("upgrade", (request, socket, head) => {
    const call = parse(request);
    if (call.action === "portForward") forwards.handleUpgrade(request, socket, head, (ws) => forward(ws, call));
    else void run(socket, call);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  async function send(...call) {
    const { status, body } = await cluster.request(...call);
    if (status >= 300) throw new Error(body.message);
    return body;
  }
  await send("POST", "/api/v1/nodes", {
    metadata: { name: NODE },
    status: {
      addresses: [{ type: "InternalIP", address: "127.0.0.1" }],
      daemonEndpoints: { kubeletEndpoint: { Port: server.address().port } },
    },
  });

  return {
    node: NODE,
    /** Makes a Pod on this Node that is running and ready. */
    async addPod(name, { namespace = "default", labels, containers = ["main"] } = {}) {
      const pods = `/api/v1/namespaces/${namespace}/pods`;
      const spec = { nodeName: NODE, containers: containers.map((name) => ({ name, image: "none" })) };
      await send("POST", pods, { metadata: { name, labels }, spec });
      const status = { phase: "Running", conditions: [{ type: "Ready", status: "True" }] };
      return send("PATCH", `${pods}/${name}/status`, { status }, MERGE);
    },
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
