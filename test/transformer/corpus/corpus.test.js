// Types that other people wrote. `ONLY=zod npm run test:corpus` takes one package.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, tsconfig } from "../../helpers/cli.js";
import { PACKAGES } from "./packages.js";
import { corpusProject, here } from "./project.js";
import { refusalsOf } from "./refusals.js";
import { NO_DATA, UTILITIES } from "./type-fest.js";

const WATCHDOG = 300_000;
const config = tsconfig({ types: ["node"], module: "esnext", moduleResolution: "bundler" }, { include: [], files: [] });

const [classic, native] = COMPILERS.map((compiler) => corpusProject(compiler, { "tsconfig.json": config }));

/** A process of its own, so that a hang or a crash fails one test. */
async function node(...args) {
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: WATCHDOG, maxBuffer: 1 << 28 });
  return stdout;
}

async function derive(project, name, ...flags) {
  const file = `${project.folder}/${name.replace(/\W/g, "-")}.ts`;
  const out = `${file}${flags}.json`;
  project.write({ [file.slice(project.folder.length)]: PACKAGES[name] });
  await node(here("derive.js"), file, out, ...flags);
  return { file, out, results: JSON.parse(readFileSync(out, "utf8")) };
}

// The compilers' standard libraries differ, and so may the first fault in a refused type.
const outcome = ({ schema, problems } = {}) => JSON.stringify(schema ? [schema, problems] : problems && "refused");
const differing = (a, b) => a.filter((one, i) => outcome(one) !== outcome(b[i])).map(({ name }) => name);
const totals = { packages: 0, schemas: 0, refused: 0, accepted: 0, rejected: 0 };

for (const name of Object.keys(PACKAGES).filter((one) => (process.env.ONLY ?? one) === one)) {
  test(name, async () => {
    const [{ file, out, results }, onNative] = await Promise.all([derive(classic, name), derive(native, name)]);
    const [reversed, judged] = await Promise.all([
      results.length > 1 ? derive(classic, name, "reversed") : { results },
      // Ajv compiles references by recursion, and schema.org's go thousands deep.
      node("--stack-size=7000", here("judge.js"), file, out),
    ]);
    const refused = results.filter(({ schema }) => !schema);
    const unlisted = refused.flatMap(({ name: type, problems }) => {
      const { path, message } = problems.find(({ severity }) => severity === "error");
      return refusalsOf(name).includes(type.replace(/^all\./, "")) ? [] : `${path}: ${message}`;
    });
    const { accepted, rejected, faults } = JSON.parse(judged);
    assert.equal(
      {
        unlisted,
        faults,
        onNative: differing(results, onNative.results),
        reversed: differing(results, reversed.results),
      },
      { unlisted: [], faults: [], onNative: [], reversed: [] },
    );
    assert.is(onNative.results.length, results.length);
    assert.is(refused.length, refusalsOf(name).length, "a listed type is no longer refused");
    assert.ok(accepted > 0 && rejected > 0, `${accepted} values were accepted, and ${rejected} rejected`);

    const counts = {
      packages: 1,
      schemas: results.length - refused.length,
      refused: refused.length,
      accepted,
      rejected,
    };
    for (const key of Object.keys(totals)) totals[key] += counts[key];
    CHECKS[name]?.((type) => results.find((one) => one.name === type).schema);
  });
}

/** What is asked of some packages besides. Each is given the text of a schema by its type's name. */
const CHECKS = {
  "openapi-types": (schemaOf) => assert.ok(schemaOf("PathItem").length < 200_000),
  "type-fest"(schemaOf) {
    const exported = readFileSync(here("node_modules/type-fest/index.d.ts"), "utf8");
    const sources = readdirSync(here("node_modules/type-fest/source")).filter((file) => file.endsWith(".d.ts"));
    const generics = sources
      .flatMap((file) => [
        ...readFileSync(here(`node_modules/type-fest/source/${file}`), "utf8").matchAll(/^export type (\w+)</gm),
      ])
      .map(([, generic]) => generic)
      .filter((generic) => new RegExp(`[{,\\s]${generic}\\s*[,}]`).test(exported));
    assert.ok(generics.length > 150);
    assert.equal(
      generics.filter((generic) => !UTILITIES.includes(generic) && !NO_DATA.includes(generic)),
      [],
    );
    // The types that they are given have no comments, so any would be the generic's own. Only one is a data type itself.
    const described = UTILITIES.filter((name) => /"(?:description|examples|deprecated|_\w+)":/.test(schemaOf(name)));
    assert.equal(described, ["NonEmptyTuple"]);
  },
};

test.after(() => console.log(totals));
test.run();
