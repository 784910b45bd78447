import { delimiter } from "node:path";
import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ApiError, Client, ConfigError, ConnectionError } from "schemafor/kube/client";
import { linkedProject } from "../helpers/cli.js";
import { failureOf, kubeconfigFor, reply, withServer } from "./loopback.js";

const ok = (_, response) => reply(response, {});

async function withEnvironment(variables, use) {
  const before = { ...process.env };
  for (const name of ["KUBECONFIG", "KUBERNETES_SERVICE_HOST"]) delete process.env[name];
  Object.assign(process.env, variables);
  try {
    await use();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

test("kubeconfigs merge with the first winning, and missing or empty parts are fine", () =>
  withServer(ok, async ({ url, requests }) => {
    const { folder } = linkedProject(undefined, {
      empty: "# nothing\n",
      nulls: "clusters: null\nusers:\ncontexts: [null, { name: broken, context: null }]\ncurrent-context: ''",
      "first/config": Buffer.from(
        "\uFEFFcurrent-context: test\nusers:\n- name: test\n  user: { tokenFile: token, as: ada, as-groups: [a, b] }",
        "utf16le",
      ),
      "first/token": "from-file\n",
      second: { ...kubeconfigFor(`${url}/prefix/`, { token: "loses" }), "current-context": "broken" },
    });
    const KUBECONFIG = ["missing", "empty", "nulls", "first/config", "second"]
      .map((name) => `${folder}/${name}`)
      .join(delimiter);
    await withEnvironment({ KUBECONFIG, HOME: folder }, async () => {
      const client = await Client.fromDefault();
      await client.request("GET", "/version");
      const [{ line, headers }] = requests;
      assert.equal(
        [client.defaultNamespace, line, headers.authorization],
        ["home", "GET /prefix/version", "Bearer from-file"],
      );
      assert.equal([headers["impersonate-user"], headers["impersonate-group"]], ["ada", "a, b"]);
      assert.match(
        (await failureOf(Client.fromDefault({ context: "other" }))).message,
        'no context "other". It has: broken, test',
      );
      assert.match(
        (await failureOf(Client.fromDefault({ context: "broken" }))).message,
        "no cluster with an http(s) server",
      );
    });
  }));

test("falls back to the home file, then to the Pod's account, and never to a guess", async () => {
  const { folder } = linkedProject(undefined, {
    "home/.kube/config": kubeconfigFor("http://127.0.0.1:1"),
    bad: "users:\n- token: hunter2-secret: [",
  });
  await withEnvironment({ HOME: `${folder}/home` }, async () =>
    assert.is((await Client.fromDefault()).defaultNamespace, "home"),
  );
  await withEnvironment({ HOME: folder }, async () =>
    assert.match((await failureOf(Client.fromDefault())).message, "No cluster is set up in"),
  );
  await withEnvironment(
    { HOME: folder, KUBERNETES_SERVICE_HOST: "127.0.0.1", KUBERNETES_SERVICE_PORT: "1" },
    async () => {
      assert.instance(await Client.fromDefault(), Client);
    },
  );
  const failure = await failureOf(Client.fromKubeconfig(`${folder}/bad`));
  assert.instance(failure, ConfigError);
  assert.match(failure.message, /bad\(2\): the kubeconfig is not valid YAML/);
  assert.not.match(inspect(failure), "hunter2");
});

test("keeps one connection, and runs middleware that sees no credentials", () =>
  withServer(ok, async ({ connect, requests }) => {
    const seen = [];
    const layer = (name) => (request, next) => (
      seen.push(`${name} ${request.headers.authorization}`),
      next({ ...request, headers: { ...request.headers, via: name } })
    );
    const client = await connect({ middleware: [layer("outer"), layer("inner")] }, { username: "a", password: "b" });
    for (const path of ["/a", "/b", "/c"]) await client.request("GET", path);
    assert.is(new Set(requests.map(({ port }) => port)).size, 1);
    assert.equal(
      [seen.slice(0, 2), requests[0].headers.via, requests[0].headers.authorization],
      [["outer undefined", "inner undefined"], "inner", "Basic YTpi"],
    );
  }));

test("goes through a proxy-url", () =>
  withServer(ok, ({ url: target, requests }) =>
    withServer(ok, async ({ url: proxy, server }) => {
      const { connect } = await import("node:net");
      const tunnels = [];
      server.on("connect", ({ url }, socket) => {
        const far = connect(new URL(target).port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
        tunnels.push(url);
        socket.pipe(far).pipe(socket);
      });
      const client = await Client.fromKubeconfig(kubeconfigFor(target, {}, { "proxy-url": proxy }));
      await client.request("GET", "/a");
      client.close();
      assert.equal([tunnels, requests.length], [[new URL(target).host], 1]);
    }),
  ));

test("repeats a read, and a write only if it was surely not made", async () => {
  const attempts = async (method, fail) => {
    let count;
    await withServer(
      (_, response, n) => (n === 1 ? fail(response) : reply(response, {})),
      async ({ connect, requests }) => {
        await (await connect()).request(method, "/a", { body: method === "GET" ? undefined : {} }).catch(() => {});
        count = requests.length;
      },
    );
    return count;
  };
  const status =
    (code, after = "0") =>
    (response) =>
      reply(response, {}, code, { "retry-after": after });
  const cut = (response) => response.destroy();
  const cutBody = (response) => response.write("{", () => response.destroy());
  for (const [fail, read, write] of [
    [status(429), 2, 2],
    [status(503), 2, 1],
    [cut, 2, 1],
    [cutBody, 2, 1],
    [status(409), 1, 1],
    [status(429, "3600"), 1, 1],
  ]) {
    assert.equal(
      [await attempts("GET", fail), await attempts("POST", fail), await attempts("PATCH", fail)],
      [read, write, write],
      String(fail),
    );
  }
});

test("waits out Retry-After, unless it is aborted, and gives up in the end", () =>
  withServer(
    ({ url }, response) =>
      reply(response, { kind: "Status", reason: "TooManyRequests" }, 429, { "retry-after": url.slice(1) }),
    async ({ connect, requests }) => {
      const client = await connect({ retries: 2 });
      assert.is(
        (await failureOf(client.request("GET", "/50", { signal: AbortSignal.timeout(400) }))).name,
        "TimeoutError",
      );
      assert.is(requests.length, 1);
      const failure = await failureOf(client.request("GET", "/0"));
      assert.equal(
        [failure instanceof ApiError, failure.code, failure.reason, requests.length],
        [true, 429, "TooManyRequests", 4],
      );
    },
  ));

test("a silent server times out", () =>
  withServer(
    ({ url }, response) => url === "/half" && response.write("{"),
    async ({ connect }) => {
      const client = await connect({ timeoutMs: 50 });
      for (const path of ["/nothing", "/half"]) {
        const failure = await failureOf(client.request("GET", path));
        assert.equal([failure instanceof ConnectionError, failure.code], [true, "ETIMEDOUT"]);
      }
    },
  ));

test("picks up a rotated token from the file or the plugin after a 401", async () => {
  let valid = "one";
  await withServer(
    ({ headers }, response) => reply(response, {}, headers.authorization === `Bearer ${valid}` ? 200 : 401),
    async ({ url, requests }) => {
      const plugin = `const { apiVersion } = JSON.parse(process.env.KUBERNETES_EXEC_INFO), token = require("fs").readFileSync(process.argv[1], "utf8");
      console.log(JSON.stringify({ apiVersion, status: { token, expirationTimestamp: "2999-01-01T00:00:00Z" } }));`;
      const project = linkedProject(undefined, { token: "one", config: kubeconfigFor(url, { token: "one" }) });
      const exec = {
        apiVersion: "client.authentication.k8s.io/v1",
        command: process.execPath,
        args: ["-e", plugin, `${project.folder}/token`],
      };
      const clients = await Promise.all(
        [`${project.folder}/config`, kubeconfigFor(url, { exec })].map((source) => Client.fromKubeconfig(source)),
      );
      for (const client of clients) await client.request("GET", "/a");

      project.write({ token: (valid = "two"), config: kubeconfigFor(url, { token: "two" }) });
      for (const client of clients)
        await Promise.all([client.request("POST", "/a", { body: {} }), client.request("GET", "/a")]);
      valid = "three";
      project.write({ config: kubeconfigFor("http://127.0.0.1:1", { token: "for-another-server" }) });
      assert.is((await failureOf(clients[0].request("GET", "/a"))).code, 401);
      assert.not.match(JSON.stringify(requests), "for-another-server");
    },
  );
});

test("no secret is in an error, or in the client", () =>
  withServer(
    ({ headers, url }, response) =>
      url === "/cut" ? response.destroy() : response.writeHead(400).end(`Bad ${headers.authorization}`),
    async ({ connect }) => {
      const client = await connect({ retries: 0 }, { token: "very-secret-token" });
      const noisy = await connect(
        {},
        { exec: { command: process.execPath, args: ["-p", "'very-secret-' + 'token'"] } },
      );
      const failures = await Promise.all(
        [client.request("GET", "/echo"), client.request("GET", "/cut"), noisy.request("GET", "/a")].map(failureOf),
      );
      assert.equal(
        failures.map(({ name }) => name),
        ["ApiError", "ConnectionError", "ConfigError"],
      );
      assert.not.match(inspect([failures, client], { depth: 10, showHidden: true }), "very-secret");
    },
  ));

test.run();
