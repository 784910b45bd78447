import { setOwn, SKIPS_MARK, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { error, findTag, type ObjectModel, type Property, type Tag } from "../model/index.js";
import { applyTags, keywordsOf } from "./apply-tags.js";
import { reportForeign } from "./foreign.js";
import { lowerInGroups } from "./groups.js";
import { lowerIndexes } from "./indexes.js";
import { concernedTypes, mergeKeywords } from "./keywords.js";
import { flattensRecord, layoutsOf, type Field, type Layout } from "./layout.js";
import { lower } from "./lower.js";
import type { Lowering } from "./lowering.js";
import { report, reportTag } from "./report.js";
import { grow } from "./size.js";
import { inside, type TypePath } from "./type-path.js";

export function lowerObject(
  lowering: Lowering,
  object: ObjectModel,
  pending: readonly Tag[],
  at: TypePath,
): SchemaObject {
  const write = lowering.sharing?.groups && pending.length === 0 ? lowerInGroups : lowerLayout;
  const schemas = layoutsOf(lowering, object, pending).map((layout) => {
    const schema = write(lowering, layout, pending, at);
    return layout.unwritten.length > 0 ? { ...schema, [SKIPS_MARK]: [...new Set(layout.unwritten)] } : schema;
  });
  return schemas.length === 1 ? schemas[0]! : schemas.length === 0 ? { not: {} } : { anyOf: schemas };
}

export function lowerLayout(lowering: Lowering, layout: Layout, pending: readonly Tag[], at: TypePath): SchemaObject {
  grow(lowering, at);
  for (const problem of layout.problems) report(lowering, problem, at);
  for (const { property, problem } of layout.dropped) report(lowering, problem, inside(at, property));
  const schema: SchemaObject = { type: "object" };
  const properties = lowerProperties(lowering, layout, at);
  const keys = Object.keys(properties);
  if (keys.length > 0) schema.properties = properties;
  const required = layout.fields.filter((field) => field.required && field.aliases.length === 0).map(({ key }) => key);
  if (required.length > 0) schema.required = required;
  const exclusions = layout.fields.filter(({ aliases }) => aliases.length > 0).map(oneSpelling);
  if (exclusions.length > 0) schema.allOf = exclusions;

  const others = findTag(pending, "additionalProperties");
  if (layout.indexes.length > 0) {
    const isExclusive = keys.length === 0 || (!others && flattensRecord(layout));
    Object.assign(schema, lowerIndexes(lowering, layout.indexes, keys, isExclusive, at));
  }
  close(lowering, schema, others, at);
  for (const tag of layout.tags) if (!concernedTypes(tag)) mergeKeywords(schema, keywordsOf(lowering, tag, at));
  return applyTags(lowering, schema, [...pending, ...layout.tags.filter(concernedTypes)], at);
}

function lowerProperties(lowering: Lowering, { fields, absent }: Layout, at: TypePath): Record<string, JsonSchema> {
  const properties: Record<string, JsonSchema> = {};
  const add = (property: Property, key: string): SchemaObject => {
    const here = inside(at, property, property.site);
    if (Object.hasOwn(properties, key)) {
      const message = `The key "${key}" is already taken by another property. Change one of them with @rename.`;
      report(lowering, error("key-clash", message), here);
    }
    const schema = lower(lowering, property.model, [], here);
    if (property.foreign?.length) reportForeign(lowering, property.foreign, property.model, [], here);
    if (findTag(property.tags, "skipDeserializing")) schema.readOnly = true;
    if (findTag(property.tags, "skipSerializing")) schema.writeOnly = true;
    setOwn(properties, key, schema);
    return schema;
  };
  for (const { property, key, aliases } of fields) {
    add(property, key);
    // A validator that fills in defaults would otherwise add every spelling.
    for (const alias of aliases) delete add(property, alias).default;
  }
  for (const key of absent) if (!Object.hasOwn(properties, key)) setOwn(properties, key, { not: {} });
  return properties;
}

/** A key and its aliases exclude each other. */
function oneSpelling({ key, aliases, required }: Field): SchemaObject {
  const spellings = [key, ...aliases];
  if (required) return { oneOf: spellings.map((spelling) => ({ required: [spelling] })) };
  const pairs = spellings.flatMap((first, i) =>
    spellings.slice(i + 1).map((second) => ({ required: [first, second] })),
  );
  return { not: pairs.length === 1 ? pairs[0]! : { anyOf: pairs } };
}

function close(lowering: Lowering, schema: SchemaObject, tag: Tag | undefined, at: TypePath): void {
  if (schema.additionalProperties === undefined) {
    const value = tag ? keywordsOf(lowering, tag, at).additionalProperties : lowering.options.additionalProperties;
    // An explicit `true` is kept, so that a dialect which closes objects can tell that this one is meant to be open.
    if (value !== undefined && (value !== true || tag)) schema.additionalProperties = value === true ? {} : value;
  } else if (tag && tag.value !== true && tag.value !== schema.additionalProperties) {
    const message = "@additionalProperties contradicts the type's index signature. Remove one of them.";
    reportTag(lowering, "misplaced-tag", tag, message, at);
  }
}
