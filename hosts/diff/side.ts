import type { Contracts, Standalone } from "./base/index.js";
import type { Crds } from "./crds.js";
import type { Api } from "./openapi/index.js";

/** Made when it is compared, since a document may have thousands. */
export type Type = () => Standalone | Contracts;

/** The old or the new side of a comparison, read into memory. */
export interface Side {
  readonly label: string;
  readonly kind: "file" | "folder" | "source";
  /** A file's own schema, unless it only holds definitions. */
  readonly root?: { readonly names: readonly string[]; readonly type: Type };
  /** The types that stand by themselves. */
  readonly types: ReadonlyMap<string, Type>;
  /** All of a file's definitions, for `--type` to choose from. */
  readonly definitions?: ReadonlyMap<string, Type>;
  /** What takes the place of `types` in a sample, where that is narrower. */
  readonly sampled?: ReadonlyMap<string, Type>;
  readonly api?: Api;
  readonly crds?: Crds;
}

export interface Reading {
  warn(line: string): void;
  /** Makes the paths in a message those that the user knows. */
  relabel(text: string): string;
}
