import { canonical, entryOf, target } from "../codec/base/index.js";
import { cloneJson, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { walkSubschemas } from "../values/index.js";
import type { Way } from "./codecs.js";

/** A whole schema, or one of its properties. */
export interface Part {
  readonly schema: JsonSchema;
  readonly document: SchemaObject;
  readonly way: Way;
}

/** The root of a document, or one of its definitions. */
interface Named {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly document: SchemaObject;
}

/**
 * Gives parts of several self-contained schemas one set of definitions. Equal types share one, and different types of
 * one name are numbered. `taken` holds the names that are not free.
 */
export function shareDefinitions(
  parts: readonly Part[],
  taken: readonly string[],
): { definitions: Record<string, JsonSchema>; schemas: JsonSchema[] } {
  const all: Named[] = [];
  const indexes = new Map<SchemaObject, Map<string, number>>();
  const indexOf = (document: SchemaObject, ref: string): number =>
    entryOf(
      entryOf(indexes, document, () => new Map<string, number>()),
      ref,
      () => {
        const { $schema: _, $id: __, $defs: ___, ...root } = document;
        const name = ref === "#" ? (isName(root.title) ? root.title! : "Type") : ref.split("/")[2]!;
        // Only as a root does a type have its name for a title.
        if (root.title === name) delete root.title;
        return all.push({ name, schema: ref === "#" ? root : target(document, ref), document }) - 1;
      },
    );
  const relinked = (schema: JsonSchema, document: SchemaObject, nameOf: (index: number) => string): JsonSchema => {
    const copy = cloneJson(schema);
    const moved = (ref: string): string =>
      ref.replace(/^#(?:\/\$defs\/[^/]+)?/, (start) => `#/$defs/${nameOf(indexOf(document, start))}`);
    walkSubschemas(copy, {
      enter(inner) {
        if (typeof inner === "boolean") return;
        if (inner.$ref) inner.$ref = moved(inner.$ref);
        const mapping = (inner.discriminator?.mapping ?? {}) as Record<string, string>;
        for (const [tag, ref] of Object.entries(mapping)) setOwn(mapping, tag, moved(ref));
      },
    });
    return copy;
  };
  const placed = ({ schema, document }: Part): JsonSchema => {
    if (schema !== document) return schema;
    const { $schema: _, $id: __, $defs: ___, ...root } = document;
    return isName(root.title) ? { $ref: "#" } : root;
  };

  const reach = (some: typeof parts): number => {
    for (const part of some) relinked(placed(part), part.document, String);
    for (const { schema, document } of all) relinked(schema, document, String);
    return all.length;
  };
  const countRead = reach(parts.filter(({ way }) => way === "input"));
  reach(parts);

  // Types begin alike if their names are, and come apart as their texts, or what those refer to, differ.
  let classes = ranksOf(all.map(({ name }) => name));
  for (let count = -1; count !== (count = new Set(classes).size);) {
    const before = classes;
    classes = ranksOf(
      all.map(({ schema, document }, i) => before[i] + canonical(relinked(schema, document, (at) => before[at]!))),
    );
  }

  // What is read is named first, and then the text decides, so that the order of routes does not.
  const byClass = (a: number, b: number): number => +classes[a]! - +classes[b]!;
  const order = [...all.keys()];
  const names = new Map<string, string>();
  const used = new Set(taken);
  const declared = new Set(all.map(({ name }) => name));
  for (const index of [...order.slice(0, countRead).sort(byClass), ...order.slice(countRead).sort(byClass)]) {
    if (names.has(classes[index]!)) continue;
    const { name } = all[index]!;
    let free = name;
    for (let n = 2; used.has(free) || (free !== name && declared.has(free)); n++) free = name + n;
    used.add(free);
    names.set(classes[index]!, free);
  }
  const nameOf = (index: number): string => names.get(classes[index]!)!;
  return {
    definitions: Object.fromEntries(
      order.sort(byClass).map((i) => [nameOf(i), relinked(all[i]!.schema, all[i]!.document, nameOf)]),
    ),
    schemas: parts.map((part) => relinked(placed(part), part.document, nameOf)),
  };
}

/** Each text's position among the sorted texts, padded so that it sorts as they do. */
function ranksOf(texts: readonly string[]): string[] {
  const ranks = new Map([...new Set(texts)].sort().map((text, i) => [text, String(i).padStart(8, "0")]));
  return texts.map((text) => ranks.get(text)!);
}

export function isName(title: string | undefined): boolean {
  return /^[\w.-]+$/.test(title ?? "");
}
