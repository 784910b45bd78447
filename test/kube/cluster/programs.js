// Finds and runs the programs of a control plane.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";

export function programNamed(name) {
  const folders = [process.env.KUBEBUILDER_ASSETS ?? [], process.env.PATH.split(delimiter)].flat();
  const found = folders.map((folder) => join(folder, name)).find(existsSync);
  if (found) return found;
  throw new Error(
    `${name} is neither in KUBEBUILDER_ASSETS nor on the PATH. One way to get it:\n` +
      "  micromamba create -y -p .cache/plane -c conda-forge kubernetes-server=1.34 kubernetes-client=1.34 etcd prometheus\n" +
      '  export KUBEBUILDER_ASSETS="$PWD/.cache/plane/bin"',
  );
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

const running = new Set();
process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

/** `flags` are given as `--name=value`. */
export function launch(name, flags) {
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const child = spawn(programNamed(name), args, { stdio: ["ignore", "ignore", "pipe"] });
  running.add(child);
  let log = "";
  child.stderr.on("data", (chunk) => (log = `${log}${chunk}`.slice(-4000)));
  const ended = once(child, "close").then(() => running.delete(child));
  return {
    isAlive: () => running.has(child),
    lastWords: () => `${name} has ended:\n${log}`,
    // A graceful end would wait for every open watch.
    stop: () => (child.kill("SIGKILL"), ended),
  };
}
