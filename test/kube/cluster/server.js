// Starts the real API server of ./apiserver on loopback, and talks to it without any code of the product.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { Agent, request as send } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { ROOT, SCRATCH, until } from "../../helpers/cli.js";

const BINARY = join(ROOT, ".cache/apiserver");
export const CRDS = "/apis/apiextensions.k8s.io/v1/customresourcedefinitions";

let isBuilt = false;

async function launch(folder, core) {
  if (!existsSync(BINARY)) console.log("Building the API server, which takes minutes the first time.");
  if (!isBuilt)
    execFileSync("go", ["build", "-o", BINARY, "."], {
      cwd: join(ROOT, "test/kube/cluster/apiserver"),
      stdio: "inherit",
    });
  isBuilt = true;
  const child = spawn(BINARY, core ? [folder, core] : [folder]);
  let log = "";
  child.stderr.on("data", (chunk) => (log = `${log}${chunk}`.slice(-4000)));
  const ended = once(child, "exit");
  const isReady = await Promise.race([once(child.stdout, "data").then(() => true), ended.then(() => false)]);
  if (!isReady) throw new Error(`the API server did not start:\n${log}`);

  const { clusters, users } = JSON.parse(readFileSync(join(folder, "kubeconfig"), "utf8"));
  const { server: url, "certificate-authority-data": ca, "tls-server-name": servername } = clusters[0].cluster;
  const agent = new Agent({ keepAlive: true, ca: Buffer.from(ca, "base64"), servername });
  async function stop() {
    agent.destroy();
    child.stdin.end();
    await ended;
  }
  return { url, agent, token: users[0].user.token, stop };
}

/** `core` is the URL of a server that lists admission webhooks. */
export async function startCluster(core) {
  const folder = mkdtempSync(join(SCRATCH, "cluster-"));
  let running = await launch(folder, core);

  async function request(method, path, body, { contentType = "application/json", accept = "application/json" } = {}) {
    const headers = { authorization: `Bearer ${running.token}`, "content-type": contentType, accept };
    const outgoing = send(running.url + path, { method, headers, agent: running.agent });
    const [response] = await once(outgoing.end(typeof body === "object" ? JSON.stringify(body) : body), "response");
    const reply = await text(response);
    const isJson = response.headers["content-type"]?.includes("json");
    return {
      status: response.statusCode,
      body: isJson ? JSON.parse(reply) : reply,
      warnings: response.headersDistinct.warning ?? [],
    };
  }

  return {
    kubeconfig: join(folder, "kubeconfig"),
    /** The address, the token and an agent that trusts the server. All change with a restart. */
    connection: () => running,
    request,
    async install(crd) {
      const { status, body } = await request("POST", `${CRDS}?fieldValidation=Strict`, crd);
      if (status !== 201) throw new Error(body.message ?? body);
      const { group, versions, names } = crd.spec;
      const path = `/apis/${group}/${versions.find(({ served }) => served).name}/${names.plural}`;
      await until(async () => (await request("GET", path)).status === 200);
      return body;
    },
    async restart() {
      await running.stop();
      running = await launch(folder, core);
    },
    stop: () => running.stop(),
  };
}
