import { dirname, join } from "node:path";
import type * as Native from "typescript7/sync";
import { compareVersion } from "../../../support/index.js";
import { linksOf, type Links } from "./links.js";
import type { TreeFormat } from "./plain-tree.js";
import { treesOf, type Trees } from "./trees.js";

/** What is done past the API where its insides are known, and through it elsewhere. The answers are the same. */
export interface Internals {
  readonly trees: Trees;
  /** For one program. */
  newLinks(): Links;
}

/** The version whose private parts were read, and which the tests compare with its public ones. */
const KNOWN_VERSION = "7.1";

export function internalsOf(load: NodeJS.Require, sync: typeof Native, syntaxKind: object): Internals {
  const manifest = load.resolve("typescript/package.json");
  const isKnown = compareVersion((load(manifest) as { version: string }).version, KNOWN_VERSION) === 0;
  const format = isKnown ? treeFormatIn(load, dirname(manifest)) : undefined;
  return { trees: treesOf(format, syntaxKind), newLinks: () => linksOf(sync, isKnown) };
}

function treeFormatIn(load: NodeJS.Require, folder: string): TreeFormat | undefined {
  try {
    return load(join(folder, "dist/api/node/protocol.js")) as TreeFormat;
  } catch {
    return undefined;
  }
}
