import { literalsOf } from "../../runtime/codec/index.js";
import { hasType, variantsOf } from "../../runtime/codec/index.js";
import { getOwn, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";

export interface Tagging {
  readonly key: string;
  readonly members: readonly { readonly branch: JsonSchema; readonly tags: readonly unknown[] }[];
  readonly nulls: readonly JsonSchema[];
}

/** The key whose literals tell the object branches of a union apart, if there is one. */
export const taggingOf = memoIn((root: SchemaObject, branches: readonly JsonSchema[]): Tagging | undefined => {
  const nulls = branches.filter((branch) => typeof branch === "object" && branch.type === "null");
  const objects = branches.filter((branch) => !nulls.includes(branch));
  const variants = objects.map((branch) => variantsOf(root, branch));
  if (objects.length < 2 || nulls.length > 1 || variants.flat().some(({ type }) => type !== "object")) return undefined;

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
  return undefined;
});

const hasReference: (root: SchemaObject, part: unknown) => boolean = memoIn(
  (root: SchemaObject, part: unknown): boolean =>
    typeof part === "object" &&
    part !== null &&
    ("$ref" in part || Object.values(part).some((one) => hasReference(root, one))),
);

/** Whether two parts of a schema may each follow a reference into the same value. Level by level, that would double the work. */
export function overlaps(root: SchemaObject, schema: SchemaObject): boolean {
  const {
    $ref,
    allOf = [],
    anyOf,
    oneOf,
    not,
    properties,
    patternProperties = {},
    items,
    prefixItems,
    additionalProperties,
  } = schema;
  const unions = [anyOf, oneOf].flatMap((branches = []): JsonSchema[] =>
    taggingOf(root, branches) ? [{ anyOf: branches }] : branches,
  );
  const parts: JsonSchema[] = [...($ref ? [{ $ref }] : []), ...allOf, ...unions, ...(not ? [not] : [])];
  const patterns = Object.values(patternProperties).filter((one) => hasReference(root, one)).length;
  if (parts.length + patterns === 0) return false;
  const own =
    patterns + Number([properties, items, prefixItems, additionalProperties].some((one) => hasReference(root, one)));
  if (own + parts.length < 2) return false;
  return (["object", "array"] as const).some((kind) => {
    const descends = (variant: SchemaObject): boolean =>
      hasType(variant, kind === "object" ? {} : []) && hasReference(root, variant);
    return own + parts.filter((part) => variantsOf(root, part).some(descends)).length > 1;
  });
}
