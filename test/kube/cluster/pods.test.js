// Calls that the API server passes on to a kubelet, and those that act on workloads.
import { once } from "node:events";
import { Duplex, PassThrough, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, attach, Client, cordon, evict, exec, logs, portForward, restart, uncordon } from "schemafor/kube/client";
import { failureOf } from "../loopback.js";
import { until } from "../../helpers/cli.js";
import { setUp } from "../../helpers/set-up.js";
import { startKubelet } from "./kubelet.js";
import { startCluster } from "./server.js";

const Pods = resource({ apiVersion: "v1", kind: "Pod", plural: "pods" });
const Nodes = resource({ apiVersion: "v1", kind: "Node", plural: "nodes", scope: "Cluster" });
const Deployments = resource({ apiVersion: "apps/v1", kind: "Deployment", plural: "deployments" });

const test = suite("cluster/pods");
const behaviour = {};
let cluster, kubelet, client, pods;

setUp(test, async () => {
  cluster = await startCluster({ controllers: true });
  kubelet = await startKubelet(cluster, behaviour);
  client = await Client.fromKubeconfig(cluster.kubeconfig);
  pods = Api.namespaced(client, Pods);
  await kubelet.addPod("one");
  await kubelet.addPod("two", { containers: ["main", "side"] });
});
test.after(() => (kubelet?.stop(), cluster?.stop()));

const onChannel = (channel, data) => Buffer.concat([Buffer.of(channel), Buffer.from(data)]);

/** Far more than the sockets on the way can hold. */
const FLOOD = { chunk: Buffer.alloc(2 ** 16), chunks: 1024, bytes: 2 ** 26 };
function flood() {
  const source = new Readable({ read: () => source.push(source.given++ < FLOOD.chunks ? FLOOD.chunk : null) });
  return Object.assign(source, { given: 0 });
}

/** Takes nothing until it is opened. */
function dam() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  const sink = new Writable({ write: ({ length }, _, done) => opened.then(() => ((sink.bytes += length), done())) });
  return Object.assign(sink, { open, bytes: 0 });
}

async function assertHeldBack(source, sink, session) {
  await until(() => source.given > 1);
  for (let before; before !== source.given; await sleep(300)) before = source.given;
  const given = source.given;
  sink.open();
  await session;
  assert.ok(given < FLOOD.chunks * 0.75, `${given} chunks were read with nowhere to go`);
  await until(
    () => sink.bytes === FLOOD.bytes,
    () => `all of the bytes, and not ${sink.bytes}`,
  );
}

test("logs come with their options, and leaving a followed one closes it", async () => {
  behaviour.log = ({ container, query }, response) => response.end(`${container} é ${query}`);
  const options = { container: "side", tailLines: 0, timestamps: true };
  assert.is(await text(await logs(pods, "two", options)), "side é tailLines=0&timestamps=true");
  assert.match((await failureOf(logs(pods, "two"))).message, "a container name must be specified");

  let closed;
  behaviour.log = (_, response) => ((closed = once(response, "close")), response.write("first\n"));
  for await (const chunk of await logs(pods, "one", { follow: true })) {
    assert.is(chunk, "first\n");
    break;
  }
  await closed;
});

test("exec joins three streams, and gives the exit code", async () => {
  behaviour.run = async ({ container, command, stdin, stdout, stderr }) => {
    stdout.write((await text(stdin)).toUpperCase());
    stderr.write(JSON.stringify([container, ...command]));
    return 3;
  };
  const [stdin, stdout, stderr] = [Readable.from(["caf", Buffer.from("é")]), new PassThrough(), new PassThrough()];
  const code = await exec(pods, "two", ["sh", "a b&c=+", ""], { container: "side", stdin, stdout, stderr });
  assert.equal([code, await text(stdout), await text(stderr)], [3, "CAFÉ", '["side","sh","a b&c=+",""]']);
});

test("exec and attach need no stream", async () => {
  behaviour.run = async ({ stdout }) => (stdout?.write("unread"), 7);
  assert.is(await exec(pods, "one", ["false"]), 7);
  assert.is(await exec(pods, "one", ["false"], { tty: true, stderr: new PassThrough() }), 7);
  await attach(pods, "one");
});

test("attach gives output, and a terminal's size", async () => {
  behaviour.run = async ({ stdout, resize }) => (stdout.write((await once(resize, "data"))[0]), 0);
  const stdout = Object.assign(new PassThrough(), { columns: 80, rows: 24 });
  await attach(pods, "one", { stdout, tty: true });
  assert.equal(JSON.parse(await text(stdout)), { Width: 80, Height: 24 });
});

test("a session that fails, is refused or is aborted rejects", async () => {
  behaviour.run = () => Promise.reject(new Error("the container is not running"));
  const streams = () => ({ stdout: new PassThrough() });
  assert.match((await failureOf(exec(pods, "one", ["true"], streams()))).message, "is not running");
  assert.match((await failureOf(attach(pods, "one", streams()))).message, "is not running");
  assert.is((await failureOf(exec(pods, "none", ["true"], streams()))).code, 404);
  assert.is((await failureOf(exec(pods, "two", ["true"], streams()))).code, 400);

  const stop = new AbortController();
  behaviour.run = () => new Promise(() => stop.abort(new Error("enough")));
  assert.is((await failureOf(exec(pods, "one", ["sleep"], { ...streams(), signal: stop.signal }))).message, "enough");
});

test("exec keeps output for a late reader, or goes at the reader's pace if it is asked to", async () => {
  const late = new PassThrough();
  behaviour.run = async ({ stdout }) => (stdout.write("x".repeat(2 ** 20)), 0);
  await exec(pods, "one", ["cat"], { stdout: late });
  assert.is((await text(late)).length, 2 ** 20);

  const [source, stdout] = [flood(), dam()];
  behaviour.run = (streams) => pipeline(source, streams.stdout, { end: false }).then(() => 0);
  await assertHeldBack(source, stdout, exec(pods, "one", ["yes"], { stdout, backPressure: true }));
});

test("a port is forwarded, and a forward that fails rejects", async () => {
  behaviour.forward = (port, socket) => {
    if (port === 81) socket.send(onChannel(1, "connection refused"), () => socket.close());
    else if (port === 82) socket.once("message", () => socket.terminate());
    else
      socket.once("message", (data) => socket.send(onChannel(0, `${port} ${data.subarray(1)}`), () => socket.close()));
  };
  let received = "";
  const caller = () => {
    const stream = new Duplex({ read() {}, write: (chunk, _, done) => ((received += chunk), done()) });
    return (stream.push("ping"), stream);
  };
  await portForward(pods, "one", 8080, caller());
  const refused = caller();
  assert.match((await failureOf(portForward(pods, "one", 81, refused))).message, /port 81.*connection refused/);
  assert.is((await failureOf(portForward(pods, "one", 82, caller()))).name, "ConnectionError");
  assert.equal([received, refused.writableEnded], ["8080 ping", true]);
});

test("a forward goes at the pace of its reader here", async () => {
  const [source, sink] = [flood(), dam()];
  behaviour.forward = async (_, socket) => {
    for await (const chunk of source) await new Promise((sent) => socket.send(onChannel(0, chunk), sent));
    socket.close();
  };
  const stream = new Duplex({ read() {}, write: (chunk, _, done) => sink.write(chunk, done) });
  await assertHeldBack(source, sink, portForward(pods, "one", 80, stream));
});

test("a forward goes at the pace of its reader in the Pod", async () => {
  const [source, sink] = [flood(), dam()];
  behaviour.forward = (_, socket) =>
    socket.on("message", (data) => (socket.pause(), sink.write(data.subarray(1), () => socket.resume())));
  const stream = Duplex.from({ readable: source, writable: new PassThrough() });
  await assertHeldBack(source, sink, portForward(pods, "one", 80, stream));
});

test("an eviction heeds a disruption budget", async () => {
  const budgets = "/apis/policy/v1/namespaces/default/poddisruptionbudgets";
  const labels = { app: "kept" };
  for (const name of ["kept-1", "kept-2"]) await kubelet.addPod(name, { labels });
  const spec = { minAvailable: 1, selector: { matchLabels: labels } };
  await cluster.request("POST", budgets, { metadata: { name: "kept" }, spec });
  await until(async () => (await cluster.request("GET", `${budgets}/kept`)).body.status.disruptionsAllowed === 1);
  await evict(pods, "kept-1", { gracePeriodSeconds: 0 });
  assert.equal([await pods.getOpt("kept-1"), (await failureOf(evict(pods, "kept-2"))).code], [undefined, 429]);
});

test("a restart rolls a Deployment, and a Node is cordoned", async () => {
  const deployments = Api.namespaced(client, Deployments);
  const labels = { app: "rolled" };
  const template = { metadata: { labels }, spec: { containers: [{ name: "main", image: "none" }] } };
  await deployments.create({ metadata: { name: "rolled" }, spec: { selector: { matchLabels: labels }, template } });
  const hasPods = (count) => async () => (await pods.list({ labelSelector: "app=rolled" })).items.length === count;
  await until(hasPods(1));
  await restart(deployments, "rolled");
  await until(hasPods(2));

  const nodes = Api.cluster(client, Nodes);
  assert.is((await cordon(nodes, kubelet.node)).spec.unschedulable, true);
  assert.is((await uncordon(nodes, kubelet.node)).spec.unschedulable, undefined);
});

test.run();
