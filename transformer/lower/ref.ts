import type { SchemaObject } from "../../runtime/core/index.js";
import { findTag, tagLabel, tagRow, type Definition, type Model, type Tag } from "../model/index.js";
import { needsBody } from "./annotated.js";
import { applyTags } from "./apply-tags.js";
import { concerns } from "./keywords.js";
import { BUILTIN_SCHEMAS, lower } from "./lower.js";
import type { Lowering } from "./lowering.js";
import { undoInteger } from "./numbers.js";
import { noteUse } from "./repeats.js";
import { refuse, reportTag } from "./report.js";
import { definitionOf, exposesTypes, holdsFile, jsonTypes, leavesOf, type Leaf } from "./resolve.js";
import { addSlot, refTo, share } from "./slots.js";
import type { GenericChain, TypePath } from "./type-path.js";

const MAX_NESTING = 300;
const MAX_REPEATS = 100;
const MAX_CHAIN = 1000;
const MAX_INSTANCES = 20_000;
/** A union that grows with each level would take gigabytes long before there are too many levels. */
const MAX_GROWING_UNION = 4000;
const GROWING_LEVELS = 4;

export function lowerRef(
  lowering: Lowering,
  id: number,
  outer: readonly Tag[],
  at: TypePath,
  inPlace: boolean,
): SchemaObject {
  const definition = definitionOf(lowering, id);
  const types = outer.length > 0 ? jsonTypes(lowering, { kind: "ref", id }) : undefined;
  const pending = types ? outer.filter((tag) => concerns(tag, types)) : outer;
  const fitsBesideRef =
    pending.length === 0 ||
    (types!.size === 1 &&
      !holdsFile(lowering, { kind: "ref", id }) &&
      !undoInteger(lowering, pending, { kind: "ref", id }) &&
      !pending.some((tag) => needsBody(tag) || tagRow(tag.name)!.isForCodec || replacesFormat(lowering, tag, id)));
  const known = lowering.slots.get(`${id}`);
  if (inPlace || !fitsBesideRef) {
    // Others may refer to it by name, even if this schema does not.
    if (exposesTypes(lowering) && !lowering.options.inline && deservesName(lowering, definition) && !at.isRoot)
      refTo(lowering, known ?? share(lowering, id, at, lowerShared), at);
    return writeInPlace(lowering, id, pending, at, inPlace);
  }
  const isShared = known || (!lowering.options.inline && deservesName(lowering, definition)) || noteUse(lowering, id);
  if (!isShared) return writeInPlace(lowering, id, pending, at, false);

  const schema = refTo(lowering, known ?? share(lowering, id, at, lowerShared), at);
  // Ajv's strict mode wants `type` beside a keyword, and does not look for it behind the `$ref`.
  return pending.length === 0
    ? schema
    : applyTags(lowering, Object.assign(schema, { type: [...types!][0] }), pending, at);
}

/** `@format date` takes the place of a Date's own format, which it cannot do from beside a `$ref`. */
function replacesFormat(lowering: Lowering, tag: Tag, id: number): boolean {
  const hasOther = ({ model, tags }: Leaf): boolean =>
    model.kind === "builtin" &&
    !findTag(tags, "format") &&
    (BUILTIN_SCHEMAS[model.name].format ?? tag.value) !== tag.value;
  return tag.name === "format" && leavesOf(lowering, { kind: "ref", id }).some(hasOther);
}

function lowerShared(lowering: Lowering, id: number, at: TypePath): SchemaObject {
  return lowerBody(lowering, id, [], at, false);
}

/** A definition that turns out to contain itself gets a slot after all. */
function writeInPlace(
  lowering: Lowering,
  id: number,
  pending: readonly Tag[],
  at: TypePath,
  inPlace: boolean,
): SchemaObject {
  const key =
    pending.length === 0
      ? `${id}`
      : [id, ...new Set(pending.map((tag) => `${tagLabel(tag)} ${JSON.stringify(tag.value)}`))].join();
  lowering.dependencies.inlined.push(`${id}`, key);
  const { slots, inlining } = lowering;
  const earlier = slots.get(key);
  if (inlining.has(key) || (earlier && pending.length > 0)) {
    return refTo(lowering, earlier ?? addSlot(lowering, key, definitionOf(lowering, id).name), at);
  }
  inlining.add(key);
  const schema = lowerBody(lowering, id, pending, { ...at, depth: at.depth + 1 }, inPlace);
  inlining.delete(key);
  const slot = slots.get(key);
  if (!slot || earlier) return schema;
  slot.schema = schema;
  // The caller is about to add keywords that need the body beside them.
  return inPlace ? lowerBody(lowering, id, pending, { ...at, depth: at.depth + 1 }, true) : refTo(lowering, slot, at);
}

export function lowerBody(
  lowering: Lowering,
  id: number,
  pending: readonly Tag[],
  at: TypePath,
  inPlace: boolean,
): SchemaObject {
  const definition = definitionOf(lowering, id);
  const here = { ...at, owner: definition.declared ?? at.owner, chain: extendChain(definition, at) };
  if (at.depth > MAX_NESTING) {
    const name = here.chain?.name ?? definition.name;
    const wayOut = lowering.options.inline
      ? "Remove `inline`."
      : "If a generic makes them, give it an end; otherwise name some of them.";
    refuse("too-large", `More than ${MAX_NESTING} types are written inside each other, around ${name}. ${wayOut}`, at);
  }
  if (definition.naming === "instance" && lowering.instances.add(id).size > MAX_INSTANCES) {
    const message = `${definition.declared!.name} and other generics have more than ${MAX_INSTANCES} instances here. Derive a smaller type.`;
    refuse("too-large", message, at);
  }
  const { body } = definition;
  for (const tag of body.kind === "annotated" && definition.declared ? body.doc.tags : []) {
    if (tagRow(tag.name)!.role !== "key" || !/^(?:flatten|skip)/.test(tag.name)) continue;
    reportTag(lowering, "misplaced-tag", tag, `@${tag.name} applies to a property, not to a type. Move it there.`, at);
  }
  // `type Users = Page<User>` is one type with a better name.
  const core = withoutComments(body);
  const renamesInstance =
    core.kind === "ref" &&
    definition.naming !== "anonymous" &&
    definitionOf(lowering, core.id).naming === "instance" &&
    !exposesTypes(lowering);
  return lower(lowering, body, pending, here, inPlace || renamesInstance);
}

function extendChain(definition: Definition, at: TypePath): GenericChain | undefined {
  if (definition.naming === "declared") return undefined;
  const { lineage } = definition;
  const name = definition.declared?.name ?? at.chain?.name;
  const length = (at.chain?.length ?? 0) + 1;
  const chain = {
    parent: at.chain,
    lineage,
    name,
    length,
    breadth: lineage === undefined ? 0 : breadthOf(definition.body),
  };
  const same: GenericChain[] = [];
  if (lineage !== undefined && (length > MAX_REPEATS || chain.breadth > MAX_GROWING_UNION)) {
    for (let step: GenericChain | undefined = chain; step; step = step.parent)
      if (step.lineage === lineage) same.push(step);
  }
  const grows = chain.breadth > MAX_GROWING_UNION && new Set(same.map(({ breadth }) => breadth)).size >= GROWING_LEVELS;
  if (same.length <= MAX_REPEATS && length <= MAX_CHAIN && !grows) return chain;
  const message = `${name ?? "This type"} has no end: each level makes a new instance of a generic, and a schema must be finite. Let it refer to itself with the same type arguments, or tag the property @ignore.`;
  return refuse("endless-type", message, at);
}

/** The size of the largest union among an object's properties. */
function breadthOf(model: Model): number {
  if (model.kind === "object") return model.properties.reduce((most, one) => Math.max(most, breadthOf(one.model)), 0);
  return model.kind === "union" ? model.members.length : "inner" in model ? breadthOf(model.inner) : 0;
}

function withoutComments(model: Model): Model {
  return model.kind === "annotated" && !model.replacement ? withoutComments(model.inner) : model;
}

function deservesName(lowering: Lowering, { naming, body, written }: Definition): boolean {
  if (naming === "anonymous" || (body.kind === "annotated" && findTag(body.doc.tags, "inline"))) return false;
  if (exposesTypes(lowering)) return lowering.options.expose === "all" || written?.isExported === true;
  // `type Id = string` says nothing that is worth sharing.
  if (naming === "declared")
    return !["any", "null", "boolean", "number"].includes(body.kind) && !(body.kind === "string" && !body.pattern);

  // `Page<User>` is worth a name; `Maybe<string>` and `Maybe<User>` are not.
  const core = withoutComments(body);
  if (core.kind === "union")
    return core.members.filter(({ kind }) => kind !== "null").length > 1 && !core.members.every(isBoolean);
  if (core.kind !== "ref") return core.kind === "object";
  const target = definitionOf(lowering, core.id);
  return target.naming !== "declared" && deservesName(lowering, { ...target, naming: "instance" });
}

function isBoolean(model: Model): boolean {
  return model.kind === "null" || (model.kind === "literal" && typeof model.value === "boolean");
}
