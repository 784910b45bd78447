import type { Options } from "../../runtime/core/index.js";

/** Defaults for every call, over those of the tsconfig's `plugins` entry. */
export interface HostOptions extends Options {
  /** The default is the nearest tsconfig.json above each file, or a project that it references and that has the file. */
  readonly tsconfig?: string;
}
