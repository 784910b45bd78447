// `node --import schemafor/register main.ts`: runs TypeScript with its calls compiled.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { compileForNode, sourceSpellings } from "./node-source.js";

interface CommonJsLoader {
  _resolveFilename(specifier: string, ...rest: unknown[]): string;
}

if (isMainThread) Module.register("./node-hooks.js", pathToFileURL(__filename));
process.setSourceMapsEnabled(true);

// On Node 20 the hooks above do not see `require`, which has only these older ones.
for (const extension of [".ts", ".cts", ".tsx"]) {
  require.extensions[extension] = (module, file) => {
    (module as unknown as { _compile(code: string, file: string): void })._compile(
      compileForNode(file, "commonjs"),
      file,
    );
  };
}

const loader = Module as unknown as CommonJsLoader;
const resolveFilename = loader._resolveFilename;
loader._resolveFilename = function (specifier, ...rest) {
  let firstFailure: unknown;
  for (const spelling of [specifier, ...sourceSpellings(specifier)]) {
    try {
      return resolveFilename.call(this, spelling, ...rest);
    } catch (failure) {
      firstFailure ??= failure;
    }
  }
  throw firstFailure;
};
