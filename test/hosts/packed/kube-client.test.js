import { existsSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { project, TS6 } from "./project.js";

const PROGRAM = `const { createServer } = require("node:http");
const ports = new Set();
const server = createServer(({ socket, headers }, response) => (ports.add(socket.remotePort), response.end(JSON.stringify(headers.authorization))));
server.listen(0, "127.0.0.1", async () => {
  const { Client } = process.argv[2] === "import" ? await import("schemafor/kube/client") : require("schemafor/kube/client");
  const cluster = { server: "http://127.0.0.1:" + server.address().port };
  try {
    const client = await Client.fromKubeconfig({
      "current-context": "a", clusters: [{ name: "a", cluster }], users: [{ name: "a", user: { token: "t" } }], contexts: [{ name: "a", context: { cluster: "a", user: "a" } }],
    });
    await client.request("GET", "/");
    console.log(await client.request("GET", "/"), ports.size);
  } catch (error) {
    console.log(error.message);
  }
  server.close().closeAllConnections();
});`;

test("the core does not install client-node, and the client says how to", () => {
  const folder = project(TS6, { "main.cjs": PROGRAM });
  assert.not.ok(existsSync(`${folder.install}/node_modules/@kubernetes`));
  assert.match(folder.run("node", "main.cjs", "import"), "is not installed. Run: npm install @kubernetes/client-node");
});

for (const packages of [
  ["@kubernetes/client-node@1.4"],
  ["@kubernetes/client-node@2", `node-${process.platform}-${process.arch}@22`],
]) {
  test(`works with ${packages.join(" on ")}, in ESM and CommonJS`, () => {
    const folder = project(packages, { "main.cjs": PROGRAM });
    for (const how of ["import", "require"]) assert.is(folder.run("node", "main.cjs", how), "Bearer t 1\n");
  });
}

test.run();
