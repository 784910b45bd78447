// The playground's API under three type providers, on loopback. One core serves, and the other asks.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { execute, median, NODE, printRatioOfRounds, ROOT, ROUNDS, SCHEMAFOR } from "./measure.js";
import { createProject, tsconfig } from "./workloads.js";

const ROUTES = `const books = [];
app.post("/books", { schema: { body: NewBook, response: { 201: Book } } }, ({ body, ip }, reply) => {
  books.push({ ...body, id: books.length + 1, addedBy: ip });
  reply.code(201);
  return books.at(-1);
});
app.get("/books", { schema: { querystring: Search, response: { 200: Books } } }, ({ query }) =>
  books.filter(({ tags }) => query.tag === undefined || tags.includes(query.tag)).slice(0, query.limit));
console.log(await app.listen({ host: "127.0.0.1", port: 0 }));`;

/** TypeBox leaves the date as text, and so does less than the others. */
const PEERS = {
  zod: `import { serializerCompiler, validatorCompiler } from "fastify-type-provider-zod";
    import { z } from "zod";
    app.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
    const published = z.codec(z.iso.date(), z.date(), { decode: (text) => new Date(text), encode: (date) => date.toISOString().slice(0, 10) });
    const NewBook = z.object({ title: z.string().min(1), published, tags: z.array(z.string()).default([]) });
    const Book = NewBook.extend({ id: z.number() }), Books = z.array(Book);
    const Search = z.object({ tag: z.string().optional(), limit: z.coerce.number().int().min(1).max(100).default(20) });`,
  typebox: `import { Type } from "typebox";
    import { TypeBoxValidatorCompiler } from "@fastify/type-provider-typebox";
    app.setValidatorCompiler(TypeBoxValidatorCompiler);
    const fields = { title: Type.String({ minLength: 1 }), published: Type.String({ format: "date" }), tags: Type.Array(Type.String()) };
    const NewBook = Type.Object(fields), Book = Type.Object({ ...fields, id: Type.Number() }), Books = Type.Array(Book);
    const Search = Type.Object({ tag: Type.Optional(Type.String()), limit: Type.Integer({ minimum: 1, maximum: 100 }) });`,
};

const BOOK = { title: "Flatland", published: "1884-01-01", tags: ["novel", "geometry"] };
const post = (body) =>
  `POST /books HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`;
const REQUESTS = { list: "GET /books?limit=20 HTTP/1.1\r\nhost: a\r\n\r\n", add: post(JSON.stringify(BOOK)) };

/** A bare socket, since an HTTP client would be slower than the servers. Each reply fits one packet. */
async function rateOf(port, request, milliseconds) {
  const end = performance.now() + milliseconds;
  let count = 0;
  async function ask() {
    const socket = connect(port, "127.0.0.1");
    for (; performance.now() < end; count++) {
      socket.write(request);
      const [reply] = await once(socket, "data");
      if (reply.toString("latin1", 9, 11) !== "20") throw new Error(reply.toString());
    }
    socket.destroy();
  }
  await Promise.all(Array.from({ length: 16 }, ask));
  return (count * 1000) / milliseconds;
}

/** Gives the port of a server that has 20 books, and answers rightly. */
async function stock(server) {
  const url = new URL("/books", String(await once(server.stdout, "data")).trim());
  const add = (book) =>
    fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(book) });
  for (let i = 0; i < 20; i++) await add(BOOK);
  const [first] = await (await fetch(`${url}?limit=1`)).json();
  if (first.published !== BOOK.published || first.addedBy || (await add({})).status !== 400)
    throw new Error("a wrong answer");
  return url.port;
}

/** The optimiser needs seconds on a busy machine. The turns are short, so that its drift meets all servers alike. */
async function ratesOf(ports, request) {
  for (const port of ports) await rateOf(port, request, 4000);
  const rates = ports.map(() => []);
  for (let turn = 0; turn < 25; turn++)
    for (const [i, port] of ports.entries()) rates[i].push(await rateOf(port, request, 100));
  return rates.map(median);
}

/** Each round has new servers: in some processes `process.nextTick` is ten times as slow, for as long as they live. */
async function roundOf(cwd, names) {
  const start = (name) => spawn("taskset", ["2", NODE, `${name}.js`], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const servers = names.map(start);
  try {
    const ports = await Promise.all(servers.map(stock));
    const rates = {};
    for (const [route, request] of Object.entries(REQUESTS)) rates[route] = await ratesOf(ports, request);
    return rates;
  } finally {
    for (const server of servers) server.kill();
  }
}

export default async function fastify() {
  const prelude = `import swagger from "@fastify/swagger";
    import Fastify from "fastify";
    const app = Fastify();
    await app.register(swagger, { openapi: {} });`;
  const cwd = createProject("fastify", false, {
    ...Object.fromEntries(
      Object.entries(PEERS).map(([name, setup]) => [`${name}.js`, `${prelude}\n${setup}\n${ROUTES}`]),
    ),
    "schemafor.js": `import { createLibraryApi } from "./out/api.js";
      console.log(await (await createLibraryApi()).listen({ host: "127.0.0.1", port: 0 }));`,
    "tsconfig.json": tsconfig(),
    "src/api.ts": readFileSync(`${ROOT}/playground/src/library-api.ts`, "utf8"),
  });
  await execute({ cwd, args: [SCHEMAFOR, "build"] });
  const names = ["schemafor", ...Object.keys(PEERS)];
  const cores = execFileSync("taskset", ["-p", `${process.pid}`], { encoding: "utf8" })
    .trim()
    .split(" ")
    .at(-1);
  const runOn = (mask) => execFileSync("taskset", ["-ap", mask, `${process.pid}`]);
  const rounds = [];
  runOn("1");
  try {
    while (rounds.length < ROUNDS) rounds.push(await roundOf(cwd, names));
  } finally {
    runOn(cores);
  }
  for (const route of Object.keys(REQUESTS)) {
    console.log(`\nFastify, requests a second to ${route} books`);
    const rates = names.map((_, i) => rounds.map((round) => round[route][i]));
    names.forEach((name, i) => console.log(`  ${name.padEnd(12)}${median(rates[i]).toFixed(0).padStart(7)}`));
    for (let i = 1; i < names.length; i++) printRatioOfRounds(`times as fast as ${names[i]}`, rates[0], rates[i]);
  }
}
