import { cloneJson, type JsonSchema, type JsonType, type SchemaObject } from "../runtime/core/index.js";
import { walkSubschemas } from "../runtime/values/index.js";
import { cached } from "../support/index.js";
import { keywordRow } from "../transformer/model/index.js";
import {
  constraintsOf,
  EVERY_KIND,
  givesShape,
  hasStructure,
  kindsOf,
  looksAtNeighbours,
  nameOfRef,
  type Definitions,
} from "./analysis.js";
import { define, type Catalog } from "./catalog.js";

// A part of a schema is met only by values that the rest lets through. Saying so changes no verdict, and spares its type
// the kinds of value that cannot occur.

const KIND_NAMES: Readonly<Record<string, string>> = { object: "Object", array: "List" };

/** Gives every part the kinds that are known around it. A definition gets a narrower twin where a reference needs one. */
export function narrowAll(catalog: Catalog, root: Definitions, isExempt: (name: string) => boolean): void {
  const { definitions, names } = catalog;
  const twins = new Map<string, string>();
  const sources = new Map(definitions);

  function twinOf(name: string, kind: JsonType): string {
    return cached(twins, `${name} ${kind}`, () => {
      const twin = names.claim(name + KIND_NAMES[kind]);
      const { title: _, default: __, ...schema } = cloneJson(sources.get(name) as SchemaObject);
      define(catalog, root, twin, { ...schema, type: kind });
      return twin;
    });
  }

  function narrow(schema: SchemaObject): void {
    const parts = [...(schema.allOf ?? []), ...(schema.$ref ? [{ $ref: schema.$ref }] : [])];
    const unions = [schema.anyOf, schema.oneOf].flatMap((anyOf) => (anyOf ? { anyOf } : []));
    if (parts.length + unions.length === 0 || (schema.$ref && constraintsOf(schema).length === 1)) return;
    const known = [{ type: schema.type }, ...parts, ...unions]
      .map((part) => kindsOf(root, part))
      .filter((one) => one !== undefined);
    const kinds = [...new Set(known[0])].filter((kind) => known.every((one) => one.includes(kind)));
    if (kinds.length === 0) return;
    const within = ({ type }: SchemaObject): SchemaObject["type"] => {
      const left = [type ?? kinds].flat().filter((one) => kinds.includes(one === "integer" ? "number" : one));
      return left.length === 1 ? left[0] : left;
    };
    if (hasStructure(schema)) schema.type = within(schema);

    const [only] = kinds;
    const isWider = (part: JsonSchema): boolean => kindsOf(root, part)?.some((kind) => !kinds.includes(kind)) ?? true;
    const narrowRef = (holder: SchemaObject): void => {
      const name = nameOfRef(holder.$ref!);
      const target = sources.get(name);
      const canBe = kindsOf(root, holder)?.includes(only!) ?? true;
      if (
        kinds.length === 1 &&
        KIND_NAMES[only!] &&
        target &&
        givesShape(target) &&
        !isExempt(name) &&
        canBe &&
        isWider(target)
      )
        holder.$ref = `#/$defs/${twinOf(name, only!)}`;
    };
    if (schema.$ref) narrowRef(schema);
    for (const part of [...(schema.allOf ?? []), ...(schema.anyOf ?? []), ...(schema.oneOf ?? [])]) {
      if (typeof part === "boolean" || !givesShape(part) || !isWider(part)) continue;
      if (part.$ref && constraintsOf(part).length === 1) narrowRef(part);
      else if (within(part)!.length > 0) part.type = within(part);
    }
    const onlyDescribes = (part: JsonSchema): part is SchemaObject =>
      typeof part === "object" && constraintsOf(part).length === 0;
    if (!schema.allOf?.some(onlyDescribes) || schema.allOf.every(onlyDescribes)) return;
    for (const { description } of schema.allOf.filter(onlyDescribes))
      if (description) schema.description ??= description;
    schema.allOf = schema.allOf.filter((part) => !onlyDescribes(part));
  }

  for (const [name, definition] of definitions) {
    if (isExempt(name)) continue;
    const copy = cloneJson(definition);
    walkSubschemas(copy, {
      skip: (schema, { keyword }) => looksAtNeighbours(schema) || /^(?:not|if|then|else)$/.test(keyword ?? ""),
      enter: (schema) => void (typeof schema === "object" && narrow(schema)),
    });
    define(catalog, root, name, copy);
  }
  // What is left of a definition with a twin for its objects is the other kinds.
  for (const [name, source] of sources) {
    const twin = twins.get(`${name} object`);
    const isOfObjects = (keyword: string): boolean =>
      keyword === "type" || keyword === "properties" || keywordRow(keyword)?.on === "object";
    if (!twin || typeof source === "boolean" || !constraintsOf(source).every(isOfObjects)) continue;
    const annotations = Object.fromEntries(
      Object.entries(source).filter(([keyword]) => !constraintsOf(source).includes(keyword)),
    );
    const type = [source.type ?? EVERY_KIND].flat().filter((kind) => kind !== "object");
    define(catalog, root, name, { ...annotations, anyOf: [{ $ref: `#/$defs/${twin}` }, { type }] });
  }
}

/** A root that is only a reference to its namesake among the definitions would give `type Foo = Foo2`. */
export function mergeNamesakes({ definitions }: Catalog): void {
  const stemOf = (name: string): string => name.replace(/\d+$/, "");
  const renamed = new Map<string, string>();
  for (const [name, schema] of definitions) {
    if (typeof schema === "boolean" || !schema.$ref || constraintsOf(schema).length > 1) continue;
    const other = nameOfRef(schema.$ref);
    const target = definitions.get(other);
    const isPair = stemOf(name) === other || stemOf(other) === name;
    if (!isPair || typeof target !== "object" || [...renamed].flat().some((one) => one === name || one === other))
      continue;
    const [kept, dropped] = name.length < other.length ? [name, other] : [other, name];
    const { $ref: _, ...annotations } = schema;
    definitions.set(kept, { ...annotations, ...target }).delete(dropped);
    renamed.set(dropped, kept);
  }
  for (const definition of renamed.size > 0 ? definitions.values() : []) {
    walkSubschemas(definition, {
      enter(schema) {
        const kept = typeof schema === "object" && renamed.get(nameOfRef(schema.$ref ?? ""));
        if (kept) (schema as SchemaObject).$ref = `#/$defs/${kept}`;
      },
    });
  }
}
