// Writes kube/builtin/kinds.ts from the OpenAPI document of a control plane that it starts on loopback.
// Build first. CONTRIBUTING.md says how to get the control plane's programs.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { startCluster } from "../test/kube/cluster/server.js";

export const KINDS_FILE = fileURLToPath(new URL("../kube/builtin/kinds.ts", import.meta.url));
const MAIN = fileURLToPath(new URL("../dist/cjs/cli/main.js", import.meta.url));

/** What the manual's command writes, but for the name of its source and the path of its import. */
export async function builtinKinds(cluster) {
  const { body: document } = await cluster.request("GET", "/openapi/v2");
  const [release] = /\d+\.\d+/.exec(document.info.version);
  const options = { input: JSON.stringify(document), encoding: "utf8", maxBuffer: Infinity };
  return execFileSync(process.execPath, [MAIN, "types", "-", "--builtin"], options)
    .replace("from stdin.", `from Kubernetes ${release}, by scripts/builtin-kinds.js.`)
    .replace('"schemafor/kube"', '"../resources/index.js"');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const cluster = await startCluster();
  try {
    writeFileSync(KINDS_FILE, await builtinKinds(cluster));
  } finally {
    await cluster.stop();
  }
}
