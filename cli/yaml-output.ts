import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { isFile, isFolder, normalize, printYaml, readIfPresent, showPath } from "../support/files/index.js";
import { UserError } from "../support/index.js";
import type { Arguments } from "./command.js";
import { checkOutputFlags, deliver } from "./output.js";

/**
 * Where `--out` is a folder, `nameOf` gives the name of an object's own file. With an `owner`, each file there is marked
 * as that owner's: no other file is replaced, and those of objects that are gone are removed.
 */
type Writer = <Item extends object>(
  objects: readonly Item[],
  nameOf: (object: Item) => string,
  owner?: string,
) => boolean;

/** Checks `--out` and `--check`, and gives a function that writes Kubernetes objects as they ask. */
export function yamlWriter(args: Arguments): Writer {
  checkOutputFlags(args);
  const [out, check] = [args.one("out"), args.has("check")];
  const isOneFile = out === undefined || /\.ya?ml$/i.test(out);
  if (!isOneFile && isFile(out))
    throw new UserError(`--out ${out} is no .yaml file and no folder. Choose another path.`);
  return (objects, nameOf, owner) => {
    const all = objects.map(printYaml).join("---\n");
    if (out === undefined) return (process.stdout.write(all), true);
    if (isOneFile) return deliver(new Map([[normalize(out), all]]), check);
    const files = new Map(objects.map((object) => [normalize(join(out, `${nameOf(object)}.yaml`)), printYaml(object)]));
    return owner === undefined ? deliver(files, check) : deliverOwned(out, files, owner, check);
  };
}

/** It names the file, so that a user's copy under another name is theirs. */
const markOf = (file: string, owner: string): string =>
  `# schemafor generates ${basename(file)} for ${owner}. Do not edit.\n`;

function ownerOf(file: string): string | undefined {
  const mark = /^# schemafor generates (\S+) for (\S+)\. Do not edit\.\r?\n/.exec(
    readIfPresent(file)?.toString() ?? "",
  );
  return mark?.[1] === basename(file) ? mark[2] : undefined;
}

function deliverOwned(folder: string, files: ReadonlyMap<string, string>, owner: string, check: boolean): boolean {
  const foreign = [...files.keys()].find((file) => isFile(file) && ownerOf(file) !== owner);
  if (foreign)
    throw new UserError(
      `${showPath(foreign)} was not generated for ${owner}, and would be replaced. Remove it, or choose another folder.`,
    );
  const others = (isFolder(folder) ? readdirSync(folder) : [])
    .map((name) => normalize(join(folder, name)))
    .filter((file) => file.endsWith(".yaml") && isFile(file) && !files.has(file));
  const stale = others.filter((file) => ownerOf(file) === owner);
  // These may be a neighbour's, or this one's from before it was renamed.
  for (const other of new Set(others.map(ownerOf)))
    if (other !== undefined && other !== owner)
      console.error(`${folder} also has files that were generated for ${other}. Remove them if that is gone.`);

  const isUpToDate = deliver(new Map([...files].map(([file, text]) => [file, markOf(file, owner) + text])), check);
  for (const file of stale) {
    if (check) console.log(`${showPath(file)} is no longer generated. Run the command without --check to remove it.`);
    else remove(file);
  }
  return isUpToDate && !(check && stale.length > 0);
}

function remove(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch (error) {
    throw new UserError(
      `${showPath(file)} is no longer generated, and cannot be removed: ${(error as Error).message}. Remove it yourself.`,
    );
  }
}
