// The kubernetes dialect, judged by a real API server. Each type is one property of a shared CRD, as CRDs are slow to make.
import { isDeepStrictEqual } from "node:util";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { SHAPES } from "../../runtime/dialects/kubernetes-shapes.js";
import { converted, validatorIn } from "../../runtime/dialects/support.js";
import { buildCases, CASE_FILES, readCases } from "../../helpers/cases.js";
import { run, schemaOf } from "../../helpers/compile.js";
import { createRandom, randomTypes } from "../../helpers/random-types.js";
import { setUp } from "../../helpers/set-up.js";
import { startCluster } from "./server.js";

const ROUNDS = Number(process.env.ROUNDS ?? 400);
const GROUP = "dialect.example.com";
const test = suite("cluster/dialect");
let cluster;

setUp(test, async () => {
  cluster = await startCluster();
});
test.after(() => cluster?.stop());

/** Installs a CRD, and returns a function that offers a value to one of the schemas and tells what would be stored. */
async function serve(kind, schemas) {
  const plural = `${kind.toLowerCase()}s`;
  const holders = schemas.map((value, i) => [`t${i}`, { type: "object", properties: { value }, required: ["value"] }]);
  const openAPIV3Schema = { type: "object", properties: Object.fromEntries(holders) };
  await cluster.install({
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name: `${plural}.${GROUP}` },
    spec: {
      group: GROUP,
      scope: "Cluster",
      names: { kind, plural },
      versions: [{ name: "v1", served: true, storage: true, schema: { openAPIV3Schema } }],
    },
  });
  return async (i, value) => {
    const object = { apiVersion: `${GROUP}/v1`, kind, metadata: { name: "a" }, [`t${i}`]: { value } };
    const { status, body } = await cluster.request("POST", `/apis/${GROUP}/v1/${plural}?dryRun=All`, object);
    assert.ok(status === 201 || status === 422, body.message);
    return { isAccepted: status === 201, stored: body[`t${i}`]?.value, message: body.message };
  };
}

/** A fault of the server, which the manual names: its check of a string with a format lets arrays through. */
const isArrayForFormat = ({ data, parentSchema }) => Array.isArray(data) && parentSchema.format !== undefined;

/** Defaults may have been added. Go's text is UTF-8, which has no half of a surrogate pair. */
function holdsAll(stored, sent) {
  if (typeof sent === "string") return stored === sent.toWellFormed();
  if (typeof sent !== "object" || sent === null) return stored === sent;
  return Object.keys(sent).every((key) => Object.hasOwn(stored ?? {}, key) && holdsAll(stored[key], sent[key]));
}

/**
 * Requires the server to store whole each value that is valid and holds only declared keys (`closed` accepts it),
 * and, unless the dialect warned, to store nothing that `original` rejects.
 */
async function judge(kind, subjects) {
  const offer = await serve(
    kind,
    subjects.map(({ schema }) => schema),
  );
  const counts = { types: subjects.length, exact: 0, stored: 0, rejected: 0 };
  const faults = [];
  await Promise.all(
    subjects.map(async ({ name, schema, original, closed, warnings, values }, i) => {
      const [isValid, isDeclared] = [original, closed].map((one) =>
        validatorIn("draft-2020-12", one, { strict: false, verbose: true }),
      );
      const mayNarrow = warnings.some((text) => /fractions are rejected|reads the format/.test(text));
      if (warnings.length === 0) counts.exact++;
      for (const value of values) {
        const { isAccepted, stored, message } = await offer(i, value);
        const fault = (what) =>
          faults.push(`${name}: ${what} ${JSON.stringify(value)} under ${JSON.stringify(schema)}`);
        counts[isAccepted ? "stored" : "rejected"]++;
        if (isValid(value) && isDeclared(value)) {
          if (!isAccepted && !mayNarrow) fault(`${message} for`);
          if (isAccepted && !holdsAll(stored, value)) fault(`kept ${JSON.stringify(stored)} of`);
        } else if (isAccepted && warnings.length === 0 && !isValid(stored) && !isValid.errors.some(isArrayForFormat))
          fault("accepted");
      }
    }),
  );
  assert.ok(faults.length === 0, `${faults.length} faults\n${faults.slice(0, 8).join("\n")}`);
  if (process.env.COUNTS) console.log(kind, counts);
  return counts;
}

test("unions, enums, lists and rules keep their meaning", async () => {
  const cases = Object.entries(SHAPES).map(([name, shape]) => ({ ...shape, name, files: { "main.ts": shape.source } }));
  const outcomeOf = buildCases(cases, { dialect: "kubernetes" });
  const offer = await serve(
    "Shape",
    cases.map((one) => outcomeOf(one).load().schema),
  );
  for (const [i, { name, accepts, rejects }] of cases.entries()) {
    for (const value of accepts) {
      const { stored, message } = await offer(i, value);
      assert.equal(stored, value, `${name}: ${message ?? "pruned"}`);
    }
    for (const value of rejects) assert.not.ok((await offer(i, value)).isAccepted, `${name}: ${JSON.stringify(value)}`);
  }
});

test("defaults are applied, and never make a valid value invalid", async () => {
  const source = `interface T {
    /** @default 3 */ size: number;
    /** @default {} */ inner: { /** @default "a" */ mode: "a" | "b" };
    /** @default 1 @alias n */ count: number;
    either?: { /** @default 1 */ a?: number; b?: never } | { a?: never; b: string };
  }`;
  const offer = await serve("Filled", [converted(schemaOf(source), "kubernetes").schema]);
  const sent = { n: 2, either: { b: "" } };
  assert.equal((await offer(0, sent)).stored, { ...sent, size: 3, inner: { mode: "a" } });
});

test("every shared case that the dialect takes", async () => {
  const cases = CASE_FILES.flatMap((file) =>
    readCases(file)
      .filter(({ errors, options }) => errors.length === 0 && !options?.dialect && !options?.definitionsPath)
      .map((one) => ({ ...one, name: `${file}.${one.name}` })),
  );
  const builds = [{ dialect: "kubernetes" }, undefined, { additionalProperties: false }].map((options) =>
    buildCases(cases, options),
  );
  const subjects = cases.flatMap((one) => {
    const [kubernetes, original, closed] = builds.map((outcomeOf) => outcomeOf(one));
    for (const error of kubernetes.errors) assert.match(error, /no recursive schemas|cannot compile the pattern/);
    if (kubernetes.errors.length > 0) return [];
    return {
      name: one.name,
      schema: kubernetes.load().schema,
      original: original.load().schema,
      closed: closed.load().schema,
      warnings: kubernetes.warnings.filter((text) => !original.warnings.includes(text)),
      values: [...one.accepts, ...one.rejects],
    };
  });
  const { types, exact } = await judge("Case", subjects);
  assert.ok(types > cases.length * 0.75 && exact > types / 2, `${types} of ${cases.length} taken, ${exact} exactly`);
});

test("random types, open and closed", async () => {
  const random = createRandom(Number(process.env.SEED ?? 11));
  const [plain, converting] = [randomTypes(random), randomTypes(random, { prefix: "C", converting: true })];
  const types = random.times(ROUNDS, (i) => (i % 4 === 0 ? converting : plain).next(2 + (i % 2)));
  const calls = types.map(({ text }) => `[schemaFor<${text}>(), schemaFor<${text}>({ additionalProperties: false })]`);
  const declarations = [...plain.declarations, ...converting.declarations].join("\n");
  const { pairs } = run(
    `import { schemaFor } from "schemafor";\n${declarations}\nexport const pairs: any = [${calls}];`,
  );

  const subjects = types.flatMap(({ text, sample }, i) => {
    const [open, closed] = pairs[i];
    const original = i % 3 === 0 ? closed : open;
    try {
      const { schema, warnings } = converted(original, "kubernetes");
      const values = random
        .times(10, sample)
        .filter((value, j, all) => all.findIndex((other) => isDeepStrictEqual(other, value)) === j);
      return { name: text, schema, original, closed, warnings: warnings.map(({ message }) => message), values };
    } catch (error) {
      assert.match(error.message, "no recursive schemas");
      return [];
    }
  });
  const counts = await judge("Random", subjects);
  assert.ok(counts.types > ROUNDS * 0.7 && counts.exact > ROUNDS / 3, JSON.stringify(counts));
  assert.ok(counts.stored > ROUNDS && counts.rejected > ROUNDS / 2, JSON.stringify(counts));
});

test.run();
