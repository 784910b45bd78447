import { getOwn, isRecord, type SchemaObject } from "../core/index.js";
import { target } from "./branches.js";
import type { Compiled, Schemas } from "./compiled.js";
import { guideOf, type Guides } from "./guide.js";
import { entryOf } from "./session.js";
import { applyVariant } from "./variants.js";

/** A codec's schemas. None is made before it is needed. */
export interface CodecSchemas {
  /** A fresh one, by the name of its variant. */
  named(name: string): SchemaObject;
  /** The 2020-12 schema for a purpose, with its marks, and its guides. */
  marked(purpose: Purpose): { readonly root: SchemaObject; readonly guides: Guides };
}

export type Purpose = "deserialize" | "serialize" | "declared";

export function schemasOf(compiled: Compiled): CodecSchemas {
  let data: Schemas | undefined;
  const kept = new Map<Purpose, ReturnType<CodecSchemas["marked"]>>();
  function first(...names: string[]): SchemaObject {
    const { base, variants } = (data ??= compiled.version === 1 ? compiled : compiled.schemas());
    // Keys are as declared unless the build says otherwise.
    const all = [...names, ...names.map((name) => name.replace("declared", "serialize"))];
    return applyVariant(
      base,
      all.map((name) => getOwn(variants, name)).find(Boolean) ?? `schemafor has no schema for ${names[0]}.`,
    );
  }
  return {
    named: first,
    marked: (purpose) =>
      kept.get(purpose) ??
      entryOf(kept, purpose, () => {
        const root = first(`${purpose} marked`, `${purpose} draft-2020-12`);
        return { root, guides: guideOf(root, compiled.hides ?? false) };
      }),
  };
}

/** An OpenAPI 3.0 schema has no place for definitions, so they are written in place. A recursive type keeps them. */
export function withoutComponents(schema: SchemaObject): SchemaObject {
  const { components, ...root } = schema;
  const written = new Map<string, unknown>();
  let recurs = false;
  function inline(part: unknown): unknown {
    if (!isRecord(part)) return Array.isArray(part) ? part.map(inline) : part;
    const { $ref } = part;
    if (typeof $ref !== "string" || !$ref.startsWith("#/components/"))
      return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, inline(inner)]));
    if (!written.has($ref)) written.set($ref, undefined).set($ref, inline(target(schema, $ref)));
    recurs ||= !written.get($ref);
    return written.get($ref);
  }
  const inlined = components ? (inline(root) as SchemaObject) : schema;
  return recurs ? schema : inlined;
}
