// The server reaches an operator's webhooks by the configurations of its manifests.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SCRATCH, until } from "../../helpers/cli.js";
import { run } from "../../helpers/compile.js";
import { freePorts, programNamed } from "./programs.js";
import { startCluster } from "./server.js";

const { create } = run(
  `import { customResource, resource, type KubernetesObject } from "schemafor/kube";
  import { Operator, type OperatorOptions } from "schemafor/kube/operator";
  import { converter } from "schemafor/kube/webhooks";
  const V1 = customResource<{ minutes: number }>({ group: "example.com", version: "v1", kind: "Timer" });
  const V2 = customResource<{ seconds: number }>({ group: "example.com", version: "v2", kind: "Timer" });
  const ConfigMap = resource<KubernetesObject>({ apiVersion: "v1", kind: "ConfigMap", plural: "configmaps" });
  export function create(options: OperatorOptions, seen: number[]) {
    const operator = new Operator(options);
    operator.controller(V2).reconcile(({ spec }) => void seen.push(spec.seconds));
    const converters = [
      converter(V1, V2, ({ spec }) => ({ spec: { seconds: spec.minutes * 60 } })),
      converter(V2, V1, ({ spec }) => ({ spec: { minutes: spec.seconds / 60 } })),
    ];
    return operator
      .versions([V1, V2], { storage: "v1", converters })
      .validate([V2], ({ object }) => (object!.spec.seconds < 0 ? { allowed: false, message: "It cannot run backwards." } : { allowed: true }))
      .mutate([V2, ConfigMap], ({ object }) => {
        object!.metadata!.labels = { seen: object!.kind };
        return { allowed: true, object };
      });
  }`,
  { compilerOptions: { types: ["node"] } },
);

test("admission and conversion work under the operator's account, in one namespace", async () => {
  const cluster = await startCluster();
  const shutdown = new AbortController();
  let running;
  try {
    const kubectl = (args, input) =>
      execFileSync(
        programNamed("kubectl"),
        ["--kubeconfig", cluster.kubeconfig, "--cache-dir", join(SCRATCH, "kubectl"), ...args],
        { input, encoding: "utf8" },
      );
    const [webhookPort] = await freePorts(1);
    const certDir = mkdtempSync(join(SCRATCH, "certificate-"));
    const logger = { info() {}, warn() {}, error() {} };
    const options = { name: "timers", watchNamespace: "default", port: false, webhookPort, certDir, logger };
    const manifests = create(options, []).manifests({ image: "example.com/timers:1" });

    // In place of cert-manager, and of the cluster's network.
    const { metadata, spec } = manifests.find(({ kind }) => kind === "Certificate");
    const [cert, key] = ["tls.crt", "tls.key"].map((name) => join(certDir, name));
    const names = `subjectAltName=DNS:${spec.dnsNames[0]}`;
    execFileSync(
      "openssl",
      [
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=timers",
        "-addext",
        names,
        "-keyout",
        key,
        "-out",
        cert,
      ],
      { stdio: "ignore" },
    );
    const items = manifests.filter(({ apiVersion }) => !apiVersion.startsWith("cert-manager.io"));
    const apply = (...flags) =>
      kubectl(
        ["apply", "--server-side", "--validate=strict", ...flags, "-f", "-"],
        JSON.stringify({ apiVersion: "v1", kind: "List", items }),
      );
    await cluster.addNamespaces(metadata.namespace);
    apply("--dry-run=server");
    for (const item of items) {
      if (item.kind === "Service") item.spec = { type: "ExternalName", externalName: "localhost" };
      if (item.metadata.annotations?.["cert-manager.io/inject-ca-from"] !== `${metadata.namespace}/${metadata.name}`)
        continue;
      for (const { clientConfig } of item.webhooks ?? [item.spec.conversion.webhook]) {
        clientConfig.caBundle = readFileSync(cert, "base64");
        clientConfig.service.port = webhookPort;
      }
    }
    apply();
    kubectl(["wait", "--for=condition=Established", "crd/timers.example.com"]);

    const seen = [];
    const token = kubectl(["create", "token", "timers", "--namespace", metadata.namespace]).trim();
    running = create({ ...options, kubeconfig: cluster.kubeconfigFor(token, metadata.namespace) }, seen).run(shutdown);
    const add = async (name, minutes, query = "") => {
      const timer = { apiVersion: "example.com/v1", kind: "Timer", metadata: { name }, spec: { minutes } };
      return (await cluster.request("POST", `/apis/example.com/v1/namespaces/default/timers${query}`, timer)).body;
    };
    await until(async () => /cannot run backwards/.test((await add("bad", -1, "?dryRun=All")).message));
    assert.equal((await add("tea", 3)).metadata.labels, { seen: "Timer" });
    await until(() => seen.includes(180));
    const labelsIn = async (namespace) =>
      (await cluster.request("POST", `/api/v1/namespaces/${namespace}/configmaps`, { metadata: { name: "a" } })).body
        .metadata.labels;
    assert.equal([await labelsIn("default"), await labelsIn(metadata.namespace)], [{ seen: "ConfigMap" }, undefined]);
  } finally {
    shutdown.abort();
    await running?.finally(cluster.stop);
    await cluster.stop();
  }
});

test.run();
