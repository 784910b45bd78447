import { TSPC, TTSC } from "./build.js";
import { execute, reasonIn, SCHEMAFOR } from "./measure.js";
import { createProject, tsconfig } from "./workloads.js";

const TYPIA = [{ transform: "typia/lib/transform" }];
const COMPILERS = {
  schemafor: { args: [SCHEMAFOR, "build"], isNative: true },
  typia12: { args: [TSPC], plugins: TYPIA, isNative: false },
  typia14: { args: [TTSC], plugins: TYPIA, isNative: true },
};

/** Builds one TypeScript module in a project called `name`, and gives the path of its JavaScript. Rejects with the reason. */
export async function compile(name, source, compiler = "schemafor") {
  const { args, plugins, isNative } = COMPILERS[compiler];
  const cwd = createProject(name, isNative, { "tsconfig.json": tsconfig(plugins), "src/main.ts": source });
  const { status, output } = await execute({ cwd, args });
  if (status !== 0) throw new Error(reasonIn(output));
  return `${cwd}/out/main.js`;
}
