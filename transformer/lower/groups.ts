import type { SchemaObject } from "../../runtime/core/index.js";
import { cached } from "../../support/index.js";
import { safeName, type Tag } from "../model/index.js";
import { EMPTY_LAYOUT, type Field, type Layout } from "./layout.js";
import type { Lowering, Slot } from "./lowering.js";
import { lowerLayout } from "./object.js";
import { addSlot, refTo } from "./slots.js";
import type { TypePath } from "./type-path.js";

// In a vocabulary such as schema.org's, thousands of types inherit the same hundred properties. Where merging them all
// is past the size limit, the properties of each base become a definition, and an object is an `allOf` of those.

export function lowerInGroups(lowering: Lowering, layout: Layout, pending: readonly Tag[], at: TypePath): SchemaObject {
  // The keywords for other keys do not see into an `allOf`, and a renamed key may clash with another group's.
  const isPlain =
    lowering.options.additionalProperties !== false &&
    layout.indexes.length + layout.flattened.length + layout.absent.length === 0 &&
    layout.fields.every(({ key, aliases, property }) => key === property.name && aliases.length === 0);
  if (!isPlain) return lowerLayout(lowering, layout, pending, at);

  const byBase = new Map<string | undefined, Field[]>();
  for (const field of layout.fields) cached(byBase, field.property.declaredIn, () => []).push(field);
  const groups = [...byBase].flatMap(([name, fields]) => (name && name !== at.owner?.name ? { name, fields } : []));
  const shared = new Set(groups.flatMap(({ fields }) => fields));
  const schema = lowerLayout(
    lowering,
    { ...layout, fields: layout.fields.filter((field) => !shared.has(field)) },
    pending,
    at,
  );
  if (groups.length === 0) return schema;
  return {
    ...schema,
    allOf: groups.map(({ name, fields }) => refTo(lowering, slotOfGroup(lowering, name, fields, at), at)),
  };
}

function slotOfGroup(lowering: Lowering, base: string, fields: readonly Field[], from: TypePath): Slot {
  const key = `group ${fields.map(identify).join()}`;
  const known = lowering.slots.get(key);
  if (known) return known;
  const slot = addSlot(lowering, key, `${safeName(base, "Type")}Properties`);
  const at = { ...from, depth: 0, isRoot: false };
  lowering.unfinished.push(() => (slot.schema = lowerLayout(lowering, { ...EMPTY_LAYOUT, fields }, [], at)));
  return slot;
}

/** Equal for the copies of one property that have the same type. Its own comment follows from its place. */
function identify({ key, required, property: { model, site } }: Field): string {
  const type = model.kind === "annotated" && model.inner.kind === "ref" ? model.inner : model;
  const text =
    type.kind === "ref"
      ? type.id
      : JSON.stringify(type, (name, value: unknown) => (name === "site" ? undefined : value));
  return `${key} ${required} ${site?.file} ${site?.start} ${text}`;
}
