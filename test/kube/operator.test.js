import { readdirSync } from "node:fs";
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

/**
 * Runs an operator against a server that streams `objects`, by their plurals. `send` puts an event into a watch.
 * `answers` may take a request first.
 */
function withOperator(objects, declare, use, { answers, ...options } = {}) {
  const [watches, log] = [{}, []];
  function handle(request, response) {
    if (answers?.(request, response)) return;
    const { url } = request;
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
      ...options,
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

test("a lost Lease aborts the finalizer's patches and the Events in flight, and the operator stands by", async () => {
  let [lease, held] = [undefined, 0];
  function answers({ url, line, body }, response) {
    if (!url.includes("/leases")) return !line.startsWith("GET") && ++held;
    if (held === 4) lease.spec = { ...lease.spec, holderIdentity: "another", leaseDurationSeconds: 3600 };
    if (held === 4 && body) reply(response, { kind: "Status", reason: "Conflict" }, 409);
    else if (body) reply(response, (lease = { ...body, metadata: { ...body.metadata, resourceVersion: "1" } }));
    else reply(response, lease ?? { kind: "Status", reason: "NotFound" }, lease ? 200 : 404);
    return true;
  }
  const widgets = [
    object("new", 1),
    object("going", 1, {}, { finalizers: ["f"], deletionTimestamp: "now" }),
    ...["first", "repeat"].map((name) => object(name, 1, { apiVersion: "v1", kind: "Widget" }, { finalizers: ["f"] })),
  ];
  const declare = (operator) => {
    const events = operator.events();
    operator
      .controller(Widget)
      .finalizer("f", () => {})
      .reconcile((widget, { signal }) => {
        const event = { reason: "Seen", action: "See" };
        if (widget.metadata.name === "repeat") events.publish(widget, event).catch(() => {});
        return events.publish(widget, event, { signal });
      });
  };
  const use = async ({ log, running }) => {
    const standsBy = () => log.some(({ message }) => message.includes("stands by"));
    await Promise.race([running, until(standsBy)]);
    assert.equal([held, log.filter(({ error }) => error)], [4, []]);
  };
  await withOperator({ widgets }, declare, use, { answers, leaderElection: { retryPeriodMs: 10 } });
});

test("a callback that throws for an object is logged, and the operator goes on", async () => {
  const seen = [];
  const odd = (result) => (one) => (one.isOdd ? assert.unreachable("odd") : result(one));
  let widgets, nodes;
  const declare = (operator) => {
    widgets = operator.cache(Widget, { trim: odd((one) => one), indexes: { all: odd(() => "all") } });
    nodes = operator.cache(Node, { guard: { tryDecode: odd(() => ({})) } });
    operator
      .controller(Widget, { hasChanged: odd(() => false) })
      .watches(Secret, function* (secret) {
        yield odd(() => ({ name: "w" }))(secret);
      })
      .reconcile(({ metadata }) => void seen.push(metadata.resourceVersion));
  };
  const objects = { widgets: [object("w", 1)], secrets: [], nodes: [object("n", 1, { isOdd: true })] };
  await withOperator(objects, declare, async ({ send, log }) => {
    await until(() => seen.length === 1);
    await send("widgets", "MODIFIED", object("w", 2, { isOdd: true }));
    await until(() => seen.length === 2);
    await send("secrets", "ADDED", object("s", 3, { isOdd: true }));
    await send("secrets", "ADDED", object("t", 4));
    await until(() => seen.length === 3);
    assert.equal([seen, widgets.byIndex("all", "all"), nodes.size], [["1", "2", "2"], [], 0]);
    assert.equal(
      log.filter(({ callback }) => callback).map(({ callback, name }) => `${callback} ${name}`),
      ["guard n", "trim w", "indexes.all w", "hasChanged w", "watches(Secret) s"],
    );
  });
});

test("Events may go to default only if a kind has no namespace", () => {
  function namespacesWithEvents(kind, watchNamespace) {
    const operator = new Operator({ name: "test", watchNamespace });
    operator.events();
    operator.controller(kind).reconcile(() => {});
    return operator
      .manifests({ image: "i" })
      .filter(({ rules }) => rules?.some(({ resources }) => resources.includes("events")))
      .map(({ metadata }) => metadata.namespace ?? "*");
  }
  assert.equal(namespacesWithEvents(Node, "a"), ["a", "default"]);
  assert.equal(namespacesWithEvents(Node, "default"), ["default"]);
  assert.equal(namespacesWithEvents(Widget, "a"), ["a"]);
  assert.equal(namespacesWithEvents(Node), ["*"]);
});

test("a webhook never skips the one namespace that it watches", () => {
  const selectorOf = (kind, watchNamespace, namespace, options) =>
    new Operator({ name: "test", watchNamespace })
      .validate([kind], () => ({ allowed: true }), options)
      .manifests({ image: "i", namespace })
      .at(-1)
      .webhooks[0].namespaceSelector.matchExpressions.map(({ operator, values }) => `${operator} ${values}`);
  assert.equal(selectorOf(Secret, "shop", "home"), ["In shop", "NotIn kube-system,home"]);
  assert.equal(selectorOf(Secret, "shop", "shop", { failurePolicy: "Ignore" }), ["In shop"]);
  assert.equal(selectorOf(Node, "shop", "shop"), ["In shop"]);
  assert.throws(() => selectorOf(Secret, "shop", "shop"), /Install the operator in another namespace, or/);
  assert.throws(() => selectorOf(Secret, "kube-system", "home"), /Watch another namespace, or/);
});

test("a namespace may begin with a digit, but the name of an operator, and so of its Service, may not", () => {
  const operator = new Operator({ name: "test", watchNamespace: "3scale" });
  assert.is(operator.manifests({ image: "i", namespace: "3scale" })[0].metadata.namespace, "3scale");
  assert.throws(() => operator.manifests({ image: "i", namespace: "-a" }), /cannot be "-a"/);
  assert.throws(() => new Operator({ name: "3scale" }), /begin with a letter/);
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

test("schemafor manifests removes its own stale files from a folder, and touches no others", () => {
  const source = (name, more = "") => ({
    "src/main.ts": `import { Operator } from "schemafor/kube/operator";
      export const operator = new Operator({ name: "${name}" });${more}`,
  });
  const project = linkedProject("typescript7", {
    "tsconfig.json": quickConfig(),
    ...source("test", "operator.events();"),
  });
  const command = ["schemafor", "manifests", "src/main.ts", "--image", "a", "--namespace", "n", "--out", "out"];
  project.run(...command);
  const role = project.read("out/1-clusterrole-test.yaml");
  project.write({
    ...source("test"),
    "out/copy.yaml": role,
    "out/1-clusterrole-other.yaml": role.replaceAll("test", "other"),
    "out/2-deployment-mine.yaml": "mine",
  });
  const checked = project.attempt(...command, "--check");
  assert.is(checked.status, 1);
  assert.match(checked.text, "1-clusterrole-test.yaml is no longer generated");
  assert.match(checked.text, "generated for other");
  assert.is(project.read("out/1-clusterrole-test.yaml"), role);
  project.run(...command);
  assert.match(
    project.write(source("mine")).attempt(...command).text,
    "2-deployment-mine.yaml was not generated for mine",
  );
  assert.equal(readdirSync(`${project.folder}/out`).sort(), [
    "1-clusterrole-other.yaml",
    "1-serviceaccount-test.yaml",
    "2-deployment-mine.yaml",
    "2-deployment-test.yaml",
    "copy.yaml",
  ]);
});

test.run();
