import { holds, literalsOf } from "../runtime/codec/general/index.js";
import { getOwn, type Json, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { constraintsOf, kindsOf, type Definitions } from "./analysis.js";
import { allParts, branchesOf, declarationsOf, nullableCore, ownParts, requires } from "./inheritance.js";

// The values that one key of a schema may have, and how to limit them.

export function canBeObject(root: Definitions, schema: JsonSchema): boolean {
  return kindsOf(root, schema)?.includes("object") ?? true;
}

/** The values to which a schema limits a key, if it lists them. */
export function tagsOf(root: Definitions, schema: JsonSchema, key: string): Json[] | undefined {
  const parts = allParts(root, schema);
  const declared = declarationsOf(parts, key)
    .flatMap((property) => allParts(root, property))
    .map((part) => literalsOf(root, part));
  const ofUnions = parts.map((part) => {
    const lists = branchesOf(part)
      ?.filter((branch) => canBeObject(root, branch))
      .map((branch) => tagsOf(root, branch, key));
    return lists?.includes(undefined) ? undefined : lists?.flat();
  });
  const lists = [...declared, ...ofUnions].filter((list) => list !== undefined);
  return lists[0]?.filter((value) => lists.every((list) => list.includes(value))) as Json[] | undefined;
}

/** Those of a mapping's values that the schema allows. They are all text there, even for a key that holds numbers. */
export function allowedTags(root: Definitions, schema: JsonSchema, key: string, texts: readonly string[]): Json[] {
  const listed = tagsOf(root, schema, key);
  const declared = declarationsOf(allParts(root, schema), key);
  const allows = (value: Json): boolean =>
    (listed?.includes(value) ?? true) && declared.every((property) => holds(root, property, value));
  return [...new Set(texts)].flatMap((text) =>
    [text, ...(/^(?:true|false|0|-?[1-9]\d*)$/.test(text) ? [JSON.parse(text) as Json] : [])]
      .filter(allows)
      .slice(0, 1),
  );
}

/** The schema with its key limited to `values`, which it must allow. A key that was optional stays so. */
export function withTags(root: Definitions, schema: SchemaObject, key: string, values: readonly Json[]): SchemaObject {
  const required = (part: SchemaObject): SchemaObject =>
    requires(allParts(root, schema), key) ? { required: [...new Set([...(part.required ?? []), key])] } : {};
  const declares = (part: JsonSchema): boolean => declarationsOf(ownParts(part), key).length > 0;

  function limited(part: SchemaObject): SchemaObject {
    const old = getOwn(part.properties ?? {}, key);
    const core = nullableCore(part);
    if (old !== undefined) {
      const notes =
        typeof old === "object" ? Object.entries(old).filter(([one]) => !constraintsOf(old).includes(one)) : [];
      const tag = { ...Object.fromEntries(notes), enum: [...values] };
      return { ...part, properties: { ...part.properties, [key]: tag }, ...required(part) };
    }
    if (core) return { ...part, anyOf: [limited(core), { type: "null" }] };
    const last = part.allOf?.findLastIndex(declares) ?? -1;
    if (last >= 0) return { ...part, allOf: part.allOf!.with(last, limited(part.allOf![last] as SchemaObject)) };

    const { $ref, ...rest } = part;
    const allOf = [...($ref ? [{ $ref }] : []), ...(part.allOf ?? [])];
    const type = part.type ?? (kindsOf(root, part)?.includes("null") ? ["object", "null"] : "object");
    const properties = { [key]: { enum: [...values] } };
    // Beside a rule for other keys, a new property would be exempt from it.
    if (part.additionalProperties !== undefined)
      return { ...rest, allOf: [...allOf, { type, properties, ...required({}) }] };
    return {
      ...rest,
      type,
      ...(allOf.length > 0 && { allOf }),
      properties: { ...properties, ...part.properties },
      ...required(part),
    };
  }
  return limited(schema);
}
