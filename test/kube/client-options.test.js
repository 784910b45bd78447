import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resource } from "schemafor/kube";
import { Api, subresource } from "schemafor/kube/client";
import { compile } from "../helpers/compile.js";
import { failureOf, reply, withServer } from "./loopback.js";

const Secrets = resource({ apiVersion: "v1", kind: "Secret", plural: "secrets" });
const LEASES = "/apis/coordination.k8s.io/v1/namespaces/home/leases";
const ok = (_, response) => reply(response, {});

test("a rate limit spaces requests in order, outside their timeouts", () =>
  withServer(ok, async ({ connect }) => {
    const sent = [];
    const middleware = (request, next) => (sent.push([request.path, request.timeoutMs]), next(request));
    const client = await connect({ rateLimit: { perSecond: 20, burst: 2 }, middleware: [middleware] });
    const startedAt = performance.now();
    await Promise.all([..."abcdef"].map((name) => client.request("GET", `/${name}`, { timeoutMs: 9000 })));
    assert.ok(performance.now() - startedAt >= 195);
    assert.equal(
      sent,
      [..."abcdef"].map((name) => [`/${name}`, 9000]),
    );
  }));

test("a Lease passes the queue, and a wait can be aborted", () =>
  withServer(ok, async ({ connect, requests }) => {
    const client = await connect({ rateLimit: { perSecond: 0.001 } });
    await client.request("GET", "/first");
    const stop = new AbortController();
    const waiting = failureOf(client.request("GET", LEASES, { signal: stop.signal, timeoutMs: 1 }));
    await client.request("PUT", `${LEASES}/mine`);
    await client.request("POST", LEASES, { query: { fieldManager: "a" } });
    stop.abort(new Error("enough"));
    assert.is((await waiting).message, "enough");
    assert.equal(
      requests.map(({ line }) => line),
      ["GET /first", `PUT ${LEASES}/mine`, `POST ${LEASES}?fieldManager=a`],
    );
    for (const rateLimit of [{ perSecond: 0 }, { perSecond: NaN }, { perSecond: 1, burst: 0 }])
      assert.instance(await failureOf(connect({ rateLimit })), RangeError);
  }));

test("onRequest is told of each attempt, and cannot fail a call", () =>
  withServer(
    (_, response, count) =>
      count === 1 ? response.destroy() : reply(response, {}, count === 2 ? 503 : 200, { "retry-after": "0" }),
    async ({ connect, url }) => {
      const [seen, warnings] = [[], []];
      function onRequest({ method, code, host, seconds }) {
        seen.push([method, code, `http://${host}`, seconds > 0]);
        if (code === 200) throw new Error("mine");
      }
      const client = await connect({ onRequest, onWarning: (text) => warnings.push(text) });
      assert.equal(await client.request("GET", "/a"), {});
      assert.equal(
        seen,
        [undefined, 503, 200].map((code) => ["GET", code, url, true]),
      );
      assert.equal(warnings, ["onRequest threw, and was ignored: Error: mine"]);
    },
  ));

test("an error holds no patch that the server quotes", () =>
  withServer(
    ({ body }, response) => {
      const quoted = JSON.stringify(JSON.stringify({ ...body, stored: "c3RvcmVk" }));
      const cause = `Invalid value: ${quoted}: strict decoding error: unknown field "dta"`;
      const details = { causes: [{ field: "patch", message: cause }] };
      reply(response, { kind: "Status", reason: "Invalid", message: ` "" is invalid: patch: ${cause}`, details }, 422);
    },
    async ({ connect }) => {
      const secrets = Api.namespaced(await connect(), Secrets);
      const error = await failureOf(secrets.patch("a", { merge: { data: { key: "aHVudGVyMg==" }, dta: 1 } }));
      assert.match(error.message, /unknown field "dta"/);
      assert.is(
        error.status.details.causes[0].message,
        'Invalid value: [omitted]: strict decoding error: unknown field "dta"',
      );
      assert.not.match(inspect(error, { depth: null }), /aHVudGVyMg|c3RvcmVk/);
    },
  ));

test("what a webhook quotes of a Secret is hidden in errors and warnings", () =>
  withServer(
    (_, response) => {
      const message = 'denied: hunter2 (aHVudGVyMg==), "two\\nlines", cGxhaW4tdGV4dA== and pin 42 are not 1420 long';
      reply(response, { kind: "Status", reason: "Forbidden", message }, 403, { warning: '299 - "hunter2 is weak"' });
    },
    async ({ connect }) => {
      const warnings = [];
      const secrets = Api.namespaced(await connect({ onWarning: (text) => warnings.push(text) }), Secrets);
      const stringData = { b: "two\nlines", c: "plain-text", pin: "42", word: "Forbidden" };
      const { status } = await failureOf(secrets.create({ data: { a: "aHVudGVyMg==" }, stringData }));
      assert.equal(
        [status.message, status.reason, warnings],
        [
          'denied: [secret] ([secret]), "[secret]", [secret] and pin [secret] are not 1420 long',
          "Forbidden",
          ["[secret] is weak"],
        ],
      );
    },
  ));

test("a subresource of one's own gets its kind, its name and the client's manager", () =>
  withServer(ok, async ({ connect, requests }) => {
    const secrets = Api.namespaced(await connect({ fieldManager: "me" }), Secrets);
    const rotation = subresource(secrets, { name: "rotation", apiVersion: "example.com/v1", kind: "Rotation" });
    await rotation.create("a", { days: 1 });
    await rotation.apply("a", { days: 1 });
    const path = "/api/v1/namespaces/home/secrets/a/rotation?fieldManager=me&fieldValidation=Strict";
    const body = { apiVersion: "example.com/v1", kind: "Rotation", metadata: { name: "a" }, days: 1 };
    assert.equal(
      requests.map((request) => [request.line, request.body]),
      [
        [`POST ${path}`, body],
        [`PATCH ${path}`, body],
      ],
    );
  }));

test("a subresource of another kind, a verb that it lacks and a wrong body do not compile", () => {
  const { typeErrors } = compile(
    `import type { Pod, ServiceAccount } from "kubernetes-types/core/v1.js";
    import { subresource, type Api } from "schemafor/kube/client";
    declare const pods: Api<Pod, "namespaced">, all: Api<Pod, "all">, accounts: Api<ServiceAccount, "namespaced">;
    declare const loose: Api<{ kind?: string; spec?: { size: number } }, "namespaced">;
    subresource(accounts, "token").create("a", { spec: {} }).then(({ status }) => status.token.length);
    subresource(pods, "resize").get("a").then((pod) => pod.spec?.containers); subresource(loose, "resize");
    subresource<{ a: 1 }, { b: 2 }>(pods, { name: "own" }).create("a", { a: 1 }).then(({ b }) => b);
    subresource(pods, "token");
    subresource(pods, "eviction").get("a");
    subresource(pods, "scale").apply("a", { spec: { replicas: "2" } });
    subresource(all, "status");
    subresource<{ a: 1 }>(all, { name: "own" });`,
    { compilerOptions: { types: ["node"] } },
  );
  assert.equal(
    typeErrors.map((line) => Number(/\((\d+)/.exec(line)[1])),
    [8, 9, 10, 11, 12],
    typeErrors.join("\n"),
  );
});

test.run();
