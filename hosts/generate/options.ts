import { basename, extname } from "node:path";
import { isFolder } from "../../support/files/index.js";
import type { Options } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import type { Namer } from "../../transformer/schema/index.js";

export interface GenerateOptions extends Omit<Options, "names"> {
  /** A function is given each definition's name as `"typescript"` has it. */
  readonly names?: Options["names"] | Namer;
  /** Source files, folders, globs, or one tsconfig. */
  readonly files: string | readonly string[];
  /**
   * Names, type expressions such as `Page<User>`, or `*`. The default is every exported type. A name may be in any
   * namespace, or in `declare global`.
   */
  readonly types?: string | readonly string[];
  /** A `.json`, `.yaml` or `.ts` file, or a folder for one file a type. */
  readonly out?: string;
  /** Needed only where `out` does not say. */
  readonly format?: "json" | "yaml";
  /** The tsconfig file, or its folder. The default is the nearest. */
  readonly project?: string;
  /** The schema's `$id`. With one schema for each of several types, the URL that their file names are added to. */
  readonly id?: string;
  /** Adds a codec for each type to a `.ts` file. */
  readonly codecs?: boolean;
  /** A module whose exports `conversions`, `checks` and `messages` are those options of each codec. */
  readonly codecOptions?: string;
  /** Writes JSON on one line. */
  readonly minify?: boolean;
  /** Writes the types that can be written, even if others cannot. The command's exit code is then still 1. */
  readonly keepGoing?: boolean;
}

export interface Target {
  readonly path: string | undefined;
  readonly isFolder: boolean;
  readonly format: "json" | "yaml" | "module";
}

export function targetOf({ out, format: asked, minify, codecs, codecOptions }: GenerateOptions): Target {
  if (codecOptions !== undefined && !codecs)
    throw new UserError("--codec-options is for the codecs of --codecs. Add that.");
  const extension = out === undefined || /[/\\]$/.test(out) || isFolder(out) ? "" : extname(out).toLowerCase();
  if (/^\.[cm]?ts$/.test(extension)) {
    if (asked || minify) throw new UserError(`--format and --minify do not apply to ${out}. Remove them.`);
    return { path: out, isFolder: false, format: "module" };
  }
  if (codecs) throw new UserError("--codecs writes a module. Name a .ts file with --out.");
  const implied = extension === ".json" ? "json" : extension === ".yaml" || extension === ".yml" ? "yaml" : undefined;
  if (extension !== "" && !implied)
    throw new UserError(`--out ${out} is no .json, .yaml or .ts file. For a folder, end the path with a slash.`);
  if (out !== undefined && isProjectFile(out))
    throw new UserError(`--out would overwrite ${out}, which is no schema. Choose another path.`);
  const format: string = asked ?? implied ?? "json";
  if (format !== "json" && format !== "yaml") throw new UserError(`--format cannot be "${format}". Use json or yaml.`);
  if (implied && implied !== format) throw new UserError(`--format ${format} contradicts --out ${out}. Remove it.`);
  if (minify && format !== "json") throw new UserError("--minify applies only to JSON. Remove it.");
  return { path: out, isFolder: out !== undefined && !implied, format };
}

export function isProjectFile(path: string): boolean {
  return /^(?:[jt]sconfig.*|package(?:-lock)?)\.json$/.test(basename(path));
}
