import { cloneJson, getOwn, isRecord, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { declaredDialect, idKeywordOf, type IdKeyword } from "./drafts.js";
import { assertSchema } from "./guards.js";
import { memberOf, valueAt } from "./pointer.js";
import { formatLocalRef, isLocalRef, isResource, resolveLocalRef, unresolvedRef, visitDocument } from "./refs.js";
import { classifyPath } from "./subschemas.js";

const DEFINITION_PATHS: readonly (readonly string[])[] = [["$defs"], ["definitions"], ["components", "schemas"]];

/** These bind by where evaluation began, so no pointer can stand in for them. */
const DYNAMIC_KEYWORDS = ["$dynamicRef", "$dynamicAnchor", "$recursiveRef", "$recursiveAnchor"];

/** A copy of one argument. */
interface Part {
  readonly root: JsonSchema;
  /** The subschemas in which `#` means `root`. */
  readonly subschemas: readonly SchemaObject[];
  /** The URIs of the resources that it keeps. */
  readonly ids: ReadonlySet<string>;
  /** Something depends on its `$id`, so it stays whole. Inside it, that `$id` keeps the meaning of `#`. */
  readonly sealed: boolean;
}

/** One map of definitions that moves from a part to the root of the result. */
interface Move {
  readonly part: Part;
  readonly path: readonly string[];
  readonly definitions: Record<string, unknown>;
  readonly newNames: ReadonlyMap<string, string>;
}

/**
 * A new schema that accepts exactly what all the given ones accept: their `allOf`, with the definitions gathered at the
 * root, colliding names numbered (`Config`, `Config2`), and every local `$ref` following its target. Definitions are
 * those in `$defs`, `definitions` and `components.schemas`. `discriminator.mapping` follows too, anchors become
 * pointers, and a dangling ref throws. `$schema` moves to the root, and different dialects throw. An input's `$id` is
 * dropped, unless it has refs by URI, nested `$id`s or dynamic refs; then it is embedded whole, and keeping the same
 * `$id` twice throws. `$dynamicRef`, `$recursiveRef` and their anchors throw unless the input has an `$id`.
 */
export function mergeSchemas(...schemas: JsonSchema[]): SchemaObject {
  if (schemas.length === 0) throw new TypeError("mergeSchemas() needs at least one schema. Pass `true` for none.");
  for (const schema of schemas) assertSchema(schema, "mergeSchemas");
  const merged = sharedDialect(schemas);
  const idKeyword = idKeywordOf(merged);
  const parts = schemas.map((schema) => readPart(schema, idKeyword));
  assertDistinctIds(parts);

  const movable = parts.filter((part) => !part.sealed);
  const moves = DEFINITION_PATHS.flatMap((path) => planMoves(movable, path));
  parts.forEach((part, index) => {
    const ownMoves = moves.filter((move) => move.part === part);
    if (!part.sealed) redirectRefs(part, ["allOf", String(index)], ownMoves, idKeyword);
    if (typeof part.root === "object") delete part.root.$schema;
  });
  merged.allOf = parts.map((part) => part.root);
  for (const move of moves) applyMove(move, merged);
  return merged;
}

function sharedDialect(schemas: readonly JsonSchema[]): SchemaObject {
  const [first, ...rest] = schemas.filter((schema): schema is SchemaObject => declaredDialect(schema) !== undefined);
  if (first === undefined) return {};
  const other = rest.find((schema) => declaredDialect(schema) !== declaredDialect(first));
  if (other !== undefined) {
    throw new Error(`mergeSchemas() cannot mix ${first.$schema} with ${other.$schema}. Bring both to one dialect.`);
  }
  return { $schema: first.$schema };
}

function readPart(original: JsonSchema, idKeyword: IdKeyword): Part {
  // Walking first turns a circular object into a clear error, where copying would overflow the stack.
  visitDocument(original, () => {}, idKeyword);
  const root = cloneJson(original);
  const subschemas: SchemaObject[] = [];
  const ids = new Set<string>();
  const collect = (schema: JsonSchema, _: string, resource: JsonSchema): void => {
    if (typeof schema === "boolean") return;
    if (resource === root) subschemas.push(schema);
    else if (schema === resource) ids.add(schema[idKeyword]);
  };
  visitDocument(root, collect, idKeyword);

  const dynamic = DYNAMIC_KEYWORDS.find((keyword) => subschemas.some((schema) => Object.hasOwn(schema, keyword)));
  if (!isResource(root, idKeyword)) {
    if (dynamic) throw new Error(`mergeSchemas() cannot move a schema that uses ${dynamic}. Give its root an $id.`);
    return { root, subschemas, ids, sealed: false };
  }
  const refersByUri = subschemas.some(({ $ref }) => typeof $ref === "string" && !isLocalRef($ref));
  const sealed = dynamic !== undefined || refersByUri || ids.size > 0;
  if (sealed) ids.add(root[idKeyword]);
  else delete root[idKeyword];
  return { root, subschemas, ids, sealed };
}

function assertDistinctIds(parts: readonly Part[]): void {
  const seen = new Set<string>();
  for (const id of parts.flatMap((part) => [...part.ids])) {
    if (seen.has(id)) throw new Error(`mergeSchemas() found the $id "${id}" in two schemas. Change one of them.`);
    seen.add(id);
  }
}

function planMoves(parts: readonly Part[], path: readonly string[]): Move[] {
  const sources = parts.flatMap((part) => {
    const definitions = valueAt(part.root, path);
    return isRecord(definitions) ? [{ part, definitions }] : [];
  });
  // Reserved up front, so that a numbered name never displaces a definition that is really called `Config2`.
  const reserved = new Set(sources.flatMap(({ definitions }) => Object.keys(definitions)));
  const taken = new Set<string>();
  function claim(name: string): string {
    let free = name;
    for (let number = 2; taken.has(free) || (free !== name && reserved.has(free)); number++) free = name + number;
    taken.add(free);
    return free;
  }
  return sources.map(({ part, definitions }) => {
    const newNames = new Map(Object.keys(definitions).map((name) => [name, claim(name)]));
    return { part, path, definitions, newNames };
  });
}

function redirectRefs(part: Part, newRoot: readonly string[], moves: readonly Move[], idKeyword: IdKeyword): void {
  function redirect(ref: string): string {
    const tokens = resolveLocalRef(part.root, ref, idKeyword)?.tokens;
    // Left alone, a dangling ref could come to mean a definition of another part.
    if (tokens === undefined || classifyPath(part.root, tokens) === "data") {
      throw unresolvedRef(ref, "Define its target in the same schema before calling mergeSchemas().");
    }
    const move = moves.find(({ path }) => path.every((token, i) => token === tokens[i]));
    if (move === undefined) return formatLocalRef([...newRoot, ...tokens]);
    const [name, ...rest] = tokens.slice(move.path.length);
    return formatLocalRef([...move.path, move.newNames.get(name!)!, ...rest]);
  }

  const componentNames = moves.find(({ path }) => path[0] === "components")?.newNames;
  for (const schema of part.subschemas) {
    if (typeof schema.$ref === "string" && isLocalRef(schema.$ref)) schema.$ref = redirect(schema.$ref);
    // OpenAPI's discriminator holds refs too, or the bare names of components.
    const mapping = memberOf(schema.discriminator, "mapping");
    if (!isRecord(mapping)) continue;
    for (const [tag, target] of Object.entries(mapping)) {
      if (typeof target !== "string") continue;
      setOwn(mapping, tag, isLocalRef(target) ? redirect(target) : (componentNames?.get(target) ?? target));
    }
  }
  // Refs to anchors are pointers by now, and the names could collide.
  for (const schema of part.subschemas) {
    delete schema.$anchor;
    if (typeof schema[idKeyword] === "string") delete schema[idKeyword];
  }
}

function applyMove({ part, path, definitions, newNames }: Move, merged: SchemaObject): void {
  let destination = merged;
  for (const token of path) destination = destination[token] ??= {};
  for (const [name, newName] of newNames) setOwn(destination, newName, getOwn(definitions, name));
  prune(part.root as SchemaObject, path);
}

/** Deletes the value at a path, and each holder that this leaves empty. */
function prune(holder: SchemaObject, [key, ...rest]: readonly string[]): void {
  if (rest.length > 0) prune(holder[key!], rest);
  if (rest.length === 0 || Object.keys(holder[key!]).length === 0) delete holder[key!];
}
