// Replicas in processes of their own, each behind a proxy that can stall.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Client, withLeadership } from "schemafor/kube/client";
import { failureOf } from "../loopback.js";
import { ROOT, SCRATCH, until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const { Task } = run(`import { customResource } from "schemafor/kube";
  export const Task = customResource<{}>({ group: "lead.example.com", version: "v1", kind: "Task" });`);

const LEASES = "/apis/coordination.k8s.io/v1/namespaces/default/leases";
const folder = mkdtempSync(join(SCRATCH, "leaders-"));
const LOG = join(folder, "log");
const test = suite("cluster/leader election");
const cleanups = [];
let cluster, client;

setUp(test, async () => {
  cluster = await startCluster();
  client = await Client.fromKubeconfig(cluster.kubeconfig);
  await cluster.install(Task.crd);
  await cluster.request("POST", "/apis/lead.example.com/v1/namespaces/default/tasks", Task.create("one", {}));
  writeFileSync(LOG, "");
});
test.after(async () => {
  for (const cleanup of cleanups) cleanup();
  await cluster?.stop();
});

/** Who has worked, in order. Two at once would alternate. */
const turns = () =>
  readFileSync(LOG, "utf8")
    .split("\n")
    .filter((name, i, all) => name && name !== all[i - 1]);

async function startReplica(identity) {
  let isStalled = false;
  const proxy = createServer((near) => {
    const far = connect(new URL(cluster.connection().url).port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ])
      from
        .on("data", (chunk) => isStalled || to.write(chunk))
        .on("error", () => {})
        .on("close", () => to.destroy());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const config = JSON.parse(readFileSync(cluster.kubeconfig, "utf8"));
  config.clusters[0].cluster.server = `https://127.0.0.1:${proxy.address().port}`;
  writeFileSync(join(folder, identity), JSON.stringify(config));
  const child = spawn(process.execPath, [
    join(ROOT, "test/kube/cluster/candidate.js"),
    join(folder, identity),
    identity,
    LOG,
  ]);
  const replica = { child, errors: "", ended: once(child, "close"), stall: () => (isStalled = true) };
  child.stderr.on("data", (chunk) => (replica.errors += chunk));
  cleanups.push(() => (child.kill("SIGKILL"), proxy.close()));
  return replica;
}

test("through a kill, stalls, a pause and a shutdown, a standby takes over and two never work at once", async () => {
  const endings = {
    killed: ({ child }) => child.kill("SIGKILL"),
    stalled: ({ stall }) => stall(),
    stubborn: ({ stall }) => stall(),
    paused: ({ child }) => child.kill("SIGSTOP"),
    stopped: ({ child }) => child.kill("SIGTERM"),
  };
  const names = [...Object.keys(endings), "last"];
  let leader = await startReplica(names[0]);
  await until(
    () => turns().length > 0,
    () => leader.errors,
  );
  for (const [i, [name, end]] of Object.entries(endings).entries()) {
    const standby = await startReplica(names[i + 1]);
    const { renewTime } = (await cluster.request("GET", `${LEASES}/tasks`)).body.spec;
    await until(
      async () =>
        Date.parse((await cluster.request("GET", `${LEASES}/tasks`)).body.spec.renewTime) >
        Date.parse(renewTime) + 1500,
    );
    assert.equal(turns(), names.slice(0, i + 1));
    end(leader);
    await until(
      () => turns().includes(names[i + 1]),
      () => `${name}: ${standby.errors}`,
    );
    leader.child.kill("SIGCONT");
    const [code] = await leader.ended;
    if (name === "stopped") assert.is(code, 0, leader.errors);
    else if (name !== "killed") assert.match(leader.errors, "LeadershipLostError");
    leader = standby;
  }
  assert.equal(turns(), names);
  assert.is((await cluster.request("GET", `${LEASES}/tasks`)).body.spec.leaseTransitions, 5);
});

/** Runs `body` while the wall clock stands still, so that all its writes fall in one millisecond. */
async function inOneMillisecond(body) {
  const [Clock, now] = [Date, Date.now()];
  globalThis.Date = class extends Clock {
    constructor(time = now) {
      super(time);
    }
  };
  return body().finally(() => (globalThis.Date = Clock));
}

test("candidates that race, even under one identity and at one time, lead in turn and free the lease", async () => {
  const options = { name: "race", namespace: "default", identity: "twin", retryPeriodMs: 30 };
  let leading = 0;
  const lead = async () => {
    const count = ++leading;
    await new Promise((resolve) => setTimeout(resolve, 150));
    leading--;
    return count;
  };
  const race = () => Promise.all([1, 2, 3, 4].map(() => withLeadership(client, options, lead)));
  assert.equal(await race(), [1, 1, 1, 1]);
  assert.equal(await inOneMillisecond(race), [1, 1, 1, 1]);
  const failure = await failureOf(withLeadership(client, options, () => Promise.reject(new Error("mine"))));
  assert.is(failure.message, "mine");
  assert.is((await cluster.request("GET", `${LEASES}/race`)).body.spec.holderIdentity, "");
});

test("the lease is freed even if a renewal that was called off arrives in between", async () => {
  let isLate = false;
  async function renewFirst(request, next) {
    if (isLate && request.method === "PUT") {
      isLate = false;
      const spec = { renewTime: new Date(Date.now() + 1).toISOString().replace("Z", "000Z") };
      await cluster.request("PATCH", `${LEASES}/late`, { spec }, { contentType: "application/merge-patch+json" });
    }
    return next(request);
  }
  const slow = await Client.fromKubeconfig(cluster.kubeconfig, { middleware: [renewFirst] });
  const errors = [];
  const options = { name: "late", namespace: "default", onError: (error) => errors.push(error.message) };
  await withLeadership(slow, options, () => (isLate = true));
  assert.equal([isLate, errors], [false, []]);
  assert.is((await cluster.request("GET", `${LEASES}/late`)).body.spec.holderIdentity, "");
});

test("a lease that is taken away ends the work, and a wait can be called off", async () => {
  const options = { name: "taken", namespace: "default", retryPeriodMs: 30 };
  const failure = await failureOf(
    withLeadership(client, options, async ({ signal }) => {
      const contentType = "application/merge-patch+json";
      await cluster.request("PATCH", `${LEASES}/taken`, { spec: { holderIdentity: "other" } }, { contentType });
      if (!signal.aborted) await once(signal, "abort");
    }),
  );
  assert.match(failure.message, "another holder has it");
  assert.is(await withLeadership(client, { ...options, signal: AbortSignal.timeout(200) }, () => "led"), undefined);
});

test.run();
