import { cloneJson, setOwn, type Json, type SchemaObject } from "../../runtime/core/index.js";
import { walkSubschemas } from "../../runtime/values/index.js";
import type { Definition } from "../model/index.js";
import { DefaultCheck, defaultKey } from "./defaults.js";
import type { Lowering, Slot } from "./lowering.js";
import { DEFINITIONS } from "./slots.js";

export interface Provisional {
  /** The root's schema, and any others that are in no slot. */
  readonly schemas: readonly SchemaObject[];
  readonly root?: Slot;
}

/** Names the slots, puts final references and defaults in place, and returns the definitions sorted by name, and the types that they are of. */
export function finalize(
  lowering: Lowering,
  { schemas, root }: Provisional,
  defaults: ReadonlyMap<string, Json>,
): { definitions: Record<string, SchemaObject>; origins: Map<string, Definition> } {
  const slots = [...new Set(lowering.slots.values())].filter((slot) => slot !== root);
  const names = assignNames(slots, lowering.names);
  const refs = new Map(
    slots.filter(({ hasName }) => !hasName).map((slot) => [slot.ref, DEFINITIONS + names.get(slot)]),
  );
  if (root) refs.set(root.ref, "#");
  const finalRef = (ref: string): string => ref.replace(/^#\/\$defs\/[^/]+/, (start) => refs.get(start) ?? start);

  const checked = ({ tag, model }: DefaultCheck): Json | undefined =>
    cloneJson(defaults.get(defaultKey(lowering, tag, model)));

  const finalizeTree = (top: SchemaObject): void => {
    walkSubschemas(top, {
      skip(schema) {
        // Only a hand-written schema can hold another resource, and its references are its own.
        return schema !== top && typeof schema === "object" && schema.$id !== undefined;
      },
      enter(schema) {
        if (typeof schema === "boolean") return;
        if (schema.$ref !== undefined) schema.$ref = finalRef(schema.$ref);
        const mapping = schema.discriminator?.mapping as Record<string, string> | undefined;
        for (const [value, ref] of Object.entries(mapping ?? {})) setOwn(mapping!, value, finalRef(ref));
        if (schema.default instanceof DefaultCheck) {
          const value = checked(schema.default);
          if (value === undefined) delete schema.default;
          else schema.default = value;
        }
        if (Array.isArray(schema.examples) && schema.examples.some((one) => one instanceof DefaultCheck)) {
          const all = schema.examples.map((one) => (one instanceof DefaultCheck ? checked(one) : one));
          schema.examples = all.filter((one) => one !== undefined);
          if (schema.examples.length === 0) delete schema.examples;
        }
      },
    });
  };
  if (!root?.isResource && !lowering.dependencies.isFinal) for (const schema of schemas) finalizeTree(schema);
  for (const slot of slots) if (!slot.isResource && !slot.isFinal) finalizeTree(slot.schema!);

  const entries = slots.map((slot): [string, SchemaObject] => [names.get(slot)!, slot.schema!]);
  // A slot's key is a definition's id, with any tags that were pushed into it. Those with none come first.
  const origins = [...lowering.slots]
    .filter(([key, slot]) => /^\d/.test(key) && names.has(slot))
    .sort(([a], [b]) => +a.includes(",") - +b.includes(","))
    .map(([key, slot]) => [names.get(slot)!, lowering.source.definitions(Number.parseInt(key))] as const);
  return { definitions: Object.fromEntries(entries.sort((a, b) => (a[0] < b[0] ? -1 : 1))), origins: new Map(origins) };
}

/** The first type of a name keeps it. A later one is numbered, but never takes a name that a type has of its own. */
function assignNames(slots: readonly Slot[], taken: Set<string>): Map<Slot, string> {
  const nextNumber = new Map<string, number>();
  const numbered = (name: string): string => {
    let number = nextNumber.get(name) ?? 2;
    while (taken.has(name + number)) number++;
    nextNumber.set(name, number + 1);
    taken.add(name + number);
    return name + number;
  };
  return new Map(slots.map((slot) => [slot, slot.hasName ? slot.name : numbered(slot.name)]));
}
