import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { isRecord } from "../../runtime/core/index.js";
import { isFile, normalize, readLoosely } from "../../support/files/index.js";

// TypeScript 7 does not say which files a tsconfig extends, so its rules are repeated here. Node's differ: they know
// `main` and not the `tsconfig` field, and they remember their answers.

const CONDITIONS = new Set(["require", "types", "node", "default"]);

/** The file that `extends` names. One that is named by its path need not exist. */
export function resolveBase(written: string, from: string): string | undefined {
  const name = written.replaceAll("\\", "/");
  const folder = dirname(from);
  if (isAbsolute(name) || /^\.\.?\//.test(name)) {
    const path = resolve(folder, name);
    return normalize(isFile(path) || path.endsWith(".json") ? path : `${path}.json`);
  }
  if (name === "." || name === "..") {
    const file = inFolder(resolve(folder, name));
    return file && normalize(file);
  }
  const file = inOwnPackage(name, folder) ?? inInstalled(name, folder);
  return file && normalize(realpathSync(file));
}

function inOwnPackage(name: string, folder: string): string | undefined {
  const root = ancestorsOf(folder).find((one) => isFile(join(one, "package.json")));
  if (root === undefined) return undefined;
  const manifest = manifestOf(root);
  if (name.startsWith("#")) return inMap(manifest.imports, name, root);
  const [packageName, subpath] = partsOf(name);
  return manifest.name === packageName ? inExports(manifest.exports, subpath, root) : undefined;
}

function inInstalled(name: string, folder: string): string | undefined {
  const [packageName, subpath] = partsOf(name);
  return firstOf(rootsOf(packageName, folder), (root) => {
    const { exports } = manifestOf(root);
    return exports ? inExports(exports, subpath, root) : (asFile(join(root, subpath)) ?? inFolder(join(root, subpath)));
  });
}

/** The folders in which a package may be, nearest first. */
function rootsOf(packageName: string, folder: string): string[] {
  if (process.versions.pnp) {
    try {
      const pnp = createRequire(join(folder, "package.json"))("pnpapi") as {
        resolveToUnqualified(name: string, from: string): string;
      };
      return [resolve(pnp.resolveToUnqualified(packageName, `${folder}/`))];
    } catch {
      // It is no dependency, or the folder is outside Yarn's project.
    }
  }
  const parents = ancestorsOf(folder).filter((one) => basename(one) !== "node_modules");
  return parents.map((one) => join(one, "node_modules", packageName));
}

function asFile(path: string): string | undefined {
  return [path.replace(/\.(?:json|js|ts)$/, ".json"), `${path}.json`].find(
    (one) => one.endsWith(".json") && isFile(one),
  );
}

function inFolder(folder: string): string | undefined {
  const { tsconfig } = manifestOf(folder);
  const named = typeof tsconfig === "string" ? resolve(folder, tsconfig) : undefined;
  return firstOf([...(named ? [named, join(named, "tsconfig")] : []), join(folder, "tsconfig")], asFile);
}

function inExports(exports: unknown, subpath: string, root: string): string | undefined {
  const hasSubpaths = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."));
  return inMap(hasSubpaths ? exports : { ".": exports }, subpath, root);
}

/** `map` is a package's `exports` or `imports`. */
function inMap(map: unknown, key: string, root: string): string | undefined {
  const match = isRecord(map) ? bestMatch(map, key) : undefined;
  function inTarget(target: unknown): string | undefined {
    if (Array.isArray(target)) return firstOf(target, inTarget);
    if (isRecord(target))
      return firstOf(Object.keys(target), (one) => (CONDITIONS.has(one) ? inTarget(target[one]) : undefined));
    if (typeof target !== "string") return undefined;
    const path = target.replaceAll("*", () => match!.star);
    if (path.startsWith("./")) return asFile(join(root, path));
    return key.startsWith("#") ? inInstalled(path, root) : undefined;
  }
  return inTarget(match?.value);
}

/** The entry for `key` among patterns that may have a `*`, and what that stood for. The longest prefix wins. */
export function bestMatch(
  patterns: Record<string, unknown>,
  key: string,
): { value: unknown; star: string } | undefined {
  if (Object.hasOwn(patterns, key)) return { value: patterns[key], star: "" };
  const [best] = Object.keys(patterns)
    .map((pattern) => pattern.split("*") as [string, string])
    .filter((parts) => parts.length === 2 && key.startsWith(parts[0]) && key.slice(parts[0].length).endsWith(parts[1]))
    .sort((a, b) => b[0].length - a[0].length);
  return best && { value: patterns[best.join("*")], star: key.slice(best[0].length, key.length - best[1].length) };
}

/** `@scope/name/file` is `@scope/name` and `./file`. */
function partsOf(name: string): [string, string] {
  const [packageName] = /^(?:@[^/]*\/)?[^/]*/.exec(name)!;
  return [packageName, `.${name.slice(packageName.length)}`];
}

function manifestOf(folder: string): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(readLoosely(join(folder, "package.json")) ?? "{}");
    return isRecord(json) ? json : {};
  } catch {
    return {};
  }
}

function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

function firstOf<Item>(items: readonly Item[], find: (item: Item) => string | undefined): string | undefined {
  return items.reduce<string | undefined>((found, item) => found ?? find(item), undefined);
}
