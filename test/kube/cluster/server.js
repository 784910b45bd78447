// Starts a real control plane on loopback, and talks to it without any code of the product.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { Agent, request as send } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { SCRATCH, until } from "../../helpers/cli.js";
import { freePorts, launch } from "./programs.js";

export const CRDS = "/apis/apiextensions.k8s.io/v1/customresourcedefinitions";

/**
 * etcd and kube-apiserver, with RBAC. With `controllers`, kube-controller-manager runs too, which collects garbage, empties
 * namespaces and makes Pods for Deployments. `flags` are more for the API server.
 */
export async function startCluster({ controllers = false, flags } = {}) {
  const folder = mkdtempSync(join(SCRATCH, "cluster-"));
  const file = (name) => join(folder, name);
  const [port, etcdPort, peerPort] = await freePorts(3);
  const [url, etcdUrl, peerUrl] = [
    `https://127.0.0.1:${port}`,
    `http://127.0.0.1:${etcdPort}`,
    `http://127.0.0.1:${peerPort}`,
  ];
  const token = randomUUID();
  writeFileSync(file("tokens.csv"), `${token},admin,admin,system:masters\n`);
  writeFileSync(
    file("accounts.key"),
    generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "sec1", format: "pem" }),
  );
  const certificate = file("certificates/apiserver.crt");
  let etcd, server, manager, agent;

  async function request(method, path, body, { contentType = "application/json", accept = "application/json" } = {}) {
    const headers = { authorization: `Bearer ${token}`, "content-type": contentType, accept };
    const outgoing = send(url + path, { method, headers, agent });
    const [response] = await once(outgoing.end(typeof body === "object" ? JSON.stringify(body) : body), "response");
    const reply = await text(response);
    const isJson = response.headers["content-type"]?.includes("json");
    return {
      status: response.statusCode,
      body: isJson ? JSON.parse(reply) : reply,
      warnings: response.headersDistinct.warning ?? [],
    };
  }

  /** The path of a kubeconfig for another token. */
  function kubeconfigFor(ownToken, namespace) {
    const path = file(`kubeconfig-${randomUUID()}`);
    const config = {
      apiVersion: "v1",
      kind: "Config",
      clusters: [
        { name: "test", cluster: { server: url, "certificate-authority-data": readFileSync(certificate, "base64") } },
      ],
      users: [{ name: "test", user: { token: ownToken } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "test", namespace } }],
      "current-context": "test",
    };
    writeFileSync(path, JSON.stringify(config));
    return path;
  }

  async function answers(path) {
    const programs = [etcd, server, manager].filter(Boolean);
    // `until` takes an error for "not yet", so the end of a program is thrown after it.
    await until(
      async () => {
        if (!programs.every((program) => program.isAlive())) return true;
        if (!existsSync(certificate)) return false;
        agent ??= new Agent({ keepAlive: true, ca: readFileSync(certificate) });
        const { status } = await request("GET", path).catch(() => ((agent = undefined), {}));
        return status === 200;
      },
      () => `the API server to serve ${path}`,
    );
    const ended = programs.find((program) => !program.isAlive());
    if (!ended) return;
    await Promise.all(programs.map((program) => program.stop()));
    throw new Error(ended.lastWords());
  }

  async function start() {
    etcd = launch("etcd", {
      "data-dir": file("etcd"),
      "listen-client-urls": etcdUrl,
      "advertise-client-urls": etcdUrl,
      "listen-peer-urls": peerUrl,
      "initial-advertise-peer-urls": peerUrl,
      "initial-cluster": `default=${peerUrl}`,
    });
    server = launch("kube-apiserver", {
      "etcd-servers": etcdUrl,
      "bind-address": "127.0.0.1",
      "advertise-address": "127.0.0.1",
      "endpoint-reconciler-type": "none",
      "secure-port": port,
      "cert-dir": file("certificates"),
      "token-auth-file": file("tokens.csv"),
      "authorization-mode": "RBAC",
      "service-account-issuer": url,
      "service-account-key-file": file("accounts.key"),
      "service-account-signing-key-file": file("accounts.key"),
      "service-cluster-ip-range": "10.0.0.0/24",
      // Only the controllers make a namespace's default account, without which no Pod is admitted.
      ...(!controllers && { "disable-admission-plugins": "ServiceAccount" }),
      ...flags,
    });
    await answers("/readyz");
    await answers("/api/v1/namespaces/default");
  }

  async function stop() {
    agent?.destroy();
    await Promise.all([etcd.stop(), server.stop()]);
  }

  await start();
  const kubeconfig = kubeconfigFor(token);
  if (controllers) {
    manager = launch("kube-controller-manager", {
      kubeconfig,
      "secure-port": 0,
      "leader-elect": false,
      controllers: "deployment,replicaset,garbagecollector,namespace,serviceaccount,disruption",
    });
    await answers("/api/v1/namespaces/default/serviceaccounts/default");
  }

  return {
    kubeconfig,
    kubeconfigFor,
    /** Where etcd keeps its data. */
    etcdFolder: file("etcd"),
    /** The address, the administrator's token, and an agent that trusts the server. */
    connection: () => ({ url, token, agent }),
    /** The server's own, which is good for anything else on loopback. */
    servingCertificate: () => ({
      cert: readFileSync(certificate),
      key: readFileSync(file("certificates/apiserver.key")),
    }),
    request,
    async install(crd) {
      const { status, body } = await request("POST", `${CRDS}?fieldValidation=Strict`, crd);
      if (status !== 201) throw new Error(body.message ?? body);
      const { group, versions, names } = crd.spec;
      await answers(`/apis/${group}/${versions.find(({ served }) => served).name}/${names.plural}`);
      return body;
    },
    async addNamespaces(...names) {
      for (const name of names) {
        const { status, body } = await request("POST", "/api/v1/namespaces", { metadata: { name } });
        if (status !== 201 && status !== 409) throw new Error(body.message);
      }
    },
    /** etcd and the API server come back at the same addresses. `whileDown` runs in between. */
    async restart(whileDown) {
      await stop();
      await whileDown?.();
      await start();
    },
    stop: () => Promise.all([stop(), manager?.stop()]),
  };
}
