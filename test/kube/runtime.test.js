// The watcher and all above it, over a scripted Api.
import { EventEmitter, getEventListeners, on } from "node:events";
import { setImmediate as turn, setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  ApiError,
  awaitCondition,
  ConnectionError,
  Controller,
  finalizer,
  hasCondition,
  isDeleted,
  ownerReference,
  reflector,
  watcher,
} from "schemafor/kube/client";
import { until } from "../helpers/cli.js";

const HOUR = 3_600_000;
const QUICK = { backoff: { initialMs: 1, maxMs: 1 }, onError() {} };
const apiError = (code, message = "refused") => new ApiError({ code, message });
const countTimers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
const rejectionOf = (promise) =>
  promise.then(
    () => assert.unreachable("it resolved"),
    (error) => error,
  );
const page = (items, resourceVersion = "1", token) => ({ metadata: { resourceVersion, continue: token }, items });
const thing = (name, version = 1, metadata) => ({
  apiVersion: "example.com/v1",
  kind: "Thing",
  metadata: { name, namespace: "a", uid: `uid-${name}`, resourceVersion: String(version), ...metadata },
});
const label = ({ metadata }) => `${metadata.name}@${metadata.resourceVersion}`;
const describe = ({ type, object }) => (object ? `${type} ${label(object)}` : type);

async function settle() {
  for (let i = 0; i < 10; i++) await turn();
}

function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

/** Lists give `pages` in turn, and the last for ever. A watch gives what is passed to `send`: events, an error or "end". */
function fakeApi(...pages) {
  const emitter = new EventEmitter();
  const api = {
    resource: { apiVersion: "example.com/v1", kind: "Thing", plural: "things", scope: "Namespaced" },
    lists: [],
    watches: [],
    patches: [],
    open: 0,
    holding: () => api,
    async patch(name, { json }) {
      if (api.patchError) throw api.patchError;
      api.patches.push(json);
    },
    async listPage(options) {
      api.lists.push(options);
      const reply = await (pages.length > 1 ? pages.shift() : pages[0]);
      if (reply instanceof Error) throw reply;
      return reply;
    },
    async *watchBatches(options) {
      api.watches.push(options);
      api.open++;
      try {
        if (api.watchReply === "end") return;
        if (api.watchReply) throw api.watchReply;
        for await (const [sent] of on(emitter, "send", { signal: options.signal })) {
          if (sent === "end") return;
          if (sent instanceof Error) throw sent;
          yield Object.entries(sent).flatMap(([type, objects]) => [objects].flat().map((object) => ({ type, object })));
        }
      } finally {
        api.open--;
      }
    },
    async send(sent) {
      if (api.open === 0) await until(() => api.open > 0);
      emitter.emit("send", sent);
      await settle();
    },
  };
  return api;
}

const stoppers = [];
test.after.each(() => Promise.all(stoppers.splice(0).map((stop) => stop())));

/** Starts `task` with a signal that aborts at the end of the test, and gives the means to end it sooner. */
function background(task) {
  const stopper = new AbortController();
  const done = task(stopper.signal);
  const stop = () => (stopper.abort(), done);
  stoppers.push(stop);
  return stop;
}

function follow(api, options) {
  const seen = [];
  const stop = background(async (signal) => {
    for await (const event of watcher(api, { ...QUICK, ...options, signal })) seen.push(describe(event));
  });
  return { seen, stop };
}

async function control(controller, reconcile = () => {}) {
  const runs = [];
  const record = (object, context) => (runs.push(label(object)), reconcile(object, context));
  const stop = background((signal) => controller.run(record, { signal }));
  await settle();
  return { runs, stop };
}

test("a watcher pages, and resumes from the last event or bookmark", async () => {
  const api = fakeApi(page([thing("x")], "5", "next"), new ConnectionError("cut"), page([thing("y")], "5"));
  const errors = [];
  const { seen } = follow(api, { labelSelector: "k=v", onError: ({ message }) => errors.push(message) });
  await api.send({ ADDED: thing("z", 6), DELETED: thing("x", 7) });
  await api.send(new ConnectionError("silent"));
  await api.send({ BOOKMARK: { metadata: { resourceVersion: "9" } } });
  await api.send("end");
  assert.equal(seen, ["init", "initApply x@1", "initApply y@1", "initDone", "apply z@6", "delete x@7"]);
  assert.equal(
    api.lists.map((list) => list.continue),
    [undefined, "next", "next"],
  );
  assert.equal(
    api.watches.map((watch) => `${watch.labelSelector} ${watch.resourceVersion}`),
    ["k=v 5", "k=v 7", "k=v 9"],
  );
  assert.equal(errors, ["cut", "silent"]);
});

for (const [cause, sent] of Object.entries({
  "a 410": apiError(410),
  "a server that is behind": apiError(504, "Timeout: Too large resource version: 9, current: 3"),
  "an event without a version": { ADDED: { metadata: { name: "z" } } },
}))
  test(`a watcher lists again after ${cause}`, async () => {
    const api = fakeApi(page([]), page([thing("x")], "2", "stale"), apiError(410), page([thing("y")], "3"));
    const { seen } = follow(api);
    await api.send(sent);
    await until(() => api.watches.length === 2);
    assert.equal(seen, ["init", "initDone", "init", "initApply x@1", "init", "initApply y@1", "initDone"]);
  });

for (const reply of [apiError(410), "end"])
  test(`the pause grows while lists work and watches give ${reply.code ?? reply}`, async () => {
    const api = Object.assign(fakeApi(page([])), { watchReply: reply });
    const started = performance.now();
    follow(api, { backoff: { initialMs: 2, maxMs: HOUR } });
    await sleep(100);
    // A slower machine only makes fewer attempts.
    assert.ok(api.watches.length <= Math.log2(performance.now() - started) + 3, `${api.watches.length} attempts`);
  });

test("a refusal ends a watcher at the start, and later only a malformed request does", async () => {
  for (const error of [apiError(401), apiError(403), apiError(404), new TypeError("bug")])
    assert.is(await rejectionOf(reflector(fakeApi(error), QUICK).ready()), error);
  const api = fakeApi(apiError(503), page([]));
  const ended = rejectionOf(reflector(api, QUICK).done);
  for (const code of [401, 403, 404, 400]) await api.send(apiError(code));
  assert.is((await ended).code, 400);
});

test("leaving the loop, or an abort during a pause, leaves no watch, timer or listener", async () => {
  const timers = countTimers();
  const api = fakeApi(page([]));
  const left = (async () => {
    for await (const { type } of watcher(api)) if (type === "apply") break;
  })();
  await api.send({ ADDED: thing("x") });
  await left;
  assert.is(api.open, 0);

  const { signal } = new AbortController();
  const store = reflector(fakeApi(apiError(500)), { ...QUICK, backoff: { initialMs: HOUR }, signal });
  await settle();
  await store.stop();
  assert.is((await rejectionOf(store.ready())).name, "AbortError");
  assert.is(getEventListeners(signal, "abort").length, 0);
  assert.ok(countTimers() <= timers);
});

test("a store swaps at once, and then reports what a relist changed", async () => {
  const lastPage = gate();
  const before = ["same", "changed", "gone", "remade"].map((name) => thing(name));
  const api = fakeApi(page(before), page([thing("same"), thing("changed", 2)], "3", "next"), lastPage);
  const changes = [];
  const store = reflector(api, {
    ...QUICK,
    onChange: (change) => changes.push(`${describe(change)} of ${store.size}`),
  });
  stoppers.push(store.stop);
  await store.ready();
  changes.length = 0;
  await api.send(apiError(410));
  await until(() => api.lists.length === 3);
  assert.equal(store.list(), before);
  lastPage.open(page([thing("remade", 3, { uid: "new" })], "3"));
  await settle();
  assert.equal(changes, ["delete gone@1 of 3", "delete remade@1 of 3", "apply changed@2 of 3", "apply remade@3 of 3"]);
  assert.is(store.get("same", "a"), before[0]);
});

test("a store trims, and keeps namespaces apart", async () => {
  const api = fakeApi(page([thing("x"), thing("x", 2, { namespace: "b" })]));
  const store = reflector(api, { trim: ({ metadata }) => ({ metadata }) });
  stoppers.push(store.stop);
  await api.send({ ADDED: thing("y", 3), DELETED: thing("x", 4) });
  assert.equal(store.list("a"), [{ metadata: thing("y", 3).metadata }]);
  assert.equal([store.get("x", "a"), store.get("x"), label(store.get("x", "b"))], [undefined, undefined, "x@2"]);
  assert.match((await rejectionOf(reflector(api, { trim() {} }).ready())).message, "trim");
});

test("an object runs once at a time, and triggers during a run merge into one more", async () => {
  const api = fakeApi(page([thing("x")]));
  const held = gate();
  const { runs } = await control(new Controller(api), () => held);
  for (const version of [2, 3, 4]) await api.send({ MODIFIED: thing("x", version) });
  assert.equal(runs, ["x@1"]);
  held.open();
  await settle();
  assert.equal(runs, ["x@1", "x@4"]);
});

test("objects wait their turn in order, and one that is deleted meanwhile does not run", async () => {
  const api = fakeApi(page([..."vwxyz"].map((name) => thing(name))));
  const held = gate();
  const { runs } = await control(new Controller(api, { concurrency: 2 }), () => held);
  await api.send({ DELETED: thing("y", 2), MODIFIED: thing("x", 3) });
  assert.equal(runs, ["v@1", "w@1"]);
  held.open();
  await settle();
  assert.equal(runs, ["v@1", "w@1", "x@3", "z@1"]);
  assert.throws(() => new Controller(api, { concurrency: 0 }), /1 or more/);
});

test("a requeue runs again, a change comes before it, and shutdown drops it", async () => {
  const timers = countTimers();
  const api = fakeApi(page([thing("x")]));
  const delays = [1, Infinity, HOUR];
  const { runs, stop } = await control(new Controller(api), () => ({ requeueAfterMs: delays.shift() }));
  await until(() => runs.length === 2);
  await api.send({ MODIFIED: thing("x", 2) });
  await stop();
  assert.equal(runs, ["x@1", "x@1", "x@2"]);
  assert.ok(countTimers() <= timers);
});

test("a failing object backs off alone, unless onError says when to retry", async () => {
  const api = fakeApi(page([thing("slow"), thing("soon"), thing("fine")]));
  let retries = 2;
  const onError = (_, { metadata }) => (metadata.name === "soon" && retries-- > 0 ? { requeueAfterMs: 0 } : undefined);
  const { runs } = await control(new Controller(api, { backoff: { initialMs: HOUR }, onError }), ({ metadata }) => {
    if (metadata.name !== "fine") throw new Error("no");
  });
  assert.equal(runs, ["slow@1", "soon@1", "fine@1", "soon@1", "soon@1"]);
});

test("a failure is printed and retried", async () => {
  const { error } = console;
  const printed = [];
  console.error = (...words) => printed.push(words.join(" "));
  stoppers.push(() => (console.error = error));
  const controller = new Controller(fakeApi(page([thing("x")])), { backoff: QUICK.backoff });
  const { runs } = await control(controller, () => (printed.length < 2 ? Promise.reject(new Error("no")) : undefined));
  await until(() => runs.length === 3);
  assert.equal(printed, Array(2).fill("Reconciling Thing a/x failed: Error: no"));
});

test("a debounce does not starve a busy object", async () => {
  const controller = new Controller(fakeApi(page([thing("x")])), { debounceMs: 30 });
  const { runs } = await control(controller);
  let triggers = 0;
  for (; runs.length < 2 && triggers < 1000; triggers++, await sleep(2)) controller.triggerAll();
  assert.ok(runs.length >= 2, `no run in ${triggers} triggers`);
});

test("hasChanged filters updates, but never those that a finalizer needs", async () => {
  const api = fakeApi(page([thing("x")]));
  const { runs } = await control(new Controller(api, { hasChanged: () => false }));
  await api.send({ MODIFIED: thing("x", 2) });
  await api.send({ MODIFIED: thing("x", 3, { finalizers: ["f"] }) });
  await api.send({ MODIFIED: thing("x", 4, { finalizers: ["f"], deletionTimestamp: "now" }) });
  assert.equal(runs, ["x@1", "x@3", "x@4"]);
});

test("a child triggers its old and new owners, even by vanishing, while another watch is down", async () => {
  const child = (version, owner) => thing("child", version, { ownerReferences: [owner] });
  const [x, y] = [thing("x"), thing("y")];
  const children = fakeApi(page([child(1, { ...ownerReference(x), apiVersion: "other.com/v1" })]), page([]));
  const controller = new Controller(fakeApi(page([x, y])))
    .owns(children, QUICK)
    .watches(fakeApi(apiError(500)), () => [], { ...QUICK, backoff: { initialMs: HOUR } });
  const { runs } = await control(controller);
  runs.length = 0;
  await children.send({ MODIFIED: child(2, { ...ownerReference(y), apiVersion: "example.com/v2" }) });
  assert.equal(runs.splice(0), ["y@1"]);
  await children.send({ MODIFIED: child(3, ownerReference(x)) });
  assert.equal(runs.splice(0), ["y@1", "x@1"]);
  await children.send(apiError(410));
  await until(() => runs.length > 0);
  assert.equal(runs, ["x@1"]);
  assert.ok(children.lists[0].metadataOnly);
});

test("watches reaches an object of its own namespace, or of none", async () => {
  for (const namespace of ["b", undefined]) {
    const others = fakeApi(page([]));
    const api = fakeApi(page([thing("x", 1, { namespace: namespace && "a" }), thing("x", 2, { namespace })]));
    const { runs } = await control(new Controller(api).watches(others, () => [{ name: "x" }, { name: "absent" }]));
    runs.length = 0;
    await others.send({ ADDED: thing("config", 2, { namespace: "b" }) });
    assert.equal(runs, ["x@2"]);
  }
});

test("shutdown drops queued work and waits for running work", async () => {
  const api = fakeApi(page([thing("x"), thing("y")]));
  const held = gate();
  const order = [];
  const { runs, stop } = await control(new Controller(api, { concurrency: 1 }), async (_, { signal }) => {
    await held;
    order.push(`finished, aborted: ${signal.aborted}`);
  });
  const stopped = stop().then(() => order.push("stopped"));
  await settle();
  held.open();
  await stopped;
  assert.equal([order, runs, api.open], [["finished, aborted: true", "stopped"], ["x@1"], 0]);
});

test("a watch that cannot work, or an onError that throws, ends the controller", async () => {
  const api = fakeApi(page([thing("x")]));
  assert.is((await rejectionOf(new Controller(api).owns(fakeApi(apiError(403))).run(() => {}))).code, 403);
  const strict = new Controller(api, { onError: (error) => Promise.reject(error) });
  assert.is((await rejectionOf(strict.run(() => Promise.reject(new Error("no"))))).message, "no");
  assert.is(api.open, 0);
});

test("a finalizer is added before apply, and removed only after cleanup has finished", async () => {
  async function step(metadata, cleanup = () => {}, patchError = undefined) {
    const api = Object.assign(fakeApi(), { patchError });
    const calls = [];
    const handlers = { apply: () => void calls.push("apply"), cleanup: () => (calls.push("cleanup"), cleanup()) };
    await finalizer(api, "f", thing("x", 1, metadata), handlers).catch(() => calls.push("threw"));
    return [...calls, ...api.patches.flat().map(({ op, path, value }) => `${op} ${path.slice(10)} ${value}`)];
  }
  const deleting = { finalizers: ["other", "f"], deletionTimestamp: "now" };
  assert.equal(await step({}), ["test uid uid-x", "test finalizers null", "add finalizers f"]);
  assert.equal(await step({ finalizers: ["f"] }), ["apply"]);
  assert.equal(await step(deleting), [
    "cleanup",
    "test uid uid-x",
    "test finalizers/1 f",
    "remove finalizers/1 undefined",
  ]);
  assert.equal(await step(deleting, () => ({ requeueAfterMs: 5 })), ["cleanup"]);
  assert.equal(await step(deleting, () => Promise.reject(new Error("no"))), ["cleanup", "threw"]);
  assert.equal(await step(deleting, undefined, apiError(404)), ["cleanup"]);
  assert.equal(await step(deleting, undefined, apiError(422)), ["cleanup", "threw"]);
  assert.equal(await step({ ...deleting, finalizers: ["other"] }), []);
});

test("awaitCondition outlives a 410, and sees a deletion that it missed", async () => {
  const api = fakeApi(page([thing("x")]), page([]));
  const gone = awaitCondition(api, "x", isDeleted("uid-x"), QUICK);
  await api.send(apiError(410));
  assert.is(await gone, undefined);
  assert.equal(
    api.lists.map(({ fieldSelector }) => fieldSelector),
    Array(2).fill("metadata.name=x"),
  );
});

test("awaitCondition skips a stale condition, times out, and aborts", async () => {
  const status = (observedGeneration) => ({ conditions: [{ type: "Ready", status: "True", observedGeneration }] });
  const api = fakeApi(page([{ ...thing("x", 1, { generation: 2 }), status: status(1) }]));
  const ready = awaitCondition(api, "x", hasCondition("Ready"), { timeoutMs: HOUR });
  await api.send({ MODIFIED: { ...thing("x", 2, { generation: 2 }), status: status(2) } });
  assert.is(label(await ready), "x@2");
  assert.is((await rejectionOf(awaitCondition(api, "x", isDeleted(), { timeoutMs: 1 }))).name, "TimeoutError");
  assert.is(await rejectionOf(awaitCondition(api, "x", isDeleted(), { signal: AbortSignal.abort("why") })), "why");
  assert.is(api.open, 0);
});

test.run();
