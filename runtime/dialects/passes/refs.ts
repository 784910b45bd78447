import type { JsonSchema, SchemaObject } from "../../core/index.js";
import {
  addUnique,
  define,
  eachSchema,
  explore,
  holdsDefinitions,
  isRootReferenced,
  linkTo,
  replaceRoot,
  splitOff,
  take,
  type Conversion,
} from "../toolkit/index.js";

/** Moves a `$ref` that has siblings into `allOf`. For draft-07, draft-04 and OpenAPI 3.0, which ignore the siblings. */
export function isolateRefsInAllOf(conversion: Conversion): void {
  isolateRefs(conversion, "allOf");
}

/** The same with `anyOf`. For OpenAI, which refuses both a description beside `$ref` and `allOf`. */
export function isolateRefsInAnyOf(conversion: Conversion): void {
  isolateRefs(conversion, "anyOf");
}

function isolateRefs(conversion: Conversion, wrapper: "allOf" | "anyOf"): void {
  eachSchema(conversion, (schema) => {
    if (schema.$ref === undefined) return;
    if (Object.keys(schema).every((keyword) => keyword === "$ref" || keyword === "$defs")) return;
    schema[wrapper] = [splitOff(conversion, schema, ["$ref"]), ...(schema[wrapper] ?? [])];
  });
}

/** Renames `$defs` below the root. For draft-07 and draft-04. */
export function renameInnerDefinitions(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema === conversion.root || schema.$defs === undefined) return;
    const definitions = (schema.definitions ??= {});
    for (const [name, definition] of Object.entries(take(schema, "$defs")!)) addUnique(definitions, name, definition);
  });
}

/**
 * Makes a definition of the root out of every inner definition, and of all else that a `$ref` points to.
 * For OpenAPI 3.0 and the model APIs, which keep definitions in one place.
 */
export function gatherDefinitions(conversion: Conversion): void {
  const { root } = conversion;
  const targets = new Set([...conversion.links.values()].map(({ target }) => target));
  const inPlace = new Set<JsonSchema>([root, ...Object.values(root.$defs ?? {})]);
  const gathered = new Set<SchemaObject>();
  const holders: SchemaObject[] = [];
  eachSchema(conversion, (schema, { parent, keyword }) => {
    if (schema.$defs || schema.definitions || schema.components) holders.push(schema);
    if (inPlace.has(schema) || (!targets.has(schema) && !holdsDefinitions(keyword))) return undefined;
    gathered.add(schema);
    // What is replaced here is visited later, as the target of its replacement.
    return parent && linkTo(conversion, schema);
  });
  for (const holder of holders) {
    for (const keyword of ["definitions", "components"]) take(holder, keyword);
    if (holder !== root) take(holder, "$defs");
  }
  for (const schema of gathered) define(conversion, schema);
}

/** Makes a recursive root a definition. For OpenAPI, where `#` is the whole API description. */
export function defineRecursiveRoot(conversion: Conversion): void {
  if (conversion.root.$id === undefined && isRootReferenced(conversion)) replaceRoot(conversion, (ref) => ref);
}

/** For the model APIs, where they would count against the limits. */
export function dropUnusedDefinitions(conversion: Conversion): void {
  const { root } = conversion;
  if (!root.$defs) return;
  const { reached } = explore(conversion);
  const used = Object.entries(root.$defs).filter(([, definition]) => reached.has(definition as SchemaObject));
  if (used.length > 0) root.$defs = Object.fromEntries(used);
  else delete root.$defs;
}
