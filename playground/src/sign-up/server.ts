// A sign-up form with an upload, a PATCH route, and configuration from the environment. Run it with `npm run sign-up`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import formbody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import { buildSync } from "esbuild";
import Fastify from "fastify";
import { codecFor } from "schemafor/codec";
import schemafor, { type SchemaforTypeProvider } from "schemafor/fastify";
import { passwordsMatch, type Settings, type SignUp } from "./types.js";

/** @renameAll SCREAMING_SNAKE_CASE */
interface Config {
  /** @integer @minimum 0 @maximum 65535 @default 3000 */
  port: number;
  /** @default [] */
  blockedDomains: string[];
  /** @default {} */
  firstSettings: Settings;
}
const config = codecFor<Config>({ coerce: "env", unknownKeys: "strip" }).decode(process.env);

interface User extends Pick<SignUp, "name" | "email" | "born" | "topics"> {
  id: number;
  photoBytes?: number;
  settings: Settings;
}
const users: User[] = [];
const response = { "2xx": codecFor<User>(), "4xx": codecFor<{ message: string }>() };

const app = Fastify().withTypeProvider<SchemaforTypeProvider>();
await app.register(schemafor, { stripBodies: true }).register(formbody).register(multipart);

const page = readFileSync(new URL("../../src/sign-up/index.html", import.meta.url));
const script = buildSync({
  entryPoints: [fileURLToPath(new URL("page.js", import.meta.url))],
  bundle: true,
  write: false,
});
app.get("/", (_, reply) => reply.type("text/html").send(page));
app.get("/page.js", (_, reply) => reply.type("text/javascript").send(script.outputFiles[0]!.text));

const signUp = codecFor<SignUp>({ coerce: "form", checks: [passwordsMatch] });
app.post("/users", { schema: { body: signUp, response } }, async ({ body }, reply) => {
  const { name, email, born, topics, photo } = body;
  if (config.blockedDomains.some((domain) => email.endsWith(`@${domain}`)))
    return reply.code(403).send({ message: "That domain is blocked." });
  const user = { id: users.length, name, email, born, topics, photoBytes: photo?.size, settings: config.firstSettings };
  users.push(user);
  return reply.code(201).send(user);
});

const change = { params: codecFor<{ id: number }>(), body: codecFor<Partial<Settings>>({ defaults: false }), response };
app.patch("/users/:id/settings", { schema: change }, async ({ params, body }, reply) => {
  const user = users[params.id];
  if (!user) return reply.code(404).send({ message: "There is no such user." });
  user.settings = { ...user.settings, ...body };
  return reply.send(user);
});

console.log(`The form is at ${await app.listen({ port: config.port, host: "127.0.0.1" })}`);
