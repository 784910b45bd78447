import type { SchemaObject } from "../../runtime/core/index.js";
import { cached, perContext } from "../../support/index.js";
import type { Dependencies, Lowering, Slot } from "./lowering.js";
import { noteUse } from "./repeats.js";
import { definitionOf } from "./resolve.js";
import { grow, hasRoomFor } from "./size.js";
import type { TypePath } from "./type-path.js";

export const DEFINITIONS = "#/$defs/";

/** The first slot of a name keeps it. Another has a number until `finalize`, behind a sign that no name has. */
export function addSlot(lowering: Lowering, key: string, name: string): Slot {
  const hasName = name !== "" && !lowering.names.has(name);
  const slot = { name, hasName, ref: DEFINITIONS + (hasName ? name : `$${lowering.slots.size}`) };
  lowering.names.add(name);
  lowering.slots.set(key, slot);
  return slot;
}

export function refTo(lowering: Lowering, slot: Slot, at: TypePath): SchemaObject {
  grow(lowering, at);
  const { dependencies } = lowering;
  if (slot.definition === undefined || !slot.hasName) dependencies.isFinal = false;
  else dependencies.references.push({ id: slot.definition, at });
  return { $ref: slot.ref };
}

/** Makes the schema of a definition. */
type Write = (lowering: Lowering, id: number, at: TypePath) => SchemaObject;

/** Gives a definition a slot, which is filled later. */
export function share(lowering: Lowering, id: number, from: TypePath, write: Write): Slot {
  const slot = addSlot(lowering, `${id}`, definitionOf(lowering, id).name);
  slot.definition = id;
  lowering.unfinished.push(() => {
    const at = { ...from, depth: 0, isRoot: false };
    const memory = memoryOf(lowering, id);
    const earlier = memory?.get(id);
    const written =
      earlier && holdsHere(lowering, earlier)
        ? reuse(lowering, earlier, at, write)
        : writeAnew(lowering, id, at, write);
    slot.schema = written.schema;
    slot.isFinal = written.dependencies.isFinal;
    if (slot.isFinal && !written.dependencies.inlined.some((key) => lowering.slots.has(key))) memory?.set(id, written);
  });
  return slot;
}

// A program's calls share most of their types. A definition's schema is therefore kept, and put into each later document
// that would make the same of it. Nothing may change a schema once its document is final.

interface Written {
  readonly schema: SchemaObject;
  readonly dependencies: Dependencies;
  readonly at: TypePath;
  readonly size: number;
}

const memories = perContext(() => new Map<string, Map<number, Written>>());

/** None where a schema may depend on the way to its definition, or where using an override must be noticed. */
function memoryOf(lowering: Lowering, id: number): Map<number, Written> | undefined {
  if (
    definitionOf(lowering, id).naming !== "declared" ||
    lowering.options.overrides ||
    lowering.skippedDefaults.size > 0 ||
    lowering.sharing
  )
    return undefined;
  return cached(memories(lowering.source), lowering.optionsKey, () => new Map());
}

function writeAnew(lowering: Lowering, id: number, at: TypePath, write: Write): Written {
  const { size, dependencies: outer } = lowering;
  const dependencies = (lowering.dependencies = { references: [], inlined: [], uses: [], isFinal: true });
  const schema = write(lowering, id, at);
  lowering.dependencies = outer;
  return { schema, dependencies, at, size: lowering.size - size };
}

/** Whether all that it refers to has the same name here, and all that it has in place has none. */
function holdsHere(lowering: Lowering, { dependencies, size }: Written): boolean {
  const { slots, names } = lowering;
  const keepsName = (id: number): boolean => {
    const { name } = definitionOf(lowering, id);
    const slot = slots.get(`${id}`);
    return slot ? slot.ref === DEFINITIONS + name : !names.has(name);
  };
  return (
    hasRoomFor(lowering, size) &&
    dependencies.references.every(({ id }) => keepsName(id)) &&
    !dependencies.inlined.some((key) => slots.has(key))
  );
}

function reuse(lowering: Lowering, written: Written, at: TypePath, write: Write): Written {
  lowering.size += written.size;
  for (const id of written.dependencies.uses) noteUse(lowering, id);
  for (const reference of written.dependencies.references) {
    if (!lowering.slots.has(`${reference.id}`))
      share(lowering, reference.id, moved(reference.at, written.at, at), write);
  }
  return written;
}

/** The place that is to `to` what `place` is to `from`, for the paths in messages. */
function moved(place: TypePath, from: TypePath, to: TypePath): TypePath {
  const site = place.site === from.site ? to.site : place.site;
  return place.parent === from.parent
    ? { ...place, parent: to.parent, step: to.step, site }
    : { ...place, parent: moved(place.parent!, from, to), site };
}
