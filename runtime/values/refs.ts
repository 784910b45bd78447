import type { JsonSchema, SchemaObject } from "../core/index.js";
import { idKeywordOf, type IdKeyword } from "./drafts.js";
import { isSchema } from "./guards.js";
import { formatPointer, memberOf, parsePointer } from "./pointer.js";
import { classifyPath, walkSubschemas } from "./subschemas.js";

export interface RefTarget {
  readonly schema: JsonSchema;
  /** The path to it from the resource that was searched. */
  readonly tokens: readonly string[];
  /** What `#` means inside it. */
  readonly resource: JsonSchema;
}

export function isLocalRef(ref: string): boolean {
  return ref === "" || ref.startsWith("#");
}

export function formatLocalRef(tokens: readonly string[]): string {
  return `#${encodeURI(formatPointer(tokens)).replaceAll("#", "%23")}`;
}

/** A schema with a URI of its own is a resource: inside it, `#` means that schema and not the document. */
export function isResource(value: unknown, idKeyword: IdKeyword): value is SchemaObject {
  const id = memberOf(value, idKeyword);
  return typeof id === "string" && !isLocalRef(id);
}

/** The target of `#`, `#/a/pointer` or `#anchor`; `undefined` if the ref is not local or leads to no schema. */
export function resolveLocalRef(
  resource: JsonSchema,
  ref: string,
  idKeyword: IdKeyword = idKeywordOf(resource),
): RefTarget | undefined {
  if (!isLocalRef(ref)) return undefined;
  const tokens = /^#(?!\/|%2f|$)/i.test(ref) ? findAnchor(resource, ref.slice(1), idKeyword) : parsePointer(ref);
  if (tokens === undefined) return undefined;
  let schema: unknown = resource;
  let innermost = resource;
  for (const token of tokens) {
    schema = memberOf(schema, token);
    if (isResource(schema, idKeyword)) innermost = schema;
  }
  return isSchema(schema) ? { schema, tokens, resource: innermost } : undefined;
}

export function unresolvedRef(ref: string, wayOut: string): Error {
  const cause = isLocalRef(ref) ? "points to no schema" : "is not a local reference";
  return new Error(`The $ref ${JSON.stringify(ref)} ${cause}. ${wayOut}`);
}

function findAnchor(resource: JsonSchema, name: string, idKeyword: IdKeyword): string[] | undefined {
  let found: string[] | undefined;
  walkSubschemas(resource, {
    skip: (schema) => found !== undefined || (schema !== resource && isResource(schema, idKeyword)),
    enter(schema, { pointer }) {
      if (typeof schema === "boolean") return;
      if (schema.$anchor === name || schema.$dynamicAnchor === name || schema[idKeyword] === `#${name}`) {
        found = parsePointer(pointer);
      }
    },
  });
  return found;
}

/**
 * Visits the subschemas that keywords hold, and then those that only a local `$ref` reveals, such as definitions kept
 * under a key of the author's choosing. `resource` is what `#` means in the subschema.
 */
export function visitDocument(
  root: JsonSchema,
  visit: (schema: JsonSchema, pointer: string, resource: JsonSchema) => void,
  idKeyword: IdKeyword = idKeywordOf(root),
): void {
  interface Scope {
    readonly resource: JsonSchema;
    readonly pointer: string;
  }
  const visited = new Set<string>();
  const refs: { ref: string; scope: Scope }[] = [];

  function visitTree(top: JsonSchema, topPointer: string, outer: Scope): void {
    const scopes = [outer];
    walkSubschemas(
      top,
      {
        skip: (_, { pointer }) => visited.has(pointer),
        enter(schema, { pointer }) {
          const scope = isResource(schema, idKeyword) ? { resource: schema, pointer } : scopes.at(-1)!;
          scopes.push(scope);
          visited.add(pointer);
          visit(schema, pointer, scope.resource);
          const ref = memberOf(schema, "$ref");
          if (typeof ref === "string" && ref.startsWith("#/")) refs.push({ ref, scope });
        },
        leave: () => void scopes.pop(),
      },
      topPointer,
    );
  }

  visitTree(root, "", { resource: root, pointer: "" });
  // The list grows as it is read, so a long chain of refs costs no stack.
  for (const { ref, scope } of refs) {
    const target = resolveLocalRef(scope.resource, ref, idKeyword);
    if (target === undefined || classifyPath(scope.resource, target.tokens) !== "unknown") continue;
    visitTree(target.schema, scope.pointer + formatPointer(target.tokens), scope);
  }
}
