import type { Json, SchemaObject } from "../../runtime/core/index.js";
import { isBinding, isError, Refusal, safeName, type Definition, type Model, type Problem } from "../model/index.js";
import { reportEmptyCycles } from "./cycles.js";
import { checkDefaults } from "./defaults.js";
import { finalize, type Provisional } from "./finalize.js";
import { isDescriptive } from "./keywords.js";
import { lower } from "./lower.js";
import { createLowering, type Lowering, type LoweringOptions, type Slot, type Source } from "./lowering.js";
import { lowerBody } from "./ref.js";
import { Repetitive, type Sharing } from "./repeats.js";
import { reportAtRef } from "./report.js";
import { definitionOf, exposesTypes } from "./resolve.js";
import { hasRoomFor } from "./size.js";
import { addSlot } from "./slots.js";
import type { TypePath } from "./type-path.js";

export const DRAFT_2020_12 = "https://json-schema.org/draft/2020-12/schema";

export interface Root {
  readonly model: Model;
  /** How paths in messages begin. */
  readonly label: string;
}

export interface Lowered<Result> {
  readonly result: Result;
  readonly definitions: Record<string, SchemaObject>;
  /** The types that those are of, by the same names. */
  readonly origins: ReadonlyMap<string, Definition>;
  readonly problems: Problem[];
  readonly usedOverrides: ReadonlySet<string>;
  /** The values of the `@default`s, by `defaultKey`. */
  readonly defaults: ReadonlyMap<string, Json>;
}

/** A self-contained 2020-12 schema, and what was wrong on the way. */
export function lowerDocument(source: Source, { model, label }: Root, options: LoweringOptions): Lowered<SchemaObject> {
  const at: TypePath = { step: label, depth: 0, isRoot: true };
  if (options.topRef) return lowerBehindRef(source, model, at, options);
  const lowered = lowerAll(source, options, (lowering) => {
    const first = model.kind === "ref" ? definitionOf(lowering, model.id) : undefined;
    const slot = options.isEmbedded ? undefined : addSlot(lowering, "root", "");
    if (slot) for (const id of idsOfRoot(lowering, model)) lowering.slots.set(`${id}`, slot);
    const body = unwrapHandWritten(lowering, lower(lowering, model, [], at, true), slot);
    if (slot) slot.schema = body;
    const title = first && first.naming !== "anonymous" ? first.name : undefined;
    return { schemas: [body], root: slot, result: { title, body } };
  });
  const { title, body } = lowered.result;
  const schema: SchemaObject = { $schema: DRAFT_2020_12, ...(title && { title }), ...body };
  if (Object.keys(lowered.definitions).length > 0) schema.$defs = { ...body.$defs, ...lowered.definitions };
  return { ...lowered, result: schema };
}

function lowerBehindRef(source: Source, model: Model, at: TypePath, options: LoweringOptions): Lowered<SchemaObject> {
  const lowered = lowerAll(source, options, (lowering) => {
    const own = model.kind === "ref" ? definitionOf(lowering, model.id) : undefined;
    const isNamed = model.kind === "ref" && own!.naming !== "anonymous";
    const slot = addSlot(
      lowering,
      isNamed ? `${model.id}` : "root",
      isNamed ? own!.name : safeName(at.step as string, "Root"),
    );
    reportAtRef(lowering, model, at);
    slot.schema = isNamed ? lowerBody(lowering, model.id, [], at, false) : lower(lowering, model, [], at, true);
    // An `$id` is the document's.
    const { $id } = slot.schema;
    delete slot.schema.$id;
    return { schemas: [], result: { ...($id && { $id }), $ref: slot.ref } };
  });
  return { ...lowered, result: { $schema: DRAFT_2020_12, ...lowered.result, $defs: lowered.definitions } };
}

/** Schemas that share their definitions. Each is among those too, under its own name. */
export function lowerSet(source: Source, roots: readonly Root[], options: LoweringOptions): Lowered<null> {
  return lowerAll(source, options, (lowering) => {
    const slots = roots.map(({ model, label }, i) => {
      const isNamed = model.kind === "ref" && definitionOf(lowering, model.id).name === label;
      const slot = addSlot(lowering, isNamed ? `${model.id}` : `root ${i}`, label);
      return { slot, isNamed };
    });
    roots.forEach(({ model, label }, i) => {
      const { slot, isNamed } = slots[i]!;
      const at = { step: label, depth: 0 };
      reportAtRef(lowering, model, at);
      slot.schema =
        isNamed && model.kind === "ref"
          ? lowerBody(lowering, model.id, [], at, false)
          : lower(lowering, model, [], at, true);
    });
    return { schemas: [], result: null };
  });
}

type Start<Result> = (lowering: Lowering) => Provisional & { readonly result: Result };

/** Makes the plainest schema that is neither too repetitive nor too large. */
function lowerWithinLimits<Result>(
  source: Source,
  options: LoweringOptions,
  start: Start<Result>,
  skipped: ReadonlySet<string>,
): { lowering: Lowering; started: ReturnType<Start<Result>> } {
  for (let sharing: Sharing | undefined; ;) {
    const lowering = createLowering(source, options, skipped, sharing);
    const named = sharing?.named.size;
    try {
      const started = start(lowering);
      for (let next = lowering.unfinished.pop(); next; next = lowering.unfinished.pop()) next();
      // A type that has just been named is still in place where it was first used.
      if (sharing?.named.size === named) return { lowering, started };
    } catch (thrown) {
      const mayShrink = lowering.failedAt === undefined && !options.inline && !sharing?.groups;
      const isTooLarge = thrown instanceof Refusal && !hasRoomFor(lowering, 0) && mayShrink;
      if (!isTooLarge && !(thrown instanceof Repetitive)) throw thrown;
      sharing = { named: sharing?.named ?? new Set(), groups: isTooLarge };
    }
  }
}

export function lowerAll<Result>(
  source: Source,
  options: LoweringOptions,
  start: Start<Result>,
  skipped: ReadonlySet<string> = new Set(),
): Lowered<Result> {
  const { lowering, started } = lowerWithinLimits(source, options, start, skipped);
  reportEmptyCycles(lowering);

  const isSound = ![...lowering.problems.values()].some(
    (problem) => isError(problem) && problem.code === "bad-tag-value",
  );
  let readable: ReadonlyMap<string, Json> | undefined;
  const canBeRead = (key: string): boolean =>
    options.contract === "serialize" &&
    (readable ??= lowerAll(source, { ...options, contract: "deserialize", keysAsDeclared: false }, start).defaults).has(
      key,
    );
  const defaults = isSound ? checkDefaults(lowering, canBeRead) : { values: new Map<string, Json>(), skipped: [] };
  if (defaults.skipped.length > 0 && skipped.size === 0) {
    // Without its default a property is required again, so the schema is made anew.
    const again = lowerAll(source, options, start, new Set(defaults.skipped));
    const dropped = [...lowering.problems.values()].filter(
      (problem) => problem.code === "bad-default" && !isError(problem),
    );
    return { ...again, problems: [...again.problems, ...dropped] };
  }
  return {
    result: started.result,
    ...finalize(lowering, started, defaults.values),
    problems: [...lowering.problems.values()],
    usedOverrides: lowering.usedOverrides,
    defaults: defaults.values,
  };
}

/** The definitions that are the root under another name, as in `type Api = User`. */
function idsOfRoot(lowering: Lowering, root: Model): number[] {
  const ids: number[] = [];
  for (let model = root; ;) {
    if (model.kind === "ref" && !ids.includes(model.id)) {
      ids.push(model.id);
      if (exposesTypes(lowering)) return ids;
      model = definitionOf(lowering, model.id).body;
    } else if (model.kind === "annotated" && !model.replacement && !model.doc.tags.some(isBinding)) {
      model = model.inner;
    } else {
      return ids;
    }
  }
}

/** A hand-written schema with references of its own needs no definition if it is the whole root. */
function unwrapHandWritten(lowering: Lowering, body: SchemaObject, root: Slot | undefined): SchemaObject {
  const [key, slot] = [...lowering.slots].find(([, { ref }]) => ref === body.$ref) ?? [];
  const isAlone =
    new Set(lowering.slots.values()).size === 2 &&
    Object.keys(body).every((keyword) => keyword === "$ref" || isDescriptive(keyword));
  if (!root || !slot?.schema || !key!.startsWith("{") || !isAlone) return body;
  root.ref = slot.ref;
  root.isResource = slot.isResource;
  lowering.slots.delete(key!);
  delete body.$ref;
  return { ...slot.schema, ...body };
}
