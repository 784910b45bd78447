import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, parse, relative, resolve } from "node:path";
import { isFolder, normalize, showPath } from "../../../support/files/index.js";
import { UserError } from "../../../support/index.js";
import { copyTree } from "./copy.js";
import { linkPackages } from "./packages.js";
import { git, lineOf } from "./run.js";

export interface Wanted {
  readonly ref: string;
  readonly path: string;
  readonly isGlob: boolean;
  /** Whether scripts and installed packages are needed, besides JSON and YAML. */
  readonly needsSource: boolean;
}

export interface Commit {
  /** The wanted path, in the copy. */
  readonly operand: string;
  copyOf(path: string): string;
  /** Writes the copy's paths as `REF:PATH`. */
  relabel(text: string): string;
}

const DOCUMENT = /\.(?:json[c5]?|ya?ml|gz|schema)$|(?:^|\/)[^./]+$/i;
const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i;

/** The copy is removed when `use` is done. */
export async function withCommit<Result>(wanted: Wanted, use: (commit: Commit) => Promise<Result>): Promise<Result> {
  const { ref, path, isGlob, needsSource } = wanted;
  const { folder, rest } = split(path);
  const root = rootOf(folder, path);
  const commit = commitOf(root, ref);
  const temporary = realpathSync.native(mkdtempSync(join(tmpdir(), "schemafor-diff-")));
  // The copy keeps the folders above the repository, where packages may be installed too.
  const mirror = (real: string): string => join(temporary, relative(parse(real).root, real));
  // One spelling may end in the other, so the longer goes first.
  const spellings = [normalize(mirror(root)), showPath(mirror(root))].sort((a, b) => b.length - a.length);
  const relabel = (text: string): string =>
    spellings.reduce((result, spelling) => result.replaceAll(`${spelling}/`, () => `${ref}:`), text);
  try {
    const named = relative(root, join(folder, rest)).replaceAll("\\", "/");
    const isNeeded = (file: string): boolean =>
      file === named || DOCUMENT.test(file) || (needsSource && SCRIPT.test(file));
    const folders = copyTree(root, commit, mirror, isNeeded);
    if (needsSource) linkPackages(root, folders, mirror);

    const copy = mirror(join(folder, rest));
    if (!isGlob && !existsSync(copy))
      throw new UserError(
        `${path} does not exist in ${ref}. If it has moved, name its old path first: schemafor diff OLD NEW --against ${ref}. If it is new, there is nothing to compare.`,
      );
    const { convertPathToPattern } = require("tinyglobby") as typeof import("tinyglobby");
    const operand = isGlob ? `${convertPathToPattern(mirror(folder))}/${rest.replaceAll("\\", "/")}` : copy;
    const copyOf = (other: string): string => mirror(join(split(other).folder, split(other).rest));
    return await use({ operand, copyOf, relabel }).catch((cause: unknown) => {
      if (!(cause instanceof UserError)) throw cause;
      const note = /SF\d+/.test(cause.message) ? `\nThe old side has only the files that are committed in ${ref}.` : "";
      throw new UserError(relabel(cause.message) + note, { cause });
    });
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}

/** The real path of the nearest folder that exists, and the way on from there. */
function split(path: string): { folder: string; rest: string } {
  let folder = resolve(path);
  while (!isFolder(folder)) folder = dirname(folder);
  return { folder: realpathSync.native(folder), rest: relative(folder, resolve(path)) };
}

function rootOf(folder: string, path: string): string {
  const answer = git(folder, ["rev-parse", "--show-toplevel"]);
  const root = lineOf(answer);
  if (root) return realpathSync.native(root);
  throw new UserError(
    `--against needs a git repository, and git finds none for ${path}: ${answer.complaint}\nRun this in a clone, or name the old side's path.`,
  );
}

function commitOf(root: string, ref: string): string {
  const commit = ref.startsWith("-")
    ? undefined
    : lineOf(git(root, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`]));
  if (commit) return commit;
  const isShallow = lineOf(git(root, ["rev-parse", "--is-shallow-repository"])) === "true";
  throw new UserError(
    isShallow
      ? `This clone is shallow, and has no commit "${ref}". Fetch it: git fetch --unshallow origin "+refs/heads/*:refs/remotes/origin/*", or set fetch-depth: 0 for actions/checkout.`
      : `Git knows no commit "${ref}". Check the name, or run git fetch.`,
  );
}
