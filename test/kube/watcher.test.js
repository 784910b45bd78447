// How a watcher lists, and when it lists again. test/kube/cluster/recovery.test.js has a real server do the same.
import { setTimeout as sleep } from "node:timers/promises";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, ApiError, ConnectionError, reflector, watcher } from "schemafor/kube/client";
import { until } from "../helpers/cli.js";
import { reply, withServer } from "./loopback.js";

const test = suite("kube/watcher");
const Pod = resource({ apiVersion: "v1", kind: "Pod", plural: "pods" });
const QUICK = { backoff: { initialMs: 1, maxMs: 1 }, onError() {} };
const pod = (name, resourceVersion = "1", spec = {}) => ({ metadata: { name, uid: name, resourceVersion }, spec });
const page = (items, resourceVersion = "5", token) => ({ metadata: { resourceVersion, continue: token }, items });
const added = (name, version) => ({ type: "ADDED", object: pod(name, version) });
const bookmark = (annotations) => ({ type: "BOOKMARK", object: { metadata: { resourceVersion: "5", annotations } } });
const END = bookmark({ "k8s.io/initial-events-end": "true" });
const lines = (...events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");

/** What a watcher reports before the object named `last`. */
async function reported(api, options, onEvent) {
  const seen = [];
  for await (const { type, object } of watcher(api, { ...QUICK, ...options })) {
    if (object?.metadata.name === "last") break;
    seen.push(object ? `${type} ${object.metadata.name}` : type);
    await onEvent?.(type);
  }
  return seen.join(", ");
}

/** Lists give `pages` in turn. Each watch plays a script of events, pauses and errors, and the one after those gives `last`. */
function scripted(pages, ...scripts) {
  return {
    resource: Pod,
    listPage: async () => pages.shift(),
    async *watchBatches() {
      for (const step of scripts.shift() ?? [1, added("last")]) {
        if (step instanceof Error) throw step;
        if (typeof step === "number") await sleep(step);
        else yield [step];
      }
    },
  };
}

test("a page that comes twice is reported once", async () => {
  const api = scripted([page([pod("a")], "5", "x"), page([pod("a"), pod("b")], "5", "y"), page([pod("b"), pod("c")])]);
  assert.is(await reported(api), "init, initApply a, initApply b, initApply c, initDone");
});

const cut = new ConnectionError("cut", "ECONNRESET");
const silence = new ConnectionError("silent", "ETIMEDOUT");
const RELISTED = "init, initDone, init, initDone";
const [FIRST, BEHIND] = [page([]), page([], "4")];

for (const [name, { pages = [FIRST, FIRST], scripts, options, expected }] of Object.entries({
  "lists again after a refused connection": {
    scripts: [[cut], [new ConnectionError("", "ECONNREFUSED")]],
    expected: RELISTED,
  },
  "lists again after a load balancer had no server": {
    scripts: [[60, new ApiError({ code: 503 })]],
    expected: RELISTED,
  },
  "lists again after a connection died in silence": { scripts: [[60, silence]], expected: RELISTED },
  "lists again if the server is behind after a cut": {
    pages: [FIRST, BEHIND, BEHIND],
    scripts: [[60, cut]],
    options: { idleTimeoutMs: 60 },
    expected: RELISTED,
  },
  "resumes after its own short idle timeout": {
    scripts: [[60, silence]],
    options: { idleTimeoutMs: 60 },
    expected: "init, initDone",
  },
  "resumes after it was throttled": { scripts: [[60, new ApiError({ code: 429 })]], expected: "init, initDone" },
  "resumes if told to": { scripts: [[60, silence]], options: { resumeWithinMs: Infinity }, expected: "init, initDone" },
}))
  test(`a watcher ${name}`, async () => {
    assert.is(await reported(scripted([...pages], ...scripts), { resumeWithinMs: 40, ...options }), expected);
  });

test("a watcher lists again if the connection broke while its consumer was busy", async () => {
  const api = scripted([FIRST, FIRST], [added("a"), added("b"), cut]);
  let pauses = 1;
  const seen = await reported(api, { resumeWithinMs: 40 }, (type) => type === "apply" && pauses-- > 0 && sleep(60));
  assert.is(seen, "init, initDone, apply a, apply b, init, initDone");
});

test("a store takes other contents under a version that it knows", async () => {
  const pages = ["lost", "restored"].map((value) => page([pod("same"), pod("other", "1", { value })]));
  const changes = [];
  const onChange = ({ object }) => changes.push(object.spec.value ?? object.metadata.name);
  const store = reflector(scripted(pages, [new ApiError({ code: 410 })]), { ...QUICK, onChange });
  await until(() => store.get("last"));
  await store.stop();
  assert.equal(changes.slice(0, 4), ["same", "lost", "restored", "last"]);
});

/** `answers` reply to the requests for a streamed list, in turn. Gives what was reported, and asked. */
async function streamed(answers, options) {
  let result;
  await withServer(
    ({ url }, response) => {
      if (url.includes("sendInitialEvents=true&resourceVersionMatch=NotOlderThan")) answers.shift()(response);
      else if (url.includes("watch")) response.write(lines(added("last")));
      else reply(response, page([pod("paged")]));
    },
    async ({ connect, requests }) => {
      const seen = await reported(Api.namespaced(await connect(), Pod), { streamingList: true, ...options });
      const asked = requests.map(({ url }) => /sendInitialEvents|limit|resourceVersion=\d+/.exec(url)[0]);
      result = [seen, asked.join(", ")];
    },
  );
  return result;
}

test("a streamed list goes on as a watch, which resumes without a list", async () => {
  const answer = (response) => response.end(lines(added("a", "3"), bookmark(), added("b", "2"), END, added("c", "6")));
  assert.equal(await streamed([answer]), [
    "init, initApply a, initApply b, initDone, apply c",
    "sendInitialEvents, resourceVersion=6",
  ]);
});

test("a streamed list that is cut starts over", async () => {
  const half = (response) => response.end(`${lines(added("a"))}{`);
  assert.equal(await streamed([half, (response) => response.end(lines(added("b"), END))]), [
    "init, initApply a, init, initApply b, initDone",
    "sendInitialEvents, sendInitialEvents, resourceVersion=5",
  ]);
});

for (const [how, [answer, before = ""]] of Object.entries({
  refuses: [(response) => reply(response, { kind: "Status" }, 422)],
  "sends an error": [(response) => response.end(lines({ type: "ERROR", object: { code: 500 } }))],
  "ends the watch": [(response) => response.end(lines(added("a"))), "init, initApply a, "],
  "sends a change": [(response) => response.write(lines({ type: "MODIFIED", object: pod("a") }))],
  "falls silent": [(response) => response.write(lines(added("a"))), "init, initApply a, "],
}))
  test(`pages take over from a streamed list if the server ${how}`, async () => {
    assert.equal(await streamed([answer], { idleTimeoutMs: 1000, onError: assert.unreachable }), [
      `${before}init, initApply paged, initDone`,
      "sendInitialEvents, limit, resourceVersion=5",
    ]);
  });

test.run();
