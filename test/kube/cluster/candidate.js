// Usage: node candidate.js KUBECONFIG IDENTITY LOG. One replica of an operator, which notes each moment that it works.
import { appendFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { resource } from "schemafor/kube";
import { Api, Client, Controller } from "schemafor/kube/client";

const [kubeconfig, identity, log] = process.argv.slice(2);
const Task = resource({ apiVersion: "lead.example.com/v1", kind: "Task", plural: "tasks" });
const tasks = Api.namespaced(await Client.fromKubeconfig(kubeconfig), Task, "default");
const shutdown = new AbortController();
process.once("SIGTERM", () => shutdown.abort());

const leaderElection = { name: "tasks", namespace: "default", identity, leaseDurationMs: 3000 };
await new Controller(tasks, { leaderElection }).run(
  async () => {
    appendFileSync(log, `${identity}\n`);
    // The stubborn one ignores its signal, and never returns.
    while (identity.startsWith("stubborn")) await sleep(20).then(() => appendFileSync(log, `${identity}\n`));
    return { requeueAfterMs: 20 };
  },
  { signal: shutdown.signal },
);
