import { getOwn, isRecord, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { entryOf, keysOf, target, typeOf } from "../base/index.js";

export function hasType({ type }: SchemaObject, value: unknown): boolean {
  const actual = typeOf(value);
  const fits = (one: string): boolean =>
    one === "integer" ? Number.isInteger(value) : one === actual || (one === "Blob" && actual === "File");
  return !type || (typeof type === "string" ? fits(type) : type.some(fits));
}

/** The schemas that a branch offers, past references and nested unions. */
export function variantsOf(root: SchemaObject, schema: JsonSchema): SchemaObject[] {
  if (typeof schema === "boolean") return schema ? [{}] : [];
  const inner = schema.$ref ? [target(root, schema.$ref)] : !schema.type && (schema.anyOf ?? schema.oneOf);
  return inner ? inner.flatMap((one) => variantsOf(root, one)) : [schema];
}

/** The values that a schema is limited to, if it lists them and they are not objects. */
export function literalsOf(root: SchemaObject, schema: JsonSchema): unknown[] | undefined {
  const values = variantsOf(root, schema).flatMap(
    (one) => one.enum ?? ["const" in one ? one.const : one.type === "null" ? null : {}],
  );
  return values.some((value) => value && typeof value === "object") ? undefined : values;
}

/** A required key of `variant` that holds none of its literals in `value`. */
export function wrongTag(root: SchemaObject, variant: SchemaObject, value: unknown): string | undefined {
  if (!isRecord(value)) return undefined;
  return variant.required?.find(
    (key) => literalsOf(root, getOwn(variant.properties ?? {}, key) ?? true)?.includes(value[key]) === false,
  );
}

/** An optional `@flatten` has a form that forbids its keys, so with one of them the other form is meant. */
function forbiddenKeys({ properties = {} }: SchemaObject): string[] {
  const forbids = (schema: JsonSchema): boolean =>
    isRecord(schema) && isRecord(schema.not) && keysOf(schema.not).length === 0;
  return Object.keys(properties).filter((key) => forbids(properties[key]!));
}

export function hasForbiddenKey(variant: SchemaObject, value: unknown): boolean {
  return isRecord(value) && forbiddenKeys(variant).some((key) => getOwn(value, key) !== undefined);
}

/** Returns a function whose text is equal for two plain objects that leave the same of these variants possible. */
export function tagsReader(root: SchemaObject, variants: readonly SchemaObject[]): (value: SchemaObject) => string {
  const tags = new Map<string, unknown[]>();
  for (const { required = [], properties = {} } of variants) {
    for (const key of required) {
      const literals = literalsOf(root, getOwn(properties, key) ?? true);
      if (literals) tags.set(key, [...(tags.get(key) ?? []), ...literals]);
    }
  }
  const forbidden = new Set(variants.flatMap(forbiddenKeys));
  return (value) => {
    let text = "";
    for (const [key, literals] of tags) text += `${literals.indexOf(value[key])} `;
    for (const key of forbidden) text += getOwn(value, key) === undefined ? "-" : "+";
    return text;
  };
}

/** The branches that a value's type and tags leave possible. Looking no deeper keeps a tagged union linear. */
export function possibleBranches(root: SchemaObject, branches: readonly JsonSchema[], value: unknown): JsonSchema[] {
  const isPossible = (variant: SchemaObject): boolean =>
    hasType(variant, value) && wrongTag(root, variant, value) === undefined && !hasForbiddenKey(variant, value);
  return branches.filter((branch) => variantsOf(root, branch).some(isPossible));
}

export interface Tagging {
  readonly key: string;
  readonly members: readonly { readonly branch: JsonSchema; readonly tags: readonly unknown[] }[];
  readonly nulls: readonly JsonSchema[];
}

const taggings = new WeakMap<readonly JsonSchema[], Tagging | null>();

/** The key whose literals tell the object branches of a union apart, if there is one. */
export function taggingOf(root: SchemaObject, branches: readonly JsonSchema[]): Tagging | undefined {
  return entryOf(taggings, branches, () => findTagging(root, branches)) ?? undefined;
}

function findTagging(root: SchemaObject, branches: readonly JsonSchema[]): Tagging | null {
  const nulls = branches.filter((branch) => typeof branch === "object" && branch.type === "null");
  const objects = branches.filter((branch) => !nulls.includes(branch));
  const variants = objects.map((branch) => variantsOf(root, branch));
  if (objects.length < 2 || nulls.length > 1 || variants.flat().some(({ type }) => type !== "object")) return null;

  for (const key of variants[0]![0]?.required ?? []) {
    const literalsAt = (variant: SchemaObject): unknown[] | undefined =>
      variant.required?.includes(key) ? literalsOf(root, getOwn(variant.properties ?? {}, key) ?? true) : undefined;
    const tags = variants.map((ofBranch) => [
      ...new Set(ofBranch.flatMap((variant) => literalsAt(variant) ?? [undefined])),
    ]);
    const every = tags.flat();
    if (every.includes(undefined) || new Set(every).size < every.length || tags.some(({ length }) => length === 0))
      continue;
    return { key, members: objects.map((branch, i) => ({ branch, tags: tags[i]! })), nulls };
  }
  return null;
}

/** The schema, and those that always apply with it. */
export function partsOf(root: SchemaObject, schema: JsonSchema): SchemaObject[] {
  const parts = new Set([schema]);
  for (const part of parts) {
    if (typeof part === "boolean") continue;
    if (part.$ref) parts.add(target(root, part.$ref));
    for (const inner of part.allOf ?? []) parts.add(inner);
  }
  return [...parts].filter(isRecord);
}

/** The `maxLength` that holds, wherever it is stated. No pattern is tried on a longer text. */
export function maxLengthOf(root: SchemaObject, schema: SchemaObject): number | undefined {
  const limits = partsOf(root, schema).flatMap(({ maxLength }) => maxLength ?? []);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}
