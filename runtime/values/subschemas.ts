import { isRecord, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { isSchema } from "./guards.js";
import { holdsInstances, subschemaShape } from "./keywords.js";
import { escapePointerToken, memberOf } from "./pointer.js";

export interface Place {
  /** The JSON pointer from where the walk began. */
  readonly pointer: string;
  /** The enclosing schema and the keyword of it that leads here; both are absent where the walk began. */
  readonly parent?: SchemaObject;
  readonly keyword?: string;
}

/** May edit the subschema, or return another to take its place. */
export type SubschemaVisitor = (schema: JsonSchema, place: Place) => JsonSchema | undefined | void;

export interface Walk {
  /** Runs before the children, which are then read from what it leaves. */
  readonly enter?: SubschemaVisitor;
  /** Runs after the children. What it returns is not walked, so it can wrap a schema without meeting it again. */
  readonly leave?: SubschemaVisitor;
  /** Return `true` to pass over a subschema and all below it. */
  readonly skip?: (schema: JsonSchema, place: Place) => boolean;
}

/** Walks `root` and its subschemas in document order, editing in place, and returns the root or its replacement. */
export function walkSubschemas(root: JsonSchema, { enter, leave, skip }: Walk, rootPointer = ""): JsonSchema {
  const ancestors = new Set<SchemaObject>();

  function walk(original: JsonSchema, place: Place): JsonSchema {
    if (typeof original === "object" && ancestors.has(original)) {
      throw new TypeError(`The schema contains itself at "${place.pointer}", so it is not JSON. Use a $ref there.`);
    }
    if (skip?.(original, place)) return original;
    const schema = enter?.(original, place) ?? original;
    if (typeof schema === "object") {
      ancestors.add(schema);
      for (const keyword of Object.keys(schema)) if (subschemaShape(keyword)) walkKeyword(schema, keyword, place);
      ancestors.delete(schema);
    }
    return leave?.(schema, place) ?? schema;
  }

  function walkKeyword(parent: SchemaObject, keyword: string, { pointer }: Place): void {
    const route = routeTo(parent, keyword);
    if (route === undefined) return;
    let container: Record<string, unknown> = parent;
    for (const token of route) {
      container = container[token] as Record<string, unknown>;
      pointer += `/${token}`;
    }
    for (const key of route.length === 0 ? [keyword] : Object.keys(container)) {
      const child = container[key];
      if (!isSchema(child)) continue;
      const replacement = walk(child, { pointer: `${pointer}/${escapePointerToken(key)}`, parent, keyword });
      if (replacement !== child) setOwn(container, key, replacement);
    }
  }

  return walk(root, { pointer: rootPointer });
}

/** The tokens from `schema` to the container of a keyword's subschemas: none if the value itself is the subschema. */
function routeTo(schema: unknown, keyword: string): string[] | undefined {
  const value = memberOf(schema, keyword);
  switch (subschemaShape(keyword)) {
    case "one":
      return [];
    case "one-or-list":
      return Array.isArray(value) ? [keyword] : [];
    case "list":
      return Array.isArray(value) ? [keyword] : undefined;
    case "map":
      return isRecord(value) ? [keyword] : undefined;
    case "components":
      return isRecord(memberOf(value, "schemas")) ? [keyword, "schemas"] : undefined;
    case undefined:
      return undefined;
  }
}

/** What a path leads to. Below an `unknown` keyword, only a `$ref` can tell that a value is a schema. */
export function classifyPath(root: JsonSchema, tokens: readonly string[]): "subschema" | "data" | "unknown" {
  let current: unknown = root;
  for (let index = 0; index < tokens.length;) {
    const keyword = tokens[index]!;
    const route = routeTo(current, keyword);
    if (route === undefined) return holdsInstances(keyword) ? "data" : "unknown";
    const step = tokens.slice(index, index + route.length + 1);
    if (step.length <= route.length) return "data";
    if (route.some((token, i) => token !== step[i])) return "unknown";
    current = step.reduce(memberOf, current);
    if (!isSchema(current)) return "data";
    index += step.length;
  }
  return "subschema";
}
