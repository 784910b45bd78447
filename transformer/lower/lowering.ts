import type { JsonSchema, Options, SchemaObject } from "../../runtime/core/index.js";
import {
  error,
  isError,
  Refusal,
  tagProblem,
  type Definition,
  type Definitions,
  type Model,
  type Problem,
  type Site,
  type Tag,
} from "../model/index.js";
import type { Sharing } from "./repeats.js";
import type { Stated } from "./stated-values.js";

/** What a program's types mean, and where they come from. */
export interface Source {
  readonly definitions: Definitions;
  /** The name of the package that a file belongs to. */
  packageOf(file: string): string | undefined;
}

/** The user's options that shape a schema, and what its dialect needs besides. */
export interface LoweringOptions extends Pick<
  Options,
  "contract" | "additionalProperties" | "inline" | "descriptions" | "overrides"
> {
  /** Whether the schema goes into a larger document, where `#` would not mean its root. */
  readonly isEmbedded?: boolean;
  /** Whether `@discriminator` becomes a keyword. */
  readonly writesDiscriminators?: boolean;
  /** Adds what only a codec reads: each `@message`, and perhaps the keys that an object skips. */
  readonly marks?: { readonly skips: boolean };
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

/** A `@default` or `@example` that is still to be checked. It is a class so that it can be told from a value. */
export class DefaultCheck {
  constructor(
    readonly schema: SchemaObject,
    readonly tag: Tag,
    readonly model: Model,
    readonly stated: Stated,
    readonly at: TypePath,
  ) {}

  toJSON(): unknown {
    return this.tag.value;
  }
}

/** A place inside the type. */
export interface TypePath {
  readonly parent?: TypePath;
  /** A property's name is put into words only if a message needs it. */
  readonly step: string | { readonly name: string };
  readonly site?: Site;
  readonly isRoot?: boolean;
  /** The nearest named type around it. */
  readonly owner?: Definition["declared"];
  /** The same for the property at `site`. */
  readonly ownerOfSite?: Definition["declared"];
  /** How many definitions are written in place around it. */
  readonly depth: number;
  /** The generic and unnamed types since the last plain named one. */
  readonly chain?: GenericChain;
}

export interface GenericChain {
  readonly parent: GenericChain | undefined;
  readonly lineage: string | undefined;
  readonly name: string | undefined;
  readonly length: number;
  readonly breadth: number;
}

const MAX_SUBSCHEMAS = 500_000;
/** A description counts as one more subschema for every so many characters. */
const CHARACTERS_PER_SUBSCHEMA = 100;
const MAX_PROBLEMS = 100;
/** After an error the work goes on only to find the others, which is not worth a long wait. */
const MAX_SUBSCHEMAS_AFTER_ERROR = 5000;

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

export function inside(at: TypePath, step: TypePath["step"], site?: Site): TypePath {
  return {
    parent: at,
    step,
    site: site ?? at.site,
    owner: at.owner,
    ownerOfSite: site ? at.owner : at.ownerOfSite,
    depth: at.depth,
    chain: at.chain,
  };
}

export function propertyStep(name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

export function pathOf(at: TypePath): string {
  const steps: string[] = [];
  for (let place: TypePath | undefined = at; place; place = place.parent) {
    const { step } = place;
    if (step) steps.push(typeof step === "string" ? step : propertyStep(step.name));
  }
  steps.reverse();
  return (steps.length > 16 ? [...steps.slice(0, 8), " … ", ...steps.slice(-6)] : steps).join("");
}

export function report(lowering: Lowering, problem: Problem, at: TypePath): void {
  const { problems } = lowering;
  lowering.dependencies.isFinal = false;
  const site = problem.site ?? at.site;
  const key = `${problem.message} ${site ? `${site.file} ${site.start}` : pathOf(at)}`;
  if (problems.has(key)) return;
  if (isError(problem)) lowering.failedAt ??= lowering.size;
  const isAlike = (one: Problem): boolean => one.severity === problem.severity && !one.mayLeak === !problem.mayLeak;
  const isFull = problems.size >= MAX_PROBLEMS && [...problems.values()].some(isAlike);
  if (!isFull) problems.set(key, { ...problem, site, path: pathOf(at) });
}

/** Reports a tag that does not fit, unless it was written for another type. */
export function reportTag(lowering: Lowering, code: Problem["code"], tag: Tag, message: string, at: TypePath): void {
  if (!tag.inherited) report(lowering, tagProblem(code, message, tag.site), at);
}

export function refuse(code: Problem["code"], message: string, at: TypePath): never {
  throw new Refusal({ ...error(code, message, at.site), path: pathOf(at) });
}

export function hasRoomFor({ size, failedAt }: Lowering, more: number): boolean {
  return size + more <= (failedAt === undefined ? MAX_SUBSCHEMAS : failedAt + MAX_SUBSCHEMAS_AFTER_ERROR);
}

export function grow(lowering: Lowering, at: TypePath, text = ""): void {
  lowering.size += 1 + Math.floor(text.length / CHARACTERS_PER_SUBSCHEMA);
  if (hasRoomFor(lowering, 0)) return;
  if (lowering.failedAt !== undefined) throw new Refusal(...lowering.problems.values());
  const wayOut = lowering.options.inline
    ? "Remove `inline`, or derive a smaller type."
    : "Name its repeated parts, or derive a smaller type.";
  refuse("too-large", `The schema has more than ${MAX_SUBSCHEMAS} subschemas. ${wayOut}`, at);
}

export function asObject(schema: JsonSchema): SchemaObject {
  return schema === true ? {} : schema === false ? { not: {} } : schema;
}
