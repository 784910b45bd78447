// Ten projects of 100 files, each of which references the one before.
import { appendFileSync, rmSync } from "node:fs";
import { OURS } from "./build.js";
import { BENCH, printRatio, printResults, race, SCHEMAFOR } from "./measure.js";
import { application, CALLS, createProject, tsconfig } from "./workloads.js";

const PROJECTS = [...Array(10).keys()];

function solution(name) {
  const files = PROJECTS.flatMap((i) => {
    const { compilerOptions, include } = tsconfig(OURS);
    const references = i > 0 ? [{ path: `../p${i - 1}` }] : [];
    const own = application(CALLS.schemafor, 100, 20).files;
    if (i > 0) own["src/module0.ts"] += `export type { Model99 as Earlier } from "../../p${i - 1}/src/module99.js";\n`;
    const config = { compilerOptions: { ...compilerOptions, composite: true }, include, references };
    return Object.entries({ ...own, "tsconfig.json": config }).map(([file, text]) => [`p${i}/${file}`, text]);
  });
  const root = { files: [], references: PROJECTS.map((i) => ({ path: `p${i}` })) };
  return createProject(name, true, { ...Object.fromEntries(files), "tsconfig.json": root });
}

const BEFORE = {
  cold(cwd) {
    const made = PROJECTS.flatMap((i) => [`p${i}/out`, `p${i}/tsconfig.tsbuildinfo`]);
    for (const path of [...made, "node_modules/.cache/schemafor"])
      rmSync(`${cwd}/${path}`, { recursive: true, force: true });
  },
  "no change"() {},
  "one edit in the last project": (cwd) => appendFileSync(`${cwd}/p9/src/module50.ts`, `total50([]);\n`),
};

export default async function rebuild() {
  const tools = {
    "tsc -b 7": { cwd: solution("rebuild-tsc"), args: [`${BENCH}/native/node_modules/typescript/bin/tsc`, "-b"] },
    "schemafor build": { cwd: solution("rebuild"), args: [SCHEMAFOR, "build"] },
  };
  let cold;
  for (const [title, before] of Object.entries(BEFORE)) {
    const contenders = Object.entries(tools).map(([name, tool]) => [
      name,
      { ...tool, before: () => before(tool.cwd), check() {} },
    ]);
    const results = await race(Object.fromEntries(contenders));
    printResults(`ten projects, ${title}`, results);
    const [plain, ours] = Object.values(results).map(({ seconds }) => seconds);
    printRatio("schemafor build over tsc -b", ours / plain);
    printRatio("over its own cold build", ours / (cold ??= ours));
  }
}
