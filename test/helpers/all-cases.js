import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { CASE_FILES, filesOfCases, readCases } from "./cases.js";
import { tsconfig } from "./cli.js";
import { readSnapshot } from "./snapshot.js";

/** Builds every case in `project` with `build(config)`, and requires the snapshots' bytes and the expected messages. */
export async function assertAllCases(project, build, skip = () => false) {
  const all = CASE_FILES.flatMap((file) =>
    readCases(file).map((one) => ({ ...one, expected: JSON.stringify(readSnapshot(file, one.name)) })),
  );
  const groups = new Map();
  for (const one of all.filter((each) => !skip(each))) {
    const key = JSON.stringify(one.compilerOptions ?? {});
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  const faults = [];
  for (const [i, [key, cases]] of [...groups].entries()) {
    const files = Object.entries(filesOfCases(cases)).map(([name, text]) => [`src/${name}`, text]);
    const include = cases.map(({ name }) => `src/${name}`);
    project.write({ ...Object.fromEntries(files), [`group${i}.json`]: tsconfig(JSON.parse(key), { include }) });
    const messages = build(`group${i}.json`).text.split(/^(?=src\/)/m);

    for (const { name, errors, warnings, expected } of cases) {
      const own = messages.filter((message) => message.startsWith(`src/${name}/`));
      for (const text of [...errors, ...warnings])
        if (!own.join().includes(text)) faults.push(`${name}: no "${text}" in ${own}`);
      if (errors.length > 0) continue;
      if (warnings.length === 0 && own.length > 0) faults.push(`${name}: ${own}`);
      const { schema } = await import(pathToFileURL(`${project.folder}/out/${name}/main.js`)).catch(() => ({}));
      if (JSON.stringify(schema) !== expected) faults.push(`${name}: ${JSON.stringify(schema)} is not ${expected}`);
    }
  }
  assert.ok(faults.length === 0, faults.join("\n"));
}
