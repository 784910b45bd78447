import type { Options } from "../../runtime/options.js";
import type { JsonSchema, SchemaObject } from "../../runtime/schema-object.js";
import type { Definition, Definitions, Model, Tag } from "../model/model.js";
import { error, isError, Refusal, type Problem, type Site } from "../model/problem.js";
import { tagProblem } from "../model/tags.js";
import { overridesOf } from "./kubernetes-types.js";
import type { Sharing } from "./repeats.js";

/** What a program's types mean, and where they come from. */
export interface Source {
  readonly definitions: Definitions;
  /** The name of the package that a file belongs to. */
  packageOf(file: string): string | undefined;
}

/** The state of turning models into schemas that share one set of definitions. */
export interface Lowering {
  readonly source: Source;
  readonly options: Options;
  readonly optionsKey: string;
  /** The user's, and the dialect's. */
  readonly overrides: Options["overrides"];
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
  readonly handWrittenRefs: { readonly schema: SchemaObject; readonly at: At }[];
  size: number;
  /** The size at which the first error was met. */
  failedAt?: number;
  trail: Trail;
}

/** What the root or the definition that is being written has relied on. */
export interface Trail {
  readonly references: { readonly id: number; readonly at: At }[];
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
  /** Whether `schema` has nothing to settle. */
  isFinal?: boolean;
  /** A hand-written schema with an `$id`, whose references are its own business. */
  isResource?: boolean;
}

/** A `@default` that is still to be checked. It is a class so that it can be told from a value. */
export class DefaultCheck {
  constructor(
    readonly schema: SchemaObject,
    readonly tag: Tag,
    readonly model: Model,
    readonly at: At,
  ) {}

  toJSON(): unknown {
    return this.tag.value;
  }
}

/** A place inside the type. */
export interface At {
  readonly parent?: At;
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
  readonly run?: Run;
}

export interface Run {
  readonly parent: Run | undefined;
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
  options: Options,
  skippedDefaults: ReadonlySet<string>,
  sharing?: Sharing,
): Lowering {
  return {
    source,
    options,
    optionsKey: JSON.stringify(options),
    overrides: overridesOf(options),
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
    trail: { references: [], inlined: [], uses: [], isFinal: true },
  };
}

export function inside(at: At, step: At["step"], site?: Site): At {
  return {
    parent: at,
    step,
    site: site ?? at.site,
    owner: at.owner,
    ownerOfSite: site ? at.owner : at.ownerOfSite,
    depth: at.depth,
    run: at.run,
  };
}

export function propertyStep(name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

export function pathOf(at: At): string {
  const steps: string[] = [];
  for (let place: At | undefined = at; place; place = place.parent) {
    const { step } = place;
    if (step) steps.push(typeof step === "string" ? step : propertyStep(step.name));
  }
  steps.reverse();
  return (steps.length > 16 ? [...steps.slice(0, 8), " … ", ...steps.slice(-6)] : steps).join("");
}

export function report(lowering: Lowering, problem: Problem, at: At): void {
  const { problems } = lowering;
  lowering.trail.isFinal = false;
  const site = problem.site ?? at.site;
  const key = `${problem.message} ${site ? `${site.file} ${site.start}` : pathOf(at)}`;
  if (problems.has(key)) return;
  if (isError(problem)) lowering.failedAt ??= lowering.size;
  const isFull =
    problems.size >= MAX_PROBLEMS && [...problems.values()].some((one) => one.severity === problem.severity);
  if (!isFull) problems.set(key, { ...problem, site, path: pathOf(at) });
}

/** Reports a tag that does not fit, unless it was written for another type. */
export function reportTag(lowering: Lowering, code: Problem["code"], tag: Tag, message: string, at: At): void {
  if (!tag.inherited) report(lowering, tagProblem(code, message, tag.site), at);
}

export function refuse(code: Problem["code"], message: string, at: At): never {
  throw new Refusal({ ...error(code, message, at.site), path: pathOf(at) });
}

export function hasRoomFor({ size, failedAt }: Lowering, more: number): boolean {
  return size + more <= (failedAt === undefined ? MAX_SUBSCHEMAS : failedAt + MAX_SUBSCHEMAS_AFTER_ERROR);
}

export function grow(lowering: Lowering, at: At, text = ""): void {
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
