import type { Options, SchemaObject } from "../../runtime/core/index.js";
import type { Definitions, Problem } from "../model/index.js";
import { DefaultCheck } from "./defaults.js";
import type { Sharing } from "./repeats.js";
import type { TypePath } from "./type-path.js";

/** What a program's types mean, and where they come from. */
export interface Source {
  readonly definitions: Definitions;
  /** The name of the package that a file belongs to. */
  packageOf(file: string): string | undefined;
}

/** The user's options that shape a schema, and what its dialect needs besides. */
export interface LoweringOptions extends Pick<
  Options,
  | "contract"
  | "additionalProperties"
  | "inline"
  | "descriptions"
  | "overrides"
  | "defaults"
  | "topRef"
  | "expose"
  | "notJson"
  | "numbers"
> {
  /** Whether the schema goes into a larger document, where `#` would not mean its root. */
  readonly isEmbedded?: boolean;
  /** Whether `@discriminator` becomes a keyword. */
  readonly writesDiscriminators?: boolean;
  /** Whether it describes what a codec reads and writes, in which a `Buffer` is base64 and not what its `toJSON` gives. */
  readonly isOfCodec?: boolean;
  /** Adds what only a codec reads: each `@message`, the keys that an object skips, the end of a tuple, tidying and files. */
  readonly marks?: boolean;
  /** Describes a value as `JSON.stringify` writes it: no key is renamed or flattened, and a skipped one is forbidden. */
  readonly keysAsDeclared?: boolean;
  /** Whether each `@rule` gets a warning, because nothing will check it. */
  readonly warnsOfRules?: boolean;
  /** A pattern for the files in which `number` means an integer. */
  readonly integerFiles?: string;
}

/** The state of turning models into schemas that share one set of definitions. */
export interface Lowering {
  readonly source: Source;
  readonly options: LoweringOptions;
  readonly optionsKey: string;
  readonly problems: Map<string, Problem>;
  /** By definition id, and the tags that were pushed into it. */
  readonly slots: Map<string, Slot>;
  /** The names that the slots ask for. */
  readonly names: Set<string>;
  /** Definitions that have a name but no schema yet. Working them off in a loop keeps long chains off the stack. */
  readonly unfinished: (() => void)[];
  /** The definitions that are being written in place, around the current one. */
  readonly inlining: Set<string>;
  readonly defaults: DefaultCheck[];
  /** The `@default`s that failed their check and may be skipped, by `defaultKey`. */
  readonly skippedDefaults: ReadonlySet<string>;
  readonly usedOverrides: Set<string>;
  readonly instances: Set<number>;
  /** Set once the plain schema has proved too repetitive or too large. */
  readonly sharing: Sharing | undefined;
  /** The unnamed definitions that have been written, and how much of them has been written again. */
  readonly used: Set<number>;
  repeated: number;
  /** The parts of hand-written schemas that refer to something. */
  readonly handWrittenRefs: { readonly schema: SchemaObject; readonly at: TypePath }[];
  size: number;
  /** The size at which the first error was met. */
  failedAt?: number;
  dependencies: Dependencies;
}

/** What the root or the definition that is being written has relied on. */
export interface Dependencies {
  readonly references: { readonly id: number; readonly at: TypePath }[];
  /** The slot keys of the definitions that it has in place. */
  readonly inlined: string[];
  /** Its calls of `noteUse`. */
  readonly uses: number[];
  /** False once it has a problem, a default, or a reference to anything but a definition under its own name. */
  isFinal: boolean;
}

/** An entry of `$defs`, or the root. */
export interface Slot {
  readonly name: string;
  /** Whether it is the first to ask for its name. If not, `ref` is provisional. */
  readonly hasName: boolean;
  ref: string;
  /** The id of the definition, if that deserves a name wherever it is used. */
  definition?: number;
  schema?: SchemaObject;
  /** Whether `schema` has nothing to finalize. */
  isFinal?: boolean;
  /** A hand-written schema with an `$id`, whose references are its own business. */
  isResource?: boolean;
}

export function createLowering(
  source: Source,
  options: LoweringOptions,
  skippedDefaults: ReadonlySet<string>,
  sharing?: Sharing,
): Lowering {
  return {
    source,
    options,
    optionsKey: JSON.stringify(options),
    skippedDefaults,
    problems: new Map(),
    slots: new Map(),
    names: new Set(),
    unfinished: [],
    inlining: new Set(),
    defaults: [],
    usedOverrides: new Set(),
    instances: new Set(),
    sharing,
    used: new Set(),
    repeated: 0,
    handWrittenRefs: [],
    size: 0,
    dependencies: { references: [], inlined: [], uses: [], isFinal: true },
  };
}
