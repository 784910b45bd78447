import { hasType, taggingOf, variantsOf } from "../../runtime/codec/general/index.js";
import type { JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";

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
