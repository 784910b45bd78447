import type * as NativeFs from "typescript7/fs";
import type * as Native from "typescript7/sync";
import type { FileToEmit, Script } from "../index.js";
import type { Opened } from "./emit.js";

/** Makes the function that emits one file of a project. Its program is kept for as long as it has the wanted text. */
export function fileEmitter(
  api: Native.API,
  load: NodeJS.Require,
): (file: FileToEmit, parsed: Native.ParsedCommandLine) => Script {
  const programs = new Map<string, Opened>();
  return ({ fileName, text, overrides }, parsed) => {
    const compilerOptions = { ...parsed.options, ...overrides };
    const key = JSON.stringify(compilerOptions);
    let opened = programs.get(key);
    if (opened?.program.getSourceFile(fileName)?.text !== text) {
      const snapshot = api.createSnapshot({
        fileSystem: (load("typescript/fs") as typeof NativeFs).createFileSystemLayer([[fileName, text]]),
        createPrograms: [{ rootFiles: [...new Set([...parsed.fileNames, fileName])], compilerOptions }],
      });
      opened?.snapshot.dispose();
      programs.set(key, (opened = { snapshot, program: snapshot.operation.createdPrograms[0] }));
    }
    const script = { code: "", map: "" };
    for (const [name, output] of opened.program.getJavaScriptEmit([fileName]).outputFiles)
      script[name.endsWith(".map") ? "map" : "code"] = output.text;
    return script;
  };
}
