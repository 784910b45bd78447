import type { LoadHook, ResolveHook } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { formatOf } from "./formats.js";
import { compileForNode, onDependencies } from "./node-source.js";
import { firstResolved, otherSpellings } from "./spellings.js";

const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;
const asUrl = (spelling: string): string => (isAbsolute(spelling) ? pathToFileURL(spelling).href : spelling);

export function initialize(port: MessagePort): void {
  onDependencies((files) => port.postMessage(files));
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (failure) {
    for (const spelling of otherSpellings(specifier, pathOf(context.parentURL))) {
      try {
        return await next(asUrl(spelling), context);
      } catch {
        // The first failure is the one that names what the user wrote.
      }
    }
    throw failure;
  }
};

export const load: LoadHook = (url, context, next) => {
  const file = pathOf(url) ?? "";
  if (!TYPESCRIPT_FILE.test(file)) return next(url, context);
  const format = formatOf(file);
  return { format, source: compileForNode(file, format), shortCircuit: true };
};

/** The same for `module.registerHooks`. `require` gets its own spellings. */
export const SYNCHRONOUS_HOOKS = {
  load,
  resolve: ((specifier, context, next) =>
    [...context.conditions].includes("require")
      ? next(specifier, context)
      : firstResolved(specifier, pathOf(context.parentURL), (one) =>
          next(one === specifier ? one : asUrl(one), context),
        )) satisfies ResolveHook,
};
