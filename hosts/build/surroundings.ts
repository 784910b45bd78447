import { basename, dirname, resolve } from "node:path";
import { normalize, readLoosely } from "../../support/files/index.js";
import type { CompilerDiagnostic } from "../../transformer/compiler/index.js";
import { mappedPaths } from "../project/index.js";
import { digest, type Disk } from "./disk.js";
import type { Unit } from "./plan.js";

// An import may come to mean another file though no file that was read has changed: a package is installed nearer, or
// `a.ts` appears beside `a.d.ts`. TypeScript 7 does not say where it has looked, so this covers where it may have.

/** The folders around some files, up to the root. */
export function foldersAround(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) for (let at = dirname(file); !folders.has(at); at = dirname(at)) folders.add(at);
  return folders;
}

export const inside = (folder: string, name: string): string => `${folder.replace(/\/$/, "")}/${name}`;

const stemOf = (path: string): string => basename(path).replace(/\..*/s, "");

/** Where the imports of `files` may be looked for, and which names there they may mean. */
function searchAround(unit: Unit, files: readonly string[]): { folders: Set<string>; isRival(name: string): boolean } {
  const folders = foldersAround([...files, ...searchedPlaces(unit)]);
  const stems = new Set([...files, ...folders].map(stemOf));
  return { folders, isRival: (name) => stems.has(stemOf(name)) && /\.[cm]?tsx?(?:\n|$)/.test(name) };
}

/** The files on disk that an import of one of `files` may mean. */
export function rivalsOf(disk: Disk, unit: Unit, files: readonly string[]): string[] {
  const { folders, isRival } = searchAround(unit, files);
  return [...folders].flatMap((folder) =>
    disk.entriesOf(folder).flatMap((name) => (isRival(name) ? inside(folder, name.split("\n")[0]!) : [])),
  );
}

/** Changes if a file appears or goes that an import of one of `files` may mean, or a package does. */
export function surroundingsOf(disk: Disk, unit: Unit, files: readonly string[]): string {
  const { folders, isRival } = searchAround(unit, files);
  const lines = [...folders].sort().flatMap((folder) => {
    const entries = disk.entriesOf(folder);
    const hasPackages = entries.some((name) => /^node_modules(?:\n|$)/.test(name));
    const names = [
      ...entries.filter(isRival),
      ...(hasPackages ? packagesIn(disk, inside(folder, "node_modules")) : []),
    ];
    return names.length > 0 ? [folder, ...names] : [];
  });
  const types = unit.config.options.typeRoots?.flatMap((folder) => packagesIn(disk, folder));
  // A reference's source stands for a declaration file, which stays on disk when the source goes.
  const referenced = [...unit.references].flatMap(({ config }) => config.fileNames.filter(isRival));
  return digest(JSON.stringify([lines, types, referenced]));
}

function packagesIn(disk: Disk, folder: string): string[] {
  const names = disk.entriesOf(folder).filter((name) => !name.startsWith("."));
  return names.flatMap((name) =>
    name.startsWith("@") ? [name, ...disk.entriesOf(inside(folder, name.split("\n")[0]!))] : name,
  );
}

/** A file in each folder that the options add to the search. */
function searchedPlaces({ file, tsconfig, config }: Unit): string[] {
  const specifiers = ["_", ...Object.keys(tsconfig.paths?.patterns ?? {}).map((pattern) => pattern.replace("*", "_"))];
  const mapped = specifiers.flatMap((specifier) => mappedPaths(tsconfig, specifier));
  return [file, ...mapped.map(normalize), ...(config.options.rootDirs ?? []).map((folder) => inside(folder, "_"))];
}

/** The errors that name a module or a file which was not found. */
const NOT_FOUND = new Set([2307, 2688, 2792, 2882, 6053, 7016]);

/** Where the files may appear whose absence these errors report. */
export function awaitedBy(errors: readonly CompilerDiagnostic[], { file, tsconfig }: Unit): string[] {
  const paths = errors.flatMap(({ code, text, place }) => {
    const specifier = NOT_FOUND.has(code) ? /'([^']+)'/.exec(text)?.[1] : undefined;
    const importer = place?.file ?? file;
    if (specifier === undefined) return [];
    if (/^(?:[./]|\w:\/)/.test(specifier)) return resolve(dirname(importer), specifier);
    const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)![0];
    const installed = [...foldersAround([importer])].flatMap((folder) => {
      const modules = inside(folder, "node_modules");
      return [
        inside(modules, specifier),
        inside(modules, `@types/${name}`),
        ...entriesOfPackage(inside(modules, name)),
      ];
    });
    return [...mappedPaths(tsconfig, specifier), ...installed];
  });
  return [...new Set(paths)].map(normalize).flatMap((path) => [path, inside(path, "index.ts")]);
}

/** A package of the same workspace may be there, and not be built yet. */
function entriesOfPackage(folder: string): string[] {
  const manifest = readLoosely(inside(folder, "package.json")) ?? "";
  return Array.from(manifest.matchAll(/"([^"\s]+\.[cm]?[jt]s)"/g), ([, path]) => resolve(folder, path!));
}
