import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };

/** A worker does not inherit the page's policy. Ajv compiles to functions; nothing needs the network. */
const WORKER_POLICY = { "content-security-policy": "default-src 'none'; script-src 'unsafe-eval'" };

/** Serves a folder's files on the loopback address. They are read up front, so no request names a path on disk. */
export async function serve(folder, port) {
  const files = new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  const server = createServer((request, response) => {
    const path = request.url.replace(/\?.*/, "").replace(/^\/$/, "/index.html");
    if (!files.has(path)) return response.writeHead(404).end("Not found");
    response.writeHead(200, {
      "content-type": `${TYPES[extname(path)] ?? "text/plain"}; charset=utf-8`,
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
      ...(path.endsWith("-worker.js") && WORKER_POLICY),
    });
    response.end(files.get(path));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}
