import type { SchemaObject } from "../../runtime/schema-object.js";
import { cached, perContext } from "../memo.js";
import { grow, hasRoomFor, type At, type Lowering, type Slot, type Trail } from "./lowering.js";
import { noteUse } from "./repeats.js";
import { definitionOf } from "./resolve.js";

export const DEFINITIONS = "#/$defs/";

/** The first slot of a name keeps it. Another has a number until `settle`, behind a sign that no name has. */
export function addSlot(lowering: Lowering, key: string, name: string): Slot {
  const hasName = name !== "" && !lowering.names.has(name);
  const slot = { name, hasName, ref: DEFINITIONS + (hasName ? name : `$${lowering.slots.size}`) };
  lowering.names.add(name);
  lowering.slots.set(key, slot);
  return slot;
}

export function refTo(lowering: Lowering, slot: Slot, at: At): SchemaObject {
  grow(lowering, at);
  const { trail } = lowering;
  if (slot.definition === undefined || !slot.hasName) trail.isFinal = false;
  else trail.references.push({ id: slot.definition, at });
  return { $ref: slot.ref };
}

/** Makes the schema of a definition. */
type Write = (lowering: Lowering, id: number, at: At) => SchemaObject;

/** Gives a definition a slot, which is filled later. */
export function share(lowering: Lowering, id: number, from: At, write: Write): Slot {
  const slot = addSlot(lowering, `${id}`, definitionOf(lowering, id).name);
  slot.definition = id;
  lowering.unfinished.push(() => {
    const at = { ...from, depth: 0, isRoot: false };
    const memory = memoryOf(lowering, id);
    const earlier = memory?.get(id);
    const made =
      earlier && holdsHere(lowering, earlier) ? reuse(lowering, earlier, at, write) : make(lowering, id, at, write);
    slot.schema = made.schema;
    slot.isFinal = made.trail.isFinal;
    if (slot.isFinal && !made.trail.inlined.some((key) => lowering.slots.has(key))) memory?.set(id, made);
  });
  return slot;
}

// A program's calls share most of their types. A definition's schema is therefore kept, and put into each later document
// that would make the same of it. Nothing may change a schema once its document is settled.

interface Made {
  readonly schema: SchemaObject;
  readonly trail: Trail;
  readonly at: At;
  readonly size: number;
}

const memories = perContext(() => new Map<string, Map<number, Made>>());

/** None where a schema may depend on the way to its definition, or where using an override must be noticed. */
function memoryOf(lowering: Lowering, id: number): Map<number, Made> | undefined {
  if (
    definitionOf(lowering, id).naming !== "declared" ||
    lowering.overrides ||
    lowering.skippedDefaults.size > 0 ||
    lowering.sharing
  )
    return undefined;
  return cached(memories(lowering.source), lowering.optionsKey, () => new Map());
}

function make(lowering: Lowering, id: number, at: At, write: Write): Made {
  const { size, trail: outer } = lowering;
  const trail = (lowering.trail = { references: [], inlined: [], uses: [], isFinal: true });
  const schema = write(lowering, id, at);
  lowering.trail = outer;
  return { schema, trail, at, size: lowering.size - size };
}

/** Whether all that it refers to has the same name here, and all that it has in place has none. */
function holdsHere(lowering: Lowering, { trail, size }: Made): boolean {
  const { slots, names } = lowering;
  const keepsName = (id: number): boolean => {
    const { name } = definitionOf(lowering, id);
    const slot = slots.get(`${id}`);
    return slot ? slot.ref === DEFINITIONS + name : !names.has(name);
  };
  return (
    hasRoomFor(lowering, size) &&
    trail.references.every(({ id }) => keepsName(id)) &&
    !trail.inlined.some((key) => slots.has(key))
  );
}

function reuse(lowering: Lowering, made: Made, at: At, write: Write): Made {
  lowering.size += made.size;
  for (const id of made.trail.uses) noteUse(lowering, id);
  for (const reference of made.trail.references) {
    if (!lowering.slots.has(`${reference.id}`)) share(lowering, reference.id, moved(reference.at, made.at, at), write);
  }
  return made;
}

/** The place that is to `to` what `place` is to `from`, for the paths in messages. */
function moved(place: At, from: At, to: At): At {
  const site = place.site === from.site ? to.site : place.site;
  return place.parent === from.parent
    ? { ...place, parent: to.parent, step: to.step, site }
    : { ...place, parent: moved(place.parent!, from, to), site };
}
