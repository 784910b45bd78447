import { canonical, entryOf, target } from "../codec/base/index.js";
import { cloneJson, type JsonSchema, type SchemaObject } from "../core/index.js";
import { walkSubschemas } from "../values/index.js";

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
  parts: readonly { readonly schema: JsonSchema; readonly document: SchemaObject }[],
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
    walkSubschemas(copy, {
      enter(inner) {
        if (typeof inner === "object" && inner.$ref?.startsWith("#"))
          inner.$ref = inner.$ref.replace(
            /^#(?:\/\$defs\/[^/]+)?/,
            (start) => `#/$defs/${nameOf(indexOf(document, start))}`,
          );
      },
    });
    return copy;
  };
  const placed = ({ schema, document }: (typeof parts)[number]): JsonSchema => {
    if (schema !== document) return schema;
    const { $schema: _, $id: __, $defs: ___, ...root } = document;
    return isName(root.title) ? { $ref: "#" } : root;
  };

  for (const part of parts) relinked(placed(part), part.document, String);
  for (const { schema, document } of all) relinked(schema, document, String);
  // Types begin alike if their names are, and come apart as their texts, or what those refer to, differ.
  let classes = all.map(({ name }) => name);
  for (let count = -1; count !== (count = new Set(classes).size);) {
    const before = classes;
    const numbers = new Map<string, string>();
    classes = all.map(({ schema, document }, i) => {
      const text = before[i] + canonical(relinked(schema, document, (index) => before[index]!));
      return entryOf(numbers, text, () => `${numbers.size} `);
    });
  }

  const names = new Map<string, string>();
  const used = new Set(taken);
  const nameOf = (index: number): string =>
    entryOf(names, classes[index]!, () => {
      const { name } = all[index]!;
      let free = name;
      for (let n = 2; used.has(free) || (free !== name && all.some((other) => other.name === free)); n++)
        free = name + n;
      used.add(free);
      return free;
    });
  return {
    definitions: Object.fromEntries(
      all.map(({ schema, document }, i) => [nameOf(i), relinked(schema, document, nameOf)]),
    ),
    schemas: parts.map((part) => relinked(placed(part), part.document, nameOf)),
  };
}

function isName(title: string | undefined): boolean {
  return /^[\w.-]+$/.test(title ?? "");
}
