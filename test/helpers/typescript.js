// TypeScript 6, for every test that runs it in this thread. Its standard library is parsed once for all their programs,
// as an editor parses it once for all its projects.
import { createRequire } from "node:module";
import { dirname } from "node:path";

// `import` would first scan all nine megabytes for the names that they export.
const require = createRequire(import.meta.url);
const real = require("typescript");
const LIBRARY = dirname(real.getDefaultLibFilePath({})).replaceAll("\\", "/");
const parsed = new Map();

function createCompilerHost(...settings) {
  const host = real.createCompilerHost(...settings);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!name.startsWith(LIBRARY)) return getSourceFile(name, ...rest);
    if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest));
    return parsed.get(name);
  };
  return host;
}

export const ts = { ...real, createCompilerHost };

// This is what the hosts get, when they load a project's compiler.
require.cache[require.resolve("typescript")].exports = ts;
