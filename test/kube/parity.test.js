// Where the client does as client-go does, and the real server of test/kube/cluster cannot be made to show it.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, Client, discoverAll, reflector, selectorText, watcher, withLeadership } from "schemafor/kube/client";
import { proxyFor } from "../../dist/cjs/kube/client/proxy.js";
import { codecOf } from "../transformer/codec/support.js";
import { linkedProject, ROOT } from "../helpers/cli.js";
import { failureOf, kubeconfigFor, reply, tunnelTo, withEnvironment, withServer } from "./loopback.js";

const test = suite("kube/parity");
const Pod = resource({ apiVersion: "v1", kind: "Pod", plural: "pods" });
const pod = (name, spec = {}) => ({ metadata: { name, uid: name, resourceVersion: "1" }, spec });
const plugin = (code, rest) => ({ exec: { apiVersion: "v1", command: process.execPath, args: ["-e", code], ...rest } });

test("when continue tokens keep expiring, a list and a watcher ask for everything at once", () =>
  withServer(
    ({ url }, response) => {
      if (url.includes("watch")) return response.writeHead(200).flushHeaders();
      if (url.includes("continue")) return reply(response, { kind: "Status", reason: "Expired" }, 410);
      const page = url.includes("limit") ? { continue: "next", items: [pod("gone")] } : { items: [pod("a"), pod("b")] };
      reply(response, { metadata: { resourceVersion: "1", continue: page.continue }, items: page.items });
    },
    async ({ connect }) => {
      const pods = Api.namespaced(await connect(), Pod);
      const store = reflector(pods, { backoff: { initialMs: 1 } });
      await store.ready();
      await store.stop();
      for (const items of [store.list(), (await pods.list()).items])
        assert.equal(
          items.map(({ metadata }) => metadata.name),
          ["a", "b"],
        );
      assert.is((await failureOf(pods.list({ continue: "mine" }))).code, 410);
    },
  ));

test("discovery takes null for an empty list", () =>
  withServer(
    ({ url }, response) =>
      reply(response, url === "/apis" ? { groups: [{ versions: [{ groupVersion: "a.b/v1" }] }] } : { resources: null }),
    async ({ connect, requests }) => {
      assert.equal([await discoverAll(await connect()), requests.length], [{ resources: [], failures: [] }, 3]);
    },
  ));

test("a 500 is repeated only for a read, and only with Retry-After", () =>
  withServer(
    ({ url }, response) => reply(response, {}, 500, url === "/later" ? { "retry-after": "0" } : {}),
    async ({ connect, requests }) => {
      const client = await connect({ retries: 1 });
      for (const line of ["GET /later", "GET /never", "POST /later"])
        await failureOf(client.request(...line.split(" ")));
      assert.equal(
        requests.map(({ line }) => line),
        ["GET /later", "GET /later", "GET /never", "POST /later"],
      );
    },
  ));

test("metadata falls back to whole objects, which may come gzipped", () =>
  withServer(
    ({ headers, url }, response) => {
      if (!headers.accept.split(",").includes("application/json")) return reply(response, {}, 406);
      const bytes = gzipSync(JSON.stringify({ metadata: { resourceVersion: "1" }, items: [pod("a")] }));
      response.writeHead(200, { "content-encoding": "gzip" }).end(url === "/cut" ? bytes.subarray(0, 30) : bytes);
    },
    async ({ connect, requests }) => {
      const client = await connect();
      const { items } = await Api.namespaced(client, Pod).listMetadata();
      assert.equal(items, [{ apiVersion: "v1", kind: "Pod", metadata: pod("a").metadata }]);
      assert.is(requests[0].headers["accept-encoding"], "gzip");
      assert.is((await failureOf(client.request("GET", "/cut"))).name, "ConnectionError");
    },
  ));

test("a stalled error body ends a watch at its idle timeout, and a log at the call's", () =>
  withServer(
    ({ url }, response) => response.writeHead(500).write(url === "/log" ? "{" : ""),
    async ({ connect }) => {
      const client = await connect({ retries: 0 });
      const calls = [
        Api.namespaced(client, Pod).watch({ idleTimeoutMs: 50 }).next(),
        client.stream("/log", { timeoutMs: 300 }),
      ];
      const failures = await Promise.all(calls.map(failureOf));
      assert.equal(
        failures.map(({ message }) => message.split("silent ")[1]),
        ["for 0.05 s.", "for 0.3 s."],
      );
    },
  ));

test("a plugin's credential is kept until it expires, and the plugin is told of the cluster", () =>
  withServer(
    (_, response) => reply(response, {}),
    async ({ url }) => {
      const { kubeConfigFor } = await import("../../dist/esm/kube/client/client.js");
      for (const [expirationTimestamp, runs] of [
        [undefined, 1],
        ["2000-01-01T00:00:00Z", 2],
      ]) {
        const log = `${linkedProject(undefined, {}).folder}/log`;
        const user = plugin(
          `require("fs").appendFileSync(${JSON.stringify(log)}, process.env.KUBERNETES_EXEC_INFO + "\\n");
          console.log(${JSON.stringify(JSON.stringify({ status: { token: "t", expirationTimestamp } }))})`,
          { provideClusterInfo: true, interactiveMode: "Never" },
        );
        const extensions = [{ name: "client.authentication.k8s.io/exec", extension: { audience: "a" } }];
        const client = await Client.fromKubeconfig(kubeconfigFor(url, user, { extensions }));
        await client.request("GET", "/a");
        // The client itself would ask again only after some seconds.
        await kubeConfigFor(client).applyToHTTPSOptions({});
        const lines = readFileSync(log, "utf8").trim().split("\n");
        assert.is(lines.length, runs);
        assert.equal(JSON.parse(lines[0]).spec, {
          cluster: { server: url, config: { audience: "a" } },
          interactive: false,
        });
      }
    },
  ));

test("a plugin that is missing, silent or stuck gives a clear error", () =>
  withServer(
    (_, response) => reply(response, {}),
    async ({ connect, requests }) => {
      const rows = [
        [
          { exec: { command: "no-such-plugin", installHint: "Get it from your admin." } },
          /ENOENT.*Get it from your admin/,
        ],
        [plugin("console.log('{}')"), /neither a token nor a certificate/],
        [plugin("setInterval(() => {}, 1000)"), /did not end within 0.2 s/, { execTimeoutMs: 200 }],
      ];
      for (const [user, text, options] of rows) {
        const { name, message } = await failureOf((await connect(options, user)).request("GET", "/a"));
        assert.ok(name === "ConfigError" && text.test(message), message);
      }
      assert.equal(requests, []);
    },
  ));

test("a plugin's prompt is shown, and each warning is printed once", () =>
  withServer(
    (_, response) => reply(response, {}, 200, { warning: ['299 - "Old, \\"very\\"."', '110 proxy "Stale"'] }),
    async ({ url, requests }) => {
      const user = plugin(`console.error("Log in."); console.log('{"status":{"token":"t"}}')`);
      const program = `import { Client } from "schemafor/kube/client";
        const client = await Client.fromKubeconfig(${JSON.stringify(kubeconfigFor("http://cluster.invalid", user))});
        for (const path of ["/a", "/b"]) await client.request("GET", path);
        client.close();`;
      const server = tunnelTo(url);
      await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
      const env = { PATH: process.env.PATH, HTTP_PROXY: `127.0.0.1:${server.address().port}` };
      const { stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program], {
        cwd: ROOT,
        env,
      }).finally(() => server.close());
      assert.equal(stderr.trim().split("\n"), [
        "Log in.",
        "Warning: Credentials are sent to http://cluster.invalid unencrypted. Use https, or remove them from the kubeconfig.",
        'Warning: Old, "very".',
      ]);
      assert.is(requests.length, 2);
    },
  ));

test("NO_PROXY is read as Go reads it", async () => {
  const rows = [
    ["", "https://api.test", true],
    ["", "https://localhost:6443", false],
    ["", "https://[::1]", false],
    ["", "http://api.test", false],
    ["*", "https://api.test", false],
    ["a, TEST", "https://api.test", false],
    ["pi.test", "https://api.test", true],
    [".api.test", "https://api.test", true],
    ["*.test", "https://api.test", false],
    ["api.test:443", "https://api.test", false],
    ["api.test:6443", "https://api.test", true],
    ["192.0.2.0/24", "https://192.0.2.7", false],
    ["192.0.2.0/24,192.0.2.0/99", "https://198.51.100.7", true],
    ["2001:db8::/32", "https://[2001:db8::1]", false],
    ["[2001:db8::1]:443", "https://[2001:db8::1]", false],
  ];
  for (const [no_proxy, server, isProxied] of rows) {
    const proxy = await withEnvironment({ https_proxy: "proxy.test:1", no_proxy }, () => proxyFor(new URL(server)));
    assert.is(proxy, isProxied ? "http://proxy.test:1" : undefined, `${no_proxy} ${server}`);
  }
});

test("in a Pod, POD_NAMESPACE is the default namespace", async () => {
  const variables = { KUBECONFIG: `${ROOT}/none`, KUBERNETES_SERVICE_HOST: "127.0.0.1", KUBERNETES_SERVICE_PORT: "1" };
  const client = await withEnvironment({ ...variables, POD_NAMESPACE: "mine" }, () => Client.fromDefault());
  assert.is(client.defaultNamespace, "mine");
});

test("a selector that could select more than it says is refused", () => {
  const matchExpressions = [{ key: "tier", operator: "NotIn", values: ["b", "a"] }];
  assert.is(selectorText({ matchLabels: { app: "web" }, matchExpressions }), "app=web,tier notin (a,b)");
  const faulty = [
    { app: "web" },
    { matchLabels: { app: "a,b" } },
    { matchLabels: { app: undefined } },
    { matchLabels: { "!app": "a" } },
    { matchExpressions: [{ key: "a", operator: "In", values: [] }] },
    { matchExpressions: [{ key: "a", operator: "Exists", values: ["b"] }] },
    { matchExpressions: [{ key: "a", operator: "Gt" }] },
  ];
  for (const selector of faulty)
    assert.throws(() => selectorText(selector), /label selector/, JSON.stringify(selector));
});

test("a guarded object that turns invalid does not seem deleted by a new list", () => {
  let lists = 0;
  return withServer(
    ({ url }, response) => {
      if (!url.includes("watch"))
        return reply(response, { metadata: { resourceVersion: "1" }, items: [pod("a", { n: ++lists })] });
      if (lists === 1) reply(response, { kind: "Status" }, 410);
      else reply(response, { kind: "Status" }, 400);
    },
    async ({ connect }) => {
      const guard = { tryDecode: ({ spec }) => (spec.n === 1 ? {} : { issues: [] }) };
      const store = reflector(Api.namespaced(await connect(), Pod), {
        guard,
        onInvalid() {},
        backoff: { initialMs: 1 },
      });
      await failureOf(store.done);
      assert.equal([lists, store.get("a").spec], [2, { n: 1 }]);
    },
  );
});

test("leader election refuses bad times and a missing permission at once", () =>
  withServer(
    (_, response) => reply(response, { kind: "Status", reason: "Forbidden" }, 403),
    async ({ connect }) => {
      const client = await connect();
      const elect = (options) => failureOf(withLeadership(client, { name: "a", ...options }, () => {}));
      assert.is((await elect({ renewDeadlineMs: 20_000 })).name, "RangeError");
      assert.is((await elect()).code, 403);
    },
  ));

test("a proxy that never answers defeats neither a timeout nor a signal", () =>
  withServer(
    () => {},
    async ({ url, server }) => {
      const closings = [];
      server.on("connect", (_, socket) => closings.push(once(socket.resume(), "end").then(() => socket.destroy())));
      const client = await Client.fromKubeconfig(kubeconfigFor(url, {}, { "proxy-url": url }), { retries: 0 });
      assert.is((await failureOf(client.request("GET", "/a", { timeoutMs: 200 }))).code, "ETIMEDOUT");
      const options = { signal: AbortSignal.timeout(100), timeoutMs: 400 };
      assert.is((await failureOf(client.request("GET", "/a", options))).name, "TimeoutError");
      assert.is((await Promise.all(closings)).length, 2);
    },
  ));

test("a leader whose request never ends steps down", () =>
  withServer(
    ({ body }, response) =>
      body ? reply(response, body) : reply(response, { kind: "Status", reason: "NotFound", code: 404 }, 404),
    async ({ connect }) => {
      let isStalled = false;
      const client = await connect({
        middleware: [(request, next) => (isStalled ? new Promise(() => {}) : next(request))],
      });
      const leading = withLeadership(client, { name: "l", leaseDurationMs: 1500, onError() {} }, ({ signal }) => {
        isStalled = true;
        return once(signal, "abort");
      });
      assert.is((await failureOf(leading)).name, "LeadershipLostError");
    },
  ));

test("a plugin may leave a child behind", () =>
  withServer(
    (_, response) => reply(response, {}),
    async ({ connect, requests }) => {
      const user = plugin(`const stdio = ["ignore", "ignore", "inherit"];
        require("child_process").spawn(process.execPath, ["-e", "setTimeout(() => {}, 6000)"], { stdio }).unref();
        console.log('{"status":{"token":"t"}}')`);
      await (await connect({ execTimeoutMs: 5000 }, user)).request("GET", "/a");
      assert.is(requests[0].headers.authorization, "Bearer t");
    },
  ));

test("a guard takes the server's null for an absent value", () => {
  const guard = codecOf("interface T { spec: { probes: { at?: string; name: string }[] } }");
  const items = [pod("a", { probes: [{ at: null, name: "p" }] }), pod("b", { probes: [{ name: null }] })];
  return withServer(
    (_, response) => reply(response, { items, metadata: { resourceVersion: "1" } }),
    async ({ connect }) => {
      const seen = [];
      const onInvalid = (_, [{ message }]) => seen.push(message);
      for await (const { type, object } of watcher(Api.namespaced(await connect(), Pod), { guard, onInvalid })) {
        if (object) seen.push(object.spec);
        if (type === "initDone") break;
      }
      assert.equal(seen, ["is required", items[0].spec]);
    },
  );
});

test.run();
