import type { Json, JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { take } from "../runtime/dialects/toolkit/index.js";
import { keywordRow } from "../transformer/model/index.js";
import { isEmpty, NO_NOTE } from "./comment.js";
import { pascalCase, singular } from "./names.js";
import { typeOf } from "./type-of.js";
import { named, operand, type Typed, type Writer } from "./writer.js";

const ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth"];

/** Takes the keywords that an array or tuple type expresses out of `rest`. Its note holds `@items.…` tags. */
export function arrayType(writer: Writer, rest: SchemaObject, name: string): Typed {
  const leading = take(rest, "prefixItems") ?? [];
  const items = (take(rest, "items") as JsonSchema | undefined) ?? true;
  const itemName = singular(name);
  const hoisted = (typed: Typed, wish: string): Typed =>
    isEmpty(typed.note) ? typed : named(writer, wish, () => typed);

  if (leading.length === 0) {
    // An object's comment goes on its own interface, which spares an alias of it.
    if (writer.style > 1 && typeof items === "object" && items.type === "object" && items.properties) {
      const wish = pascalCase(items.title ?? "") || itemName;
      return { code: `${named(writer, wish, (own) => typeOf(writer, items, own, true)).code}[]`, note: NO_NOTE };
    }
    const item = typeOf(writer, items, itemName);
    const isSimple = ([tag]: readonly [string, Json]): boolean => /^(?:number|string)$/.test(keywordRow(tag)?.on ?? "");
    if (item.note.description || !item.note.tags.every(isSimple))
      return { code: `${hoisted(item, itemName).code}[]`, note: NO_NOTE };
    return {
      code: `${operand(item)}[]`,
      note: { tags: item.note.tags.map(([tag, value]) => [`items.${tag}`, value]) },
    };
  }

  const { minItems = 0, maxItems = Infinity } = rest;
  const elements = leading.slice(0, maxItems).map((schema, i) => {
    const title = typeof schema === "object" ? pascalCase(schema.title ?? "") : "";
    const wish = name + (writer.style > 1 ? title || (ORDINALS[i] ?? `Item${i + 1}`) : i + 1);
    const element = hoisted(typeOf(writer, schema, wish), wish);
    return i < minItems ? element.code : `${operand(element)}?`;
  });
  const isClosed = items === false || maxItems <= leading.length;
  if (minItems <= elements.length) take(rest, "minItems");
  if (maxItems <= leading.length) take(rest, "maxItems");
  const others = isClosed ? [] : [`...${operand(hoisted(typeOf(writer, items, itemName), itemName))}[]`];
  return { code: `[${[...elements, ...others].join(", ")}]`, note: NO_NOTE };
}
