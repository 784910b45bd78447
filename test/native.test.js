import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertAllCases } from "./support/all-cases.js";
import { COMPILERS, linkedProject, tsconfig } from "./support/cli.js";
import { createRandom, randomTypes } from "./support/random-types.js";

test("TypeScript 7 gives every case the same bytes and messages", async () => {
  const project = linkedProject("typescript7", {}, ["@types/node"]);
  await assertAllCases(project, (config) => project.attempt("schemafor", "build", "-p", config));
});

test("both compilers give random types the same bytes", () => {
  const { declarations, next } = randomTypes(createRandom(Number(process.env.SEEDS ?? 11)));
  const calls = Array.from({ length: 300 }, () => `schemaFor<${next().text}>()`);
  const main = `import { schemaFor } from "schemafor";\n${declarations.join("\n")}
    for (const schema of [${calls.join(",\n")}] as unknown[]) console.log(JSON.stringify(schema));`;
  const [classic, native] = COMPILERS.map((compiler) => {
    const project = linkedProject(compiler, { "tsconfig.json": tsconfig(), "src/main.ts": main });
    project.run("schemafor", "build");
    return project.run("node", "out/main.js").split("\n");
  });
  assert.is(classic.length, 301);
  classic.forEach((line, i) => assert.is(native[i], line, calls[i]));
});

test.run();
