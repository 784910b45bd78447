import { printResults, race } from "./measure.js";
import { application, CALLS, createProject, tsconfig } from "./workloads.js";

/** A script that loads one module with a schema, from a project of a hundred. */
export default async function register() {
  const files = {
    ...application(CALLS.schemafor, 100, 20).files,
    "tsconfig.json": tsconfig(),
    "src/main.ts": 'import { schema } from "./module5.js";\nconsole.log(schema.title);',
    "src/plain.ts": 'console.log("Model5" as string);',
  };
  const check = (output) => {
    if (!output.includes("Model5")) throw new Error("no schema");
  };
  const [classic, native] = [false, true].map((isNative) => createProject("register", isNative, files));
  const args = ["--import", "schemafor/register", "src/main.ts"];
  const results = await race({
    "Node alone, stripping types": { cwd: native, args: ["src/plain.ts"], check },
    "register, TypeScript 7": { cwd: native, args, check },
    "register, TypeScript 6": { cwd: classic, args, check },
  });
  printResults("start a script", results);
}
