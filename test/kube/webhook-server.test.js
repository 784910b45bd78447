import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { request } from "node:https";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { admissionWebhook, serveWebhooks } from "schemafor/kube/webhooks";
import { until } from "../helpers/cli.js";
import { run } from "../helpers/compile.js";
import { makeKeyPair, mountedSecret } from "./certificates.js";
import { failureOf } from "./loopback.js";

const test = suite("kube/webhook-server");
const [first, second] = [makeKeyPair(), makeKeyPair()];
const hello = { "/": async () => new Response("hello") };
const servers = [];
test.after.each(() => Promise.all(servers.splice(0).map((server) => server.close())));

async function serve(webhooks, { folder }, options) {
  const server = await serveWebhooks(webhooks, { certDir: folder, host: "127.0.0.1", port: 0, ...options });
  servers.push(server);
  return server;
}

async function call({ port }, { cert }) {
  const [response] = await once(request({ host: "127.0.0.1", port, ca: cert, agent: false }).end(), "response");
  return text(response);
}

test("a broken renewal is reported and keeps the old certificate, and a good one replaces it", async () => {
  const otherAlgorithm = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
  const broken = [
    { ...second, cert: second.cert.slice(0, 200) },
    { ...second, cert: second.cert + first.cert.slice(0, 200) },
    { ...second, key: "" },
    { ...second, key: first.key },
    { ...second, key: otherAlgorithm },
  ];
  await Promise.all(
    broken.map(async (pair) => {
      const [secret, errors] = [mountedSecret(first), []];
      const server = await serve(hello, secret, { onError: ({ message }) => errors.push(message) });
      secret.swap(pair);
      await until(() => errors.length > 0);
      assert.match(errors[0], `cannot use tls.crt and tls.key in ${secret.folder}`);
      assert.is(await call(server, first), "hello");
      secret.swap(second);
      await until(() => call(server, second));
      assert.is(errors.length, 1);
    }),
  );
});

test("close answers a running request, and waits for no idle connection", async () => {
  let answer;
  const server = await serve({ "/": () => new Promise((resolve) => (answer = resolve)) }, mountedSecret(first));
  const idle = connect(server.port, "127.0.0.1").on("error", () => {});
  await once(idle, "connect");
  const running = call(server, first);
  await until(() => answer);
  const closed = server.close();
  assert.is((await failureOf(call(server, first))).code, "ECONNREFUSED");
  const body = "a".repeat(8 * 2 ** 20);
  answer(new Response(body));
  assert.is((await running).length, body.length);
  await closed;
});

test("a server that cannot start says why", async () => {
  const secret = mountedSecret(first);
  const { port } = await serve(hello, secret);
  assert.match((await failureOf(serve(hello, secret, { port }))).message, /cannot listen on port \d+: .*EADDRINUSE/);
  assert.match((await failureOf(serve(hello, { folder: `${secret.folder}/none` }))).message, /ENOENT.*set `certDir`/);
  assert.match((await failureOf(serve({ admit: hello["/"] }, secret))).message, 'Write "/admit".');
});

test("a webhook for several kinds narrows by kind, and refuses others", async () => {
  const { webhook } = run(
    `import { resource, type KubernetesObject } from "schemafor/kube";
    import { admissionWebhook } from "schemafor/kube/webhooks";
    const Pod = resource<KubernetesObject & { kind?: "Pod"; image: string }>({ apiVersion: "v1", kind: "Pod", plural: "pods" });
    const Node = resource<KubernetesObject & { kind?: "Node"; zone: string }>({ apiVersion: "v1", kind: "Node", plural: "nodes", scope: "Cluster" });
    export const webhook = admissionWebhook([Pod, Node], ({ object }) => {
      if (!object) return { allowed: true };
      // @ts-expect-error
      object.image;
      return { allowed: true, object, warnings: [object.kind === "Pod" ? object.image : object.zone] };
    }, { onError() {} });`,
    { compilerOptions: { types: ["node"] } },
  );
  const answers = [];
  for (const kind of ["Pod", "Node", "Service"]) {
    const object = { kind, image: "nginx", zone: "north" };
    const asked = { uid: "u", kind: { group: "", version: "v1", kind }, operation: "CREATE", object };
    const body = JSON.stringify({ kind: "AdmissionReview", request: asked });
    const response = await webhook(new Request("https://hook.invalid/", { method: "POST", body }));
    answers.push(response.ok ? (await response.json()).response.warnings[0] : response.status);
  }
  assert.equal(answers, ["nginx", "north", 500]);
  assert.throws(() => admissionWebhook([], () => {}), /empty list/);
});

test.run();
