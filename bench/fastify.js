// One route under three type providers. Requests are injected, so that no socket hides the difference.
import { execute, figuresOf, median, printRatio, ROOT, ROUNDS, SCHEMAFOR } from "./measure.js";
import { createProject, tsconfig } from "./workloads.js";

const SETUPS = {
  schemafor: `import plugin from "schemafor/fastify";
    import { body, querystring, reply } from "./out/codecs.js";
    await app.register(plugin);`,
  zod: `import { serializerCompiler, validatorCompiler } from "fastify-type-provider-zod";
    import { z } from "zod";
    app.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
    const body = z.object({ name: z.string().min(1), lines: z.array(z.object({ sku: z.string(), count: z.number().min(1) })) });
    const querystring = z.object({ page: z.coerce.number() }), reply = body.extend({ id: z.number() });`,
  typebox: `import { Type } from "typebox";
    import { TypeBoxValidatorCompiler } from "@fastify/type-provider-typebox";
    app.setValidatorCompiler(TypeBoxValidatorCompiler);
    const fields = { name: Type.String({ minLength: 1 }), lines: Type.Array(Type.Object({ sku: Type.String(), count: Type.Number({ minimum: 1 }) })) };
    const body = Type.Object(fields), querystring = Type.Object({ page: Type.Number() }), reply = Type.Object({ ...fields, id: Type.Number() });`,
};

const CODECS = `import { codecFor } from "schemafor/codec";
interface Order { /** @minLength 1 */ name: string; lines: { sku: string; /** @minimum 1 */ count: number }[] }
export const body = codecFor<Order>(), querystring = codecFor<{ page: number }>(), reply = codecFor<Order & { id: number }>();`;

const script = (setup) => `import Fastify from "${ROOT}/node_modules/fastify/fastify.js";
const app = Fastify();
${setup}
app.post("/", { schema: { body, querystring, response: { 200: reply } } }, async (request) => ({ ...request.body, id: request.query.page, secret: 1 }));
const lines = Array.from({ length: 20 }, (_, i) => ({ sku: "sku" + i, count: i + 1 }));
const send = (payload) => app.inject({ method: "POST", url: "/?page=2", headers: { "content-type": "application/json" }, payload });
const payload = JSON.stringify({ name: "Ada", lines }), answer = (await send(payload)).json();
if (answer.id !== 2 || answer.secret || answer.lines.length !== 20 || (await send("{}")).statusCode !== 400) throw new Error("a wrong answer");
let rate;
for (const milliseconds of [1500, 1000]) {
  let count = 0;
  for (const end = performance.now() + milliseconds; performance.now() < end; count++) await send(payload);
  rate = (count * 1000) / milliseconds;
}
console.log(rate);`;

export default async function fastify() {
  const scripts = Object.entries(SETUPS).map(([name, setup]) => [`${name}.js`, script(setup)]);
  const cwd = createProject("fastify", false, {
    ...Object.fromEntries(scripts),
    "tsconfig.json": tsconfig(),
    "src/codecs.ts": CODECS,
  });
  await execute({ cwd, args: [SCHEMAFOR, "build"] });
  const rates = new Map(Object.keys(SETUPS).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++)
    for (const [name, all] of rates) all.push(await figuresOf({ cwd, args: [`${name}.js`] }));
  console.log("\nFastify, requests a second");
  for (const [name, all] of rates) console.log(`  ${name.padEnd(12)}${median(all).toFixed(0).padStart(7)}`);
  for (const peer of ["zod", "typebox"])
    printRatio(`times as fast as ${peer}`, median(rates.get("schemafor")) / median(rates.get(peer)));
}
