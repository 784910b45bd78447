import { resource } from "schemafor/kube";
import { Operator } from "schemafor/kube/operator";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseAllDocuments } from "yaml";
import { linkedProject, quickConfig, until } from "../helpers/cli.js";
import { failureOf, kubeconfigFor, reply, withServer } from "./loopback.js";

const Widget = resource({ apiVersion: "example.com/v1", kind: "Widget", plural: "widgets" });
const Secret = resource({ apiVersion: "v1", kind: "Secret", plural: "secrets" });
const Node = resource({ apiVersion: "v1", kind: "Node", plural: "nodes", scope: "Cluster" });
const object = (name, version, more, metadata) => ({
  metadata: { name, namespace: "a", uid: name, resourceVersion: `${version}`, ...metadata },
  ...more,
});

/** Runs an operator against a server that streams `objects`, by their plurals. `send` puts an event into a watch. */
function withOperator(objects, declare, use) {
  const [watches, log] = [{}, []];
  function handle({ url }, response) {
    const plural = /(\w+)(?:\?|$)/.exec(url)[1];
    if (!objects[plural])
      return reply(response, { kind: "Status", reason: "Forbidden", message: `${plural} is forbidden` }, 403);
    assert.match(url, "sendInitialEvents=true");
    Promise.resolve(objects[plural]).then((items) => {
      const metadata = { resourceVersion: "1", annotations: { "k8s.io/initial-events-end": "true" } };
      const events = [
        ...items.map((one) => ({ type: "ADDED", object: one })),
        { type: "BOOKMARK", object: { metadata } },
      ];
      (watches[plural] = response).writeHead(200).write(events.map((event) => `${JSON.stringify(event)}\n`).join(""));
    });
  }
  return withServer(handle, async ({ url, requests }) => {
    const note = (message, fields) => log.push({ message, ...fields });
    const operator = new Operator({
      name: "test",
      kubeconfig: kubeconfigFor(url),
      leaderElection: false,
      port: 0,
      logger: { info: note, warn: note, error: note },
      moreMetrics: () => "mine 1\n",
    });
    declare(operator);
    const shutdown = new AbortController();
    const running = operator.run(shutdown);
    running.catch(() => {});
    const get = async (path) => {
      await until(() => log[0]?.port);
      const response = await fetch(`http://127.0.0.1:${log[0].port}${path}`);
      return `${response.status} ${await response.text()}`;
    };
    const send = async (plural, type, one) => (
      await until(() => watches[plural]),
      watches[plural].write(`${JSON.stringify({ type, object: one })}\n`)
    );
    try {
      await use({ operator, running, shutdown, requests, log, get, send });
    } finally {
      shutdown.abort();
      await running.catch(() => {});
    }
  });
}

test("two controllers share one watch and one copy, and an index follows changes", async () => {
  const seen = { one: [], two: [] };
  let widgets;
  const declare = (operator) => {
    widgets = operator.cache(Widget, { indexes: { secret: ({ secret }) => secret } });
    operator.controller(Widget, { name: "one" }).reconcile((widget) => void seen.one.push(widget));
    operator
      .controller(Widget, { name: "two" })
      .watches(Secret, ({ metadata }) =>
        widgets.byIndex("secret", metadata.name, metadata.namespace).map((one) => one.metadata),
      )
      .reconcile((widget) => void seen.two.push(widget));
    assert.throws(() => widgets.list(), /not listed yet/);
  };
  await withOperator(
    { widgets: [object("w", 1, { secret: "s" })], secrets: [object("s", 1)] },
    declare,
    async ({ requests, send }) => {
      await until(() => seen.one.length === 1 && seen.two.length === 1);
      assert.is(seen.one[0], seen.two[0]);
      await send("secrets", "MODIFIED", object("s", 2));
      await until(() => seen.two.length === 2);
      await send("widgets", "MODIFIED", object("w", 3, { secret: ["t", "u"] }));
      await until(() => seen.one.length === 2);
      assert.equal(
        ["s", "t", "u"].map((name) => widgets.byIndex("secret", name).length),
        [0, 1, 1],
      );
      assert.equal(widgets.byIndex("secret", "t", "elsewhere"), []);
      await send("widgets", "DELETED", object("w", 4));
      await until(() => widgets.size === 0);
      assert.equal(widgets.byIndex("secret", "t"), []);
      assert.throws(() => widgets.byIndex("other", "t"), /no index "other"/);
      assert.is(requests.filter(({ url }) => url.includes("/widgets")).length, 1);
    },
  );
});

test("nothing is reconciled, and it is not ready, until every kind is listed", async () => {
  let list;
  const seen = [];
  const owned = object("s", 1, {}, { ownerReferences: [{ apiVersion: "example.com/v1", kind: "Widget", name: "w" }] });
  const objects = { widgets: [object("w", 1)], secrets: new Promise((resolve) => (list = resolve)) };
  const declare = (operator) =>
    operator
      .controller(Widget)
      .owns(Secret)
      .reconcile(({ metadata }) => void seen.push(metadata.name));
  await withOperator(objects, declare, async ({ get, send, requests }) => {
    await until(async () => (await get("/readyz")) === "503 listing secrets\n");
    assert.equal([seen, await get("/healthz")], [[], "200 ok\n"]);
    list([owned]);
    await until(() => seen.length === 1);
    assert.is(await get("/readyz"), "200 ok\n");
    await send("secrets", "DELETED", owned);
    await until(() => seen.length === 2);
    assert.match(requests.find(({ url }) => url.includes("/secrets")).headers.accept, "PartialObjectMetadata");
  });
});

test("a failure is logged and counted, and a stop waits for the reconcile in progress", async () => {
  let [runs, finish] = [0];
  const reconcile = () =>
    ++runs === 1 ? Promise.reject(new Error("once")) : new Promise((resolve) => (finish = resolve));
  const declare = (operator) =>
    operator.controller(Widget, { name: 'a"b', backoff: { initialMs: 1 } }).reconcile(reconcile);
  await withOperator({ widgets: [object("w", 1)] }, declare, async ({ get, log, shutdown, running }) => {
    await until(() => finish);
    const { error, ...entry } = log.find((one) => one.error);
    assert.equal([error.message, entry.controller, entry.namespace, entry.name], ["once", 'a"b', "a", "w"]);
    const metrics = await get("/metrics");
    for (const line of [
      'reconcile_total{controller="a\\"b",result="error"} 1',
      'active_workers{controller="a\\"b"} 1',
      "\nmine 1\n",
    ])
      assert.match(metrics, line);
    shutdown.abort();
    assert.is(await get("/readyz"), "503 stopping\n");
    finish();
    await running;
    assert.is(log.at(-1).message, "Stopped");
  });
});

test("a kind that it may not list ends the run with that error", async () => {
  const declare = (operator) =>
    operator
      .controller(Widget)
      .owns(Secret)
      .reconcile(() => {});
  await withOperator({ widgets: [] }, declare, async ({ running, operator }) => {
    assert.match((await failureOf(running)).message, "secrets is forbidden");
    assert.throws(() => operator.cache(Node), /before `run`/);
  });
});

test("the rules are those of the declarations, each where it is needed", () => {
  const operator = new Operator({ name: "test", watchNamespace: "a" });
  operator
    .controller(Widget)
    .owns(Secret)
    .reconcile(() => {});
  operator
    .uses(Secret, ["get"], { names: ["key"], namespace: "vault" })
    .uses(Node, ["patch"], { subresource: "status" });
  const roles = operator.manifests({ image: "i", namespace: "home" }).filter(({ rules }) => rules);
  const lines = roles.flatMap(({ metadata, rules }) =>
    rules.map(
      ({ resources, resourceNames = "", verbs }) =>
        `${metadata.namespace ?? "*"} ${resources} ${resourceNames}: ${verbs}`,
    ),
  );
  assert.equal(lines.sort(), [
    "* nodes/status : patch",
    "a secrets : create,list,patch,watch",
    "a widgets : list,watch",
    "home leases : create",
    "home leases test: get,update",
    "vault secrets key: get",
  ]);
});

test("declarations that cannot work are refused", () => {
  const fresh = (options) => new Operator({ name: "test", ...options });
  const version = (name) => ({
    ...Widget,
    apiVersion: `example.com/${name}`,
    crd: { metadata: { name: "widgets.example.com" }, spec: { versions: [{ name }] } },
  });
  const withController = (operator) => (operator.controller(Widget).reconcile(() => {}), operator);
  const faults = [
    [() => fresh({ name: "My Operator" }), /name cannot be "My Operator"/],
    [() => withController(withController(fresh())), /already a controller called widget/],
    [
      () => [fresh()].map((operator) => (operator.controller(Widget), operator.manifests({ image: "i" }))),
      /has no reconciler/,
    ],
    [
      () => [fresh()].map((operator) => (operator.cache(Widget, {}), operator.cache(Widget, {}))),
      /already has options/,
    ],
    [() => fresh().uses(Secret, ["get"], { names: [] }), /would allow all/],
    [() => fresh().uses(Secret, ["create"], { names: ["a"] }), /cannot limit create/],
    [
      () => fresh().uses(version("v1"), ["get"]).uses(version("v2"), ["get"]).manifests({ image: "i" }),
      /operator\.versions/,
    ],
    [() => withController(fresh({ leaderElection: false })).manifests({ image: "i", replicas: 2 }), /several replicas/],
    [() => fresh().client, /no client before it runs/],
  ];
  for (const [attempt, message] of faults) assert.throws(attempt, message);
});

test("schemafor manifests reads an operator without running it", () => {
  const head =
    'import { Operator } from "schemafor/kube/operator";\nconst operator = new Operator({ name: "test", kubeconfig: "none" });\n';
  const project = linkedProject("typescript7", {
    "tsconfig.json": quickConfig(),
    "src/runs.ts": `${head}await operator.run();\nthrow new Error("ran");`,
    "src/none.ts": `${head}void operator;`,
  });
  const printed = project.run("schemafor", "manifests", "src/runs.ts", "--image", "a:1", "--replicas", "2");
  const objects = parseAllDocuments(printed).map((document) => document.toJS());
  assert.equal(
    objects.map(({ kind }) => kind),
    ["Namespace", "ServiceAccount", "Deployment"],
  );
  assert.equal([objects[2].spec.replicas, objects[2].metadata.namespace], [2, "test-system"]);
  assert.match(
    project.attempt("schemafor", "manifests", "src/none.ts", "--image", "a").text,
    "neither runs an Operator nor exports one",
  );
  assert.match(project.attempt("schemafor", "manifests", "src/runs.ts").text, "needs an image");
});

test.run();
