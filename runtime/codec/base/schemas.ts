import { getOwn, isRecord, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { applyVariant, type Variant } from "./variants.js";

export interface Schemas {
  /** What may be read, in 2020-12. */
  readonly base: SchemaObject;
  /**
   * By purpose and dialect, such as `serialize draft-07`. `own` is the one that the options ask for. A purpose is a
   * contract, or `declared` for the keys as the type has them. A type that tidies text, or has items after a
   * tuple's rest, has `marked`, which says where.
   */
  readonly variants: Readonly<Record<string, Variant>>;
}

export type Purpose = "deserialize" | "serialize" | "declared";

/** Gives a fresh schema: the first of these variants that there is. */
export type SchemaNamed = (...names: string[]) => SchemaObject;

export function schemasOf(load: () => Schemas): SchemaNamed {
  let data: Schemas | undefined;
  return (...names) => {
    const { base, variants } = (data ??= load());
    // Keys are as declared unless the build says otherwise.
    const all = [...names, ...names.map((name) => name.replace("declared", "serialize"))];
    return applyVariant(
      base,
      all.map((name) => getOwn(variants, name)).find(Boolean) ?? `schemafor has no schema for ${names[0]}.`,
    );
  };
}

export function target(root: SchemaObject, ref: string): JsonSchema {
  const tokens = decodeURIComponent(ref).split("/").slice(1);
  return tokens.reduce((schema, token) => schema[token.replaceAll("~1", "/").replaceAll("~0", "~")], root);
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
