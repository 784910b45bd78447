import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { TYPESCRIPT_FILE } from "../calls/index.js";
import { compileForNode, formatOf, sourceSpellings } from "./node-source.js";

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (failure) {
    for (const spelling of sourceSpellings(specifier)) {
      try {
        return await next(spelling, context);
      } catch {
        // The first failure is the one that names what the user wrote.
      }
    }
    throw failure;
  }
};

export const load: LoadHook = async (url, context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (!TYPESCRIPT_FILE.test(file)) return next(url, context);
  const format = formatOf(file);
  return { format, source: compileForNode(file, format), shortCircuit: true };
};
