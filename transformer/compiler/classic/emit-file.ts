import type * as TypeScript from "typescript";
import type { FileToEmit, Script, Ts } from "../index.js";

/** Makes the function that emits one file of a project. Its program is kept for as long as it has the wanted text. */
export function fileEmitter(
  ts: Ts,
  createHost: (options: TypeScript.CompilerOptions, overlay: ReadonlyMap<string, string>) => TypeScript.CompilerHost,
): (file: FileToEmit, parsed: TypeScript.ParsedCommandLine) => Script {
  const programs = new Map<string, TypeScript.Program>();
  return ({ fileName, text, overrides }, parsed) => {
    const options = { ...parsed.options, ...overrides };
    const key = JSON.stringify(options);
    let program = programs.get(key);
    if (program?.getSourceFile(fileName)?.text !== text) {
      const earlierRoots = program?.getRootFileNames() ?? parsed.fileNames;
      const rootNames = program?.getSourceFile(fileName) ? earlierRoots : [...earlierRoots, fileName];
      // With the project's own options, the host hands out the files that were parsed for the schemas.
      const host = createHost({ ...parsed.options, noEmitOnError: false }, new Map([[fileName, text]]));
      programs.set(key, (program = ts.createProgram({ rootNames, options, host, oldProgram: program })));
    }
    const script = { code: "", map: "" };
    program.emit(program.getSourceFile(fileName), (name, output) => {
      script[name.endsWith(".map") ? "map" : "code"] = output;
    });
    return script;
  };
}
