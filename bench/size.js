// The bytes that a codec adds to a bundle for browsers.
import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { REAL_TYPES } from "../test/helpers/real-types.js";
import { compile } from "./compile.js";
import { printRatio } from "./measure.js";
import { createProject } from "./workloads.js";

const ourForm = (derive) => `import { ${derive} } from "schemafor/codec";
interface SignUp {
  /** @minLength 2 */
  name: string;
  /** @format email */
  email: string;
  /** @minLength 8 */
  password: string;
  /** @integer @minimum 13 @maximum 120 */
  age: number;
  newsletter: boolean;
}
const form = ${derive}<SignUp>();
export const check = (value: unknown) => form.tryDecode(value);`;

const VALIBOT = `import * as v from "valibot";
const form = v.object({
  name: v.pipe(v.string(), v.minLength(2)),
  email: v.pipe(v.string(), v.email()),
  password: v.pipe(v.string(), v.minLength(8)),
  age: v.pipe(v.number(), v.integer(), v.minValue(13), v.maxValue(120)),
  newsletter: v.boolean(),
});
export const check = (value) => v.safeParse(form, value);`;

/** With no locale loaded, which is its smallest, each of its messages is "Invalid input". */
const ZOD_MINI = `import * as z from "zod/mini";
const form = z.object({
  name: z.string().check(z.minLength(2)),
  email: z.email(),
  password: z.string().check(z.minLength(8)),
  age: z.int().check(z.gte(13), z.lte(120)),
  newsletter: z.boolean(),
});
export const check = (value) => z.safeParse(form, value);`;

const written = (name, source) => `${createProject(name, false, { "main.js": source })}/main.js`;

/** Each gives the path of a module that exports `check`. */
const FORMS = {
  decoderFor: () => compile("size-decoder", ourForm("decoderFor")),
  codecFor: () => compile("size-codec", ourForm("codecFor")),
  Valibot: () => written("size-valibot", VALIBOT),
  "Zod Mini": () => written("size-zod", ZOD_MINI),
};

const VALID = { name: "Ada", email: "ada@example.com", password: "long enough", age: 36, newsletter: true };
const FAULTS = [
  { name: "A" },
  { email: "ada" },
  { password: "short" },
  { age: 12 },
  { age: 121 },
  { age: 36.5 },
  { newsletter: 1 },
];

const WEBHOOKS = `import { codecFor } from "schemafor/codec";
${REAL_TYPES.WebhookEvent}
export const codec = codecFor<T>();`;

/** Codecs over the same ten interfaces. */
function manyCodecs(count) {
  const models = Array.from(
    { length: 10 },
    (_, i) => `/** Record ${i}, as the service keeps it. */ interface Model${i} {
      /** Its key. @format uuid */ id: string;
      /** Where its owner is reached. @format email */ email: string;
      /** What people call it. @minLength 1 @maxLength ${80 + i} */ name${i}: string;
      /** When it was made. */ created: Date;
      state: "new" | "active" | "closed"; tags: string[]; next?: Model${(i + 1) % 10};
    }`,
  );
  const calls = Array.from({ length: count }, (_, i) => `codecFor<{ data${i}: Model${i % 10}[]; page: number }>()`);
  return `import { codecFor } from "schemafor/codec";\n${models.join("\n")}\nexport const codecs = [${calls}];`;
}

function bundle(entry) {
  const outfile = entry.replace(/\.js$/, ".min.js");
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    logLevel: "silent",
  });
  const code = readFileSync(outfile);
  return { outfile, minified: code.length, gzipped: gzipSync(code).length };
}

/** Runs the bundle itself, so that one which has lost code that it needs does not count. */
async function checkedForm(entry) {
  const sizes = bundle(entry);
  const { check } = await import(pathToFileURL(sizes.outfile));
  const accepts = (value) => {
    const { issues, error } = check(value);
    return !issues && !error;
  };
  if (!accepts(VALID) || FAULTS.some((fault) => accepts({ ...VALID, ...fault }))) throw new Error("a wrong verdict");
  return sizes;
}

/** Prints and gives the sizes that `measure` finds, or prints why it failed. */
async function printSizes(name, measure) {
  try {
    const sizes = await measure();
    const figures = ["minified", "gzipped", "built"]
      .filter((kind) => kind in sizes)
      .map((kind) => `${String(sizes[kind]).padStart(9)} ${kind}`);
    console.log(`  ${name.padEnd(16)}${figures.join("")}`);
    return sizes;
  } catch ({ message }) {
    console.log(`  ${name.padEnd(16)}FAILED: ${message.replace(/\s+/g, " ").slice(0, 110)}`);
    return undefined;
  }
}

export default async function size() {
  console.log("\na sign-up form of five fields, bytes");
  const forms = {};
  for (const [name, entry] of Object.entries(FORMS))
    forms[name] = await printSizes(name, async () => checkedForm(await entry()));
  for (const [ours, peer] of Object.entries({ decoderFor: "Valibot", codecFor: "Zod Mini" })) {
    if (forms[ours])
      printRatio(`${ours}, times the gzipped bytes of ${peer}`, forms[ours].gzipped / forms[peer]?.gzipped);
  }

  console.log("\nWebhookEvent, bytes: bundled with the runtime, and as built without it");
  await printSizes("codecFor", async () => {
    const entry = await compile("size-webhooks", WEBHOOKS);
    return { ...bundle(entry), built: statSync(entry).size };
  });

  console.log("\ncodecs over the same ten interfaces, bytes");
  for (const count of [1, 50])
    await printSizes(`${count} in a bundle`, async () => bundle(await compile("size-many", manyCodecs(count))));
}
