import type { SchemaObject } from "../../core/index.js";
import { copySchema, explore, originOf, refuse, take, type Conversion, type Exploration } from "../toolkit/index.js";

/** About what fits into the 3 MiB of a request. */
const MAX_SUBSCHEMAS = 50_000;
/** Keeps the passes that recurse within the call stack. */
const MAX_DEPTH = 200;

/** Replaces each `$ref` by a copy of its target. A schema that has no such form is refused, and emptied. */
export function inlineReferences(conversion: Conversion): void {
  const { root, links, origins, widened } = conversion;
  const exploration = explore(conversion);
  if (!canInline(conversion, exploration)) {
    conversion.root = {};
    links.clear();
    return;
  }
  take(root, "$defs");
  for (const schema of exploration.reached.keys()) {
    for (const keyword of ["$defs", "definitions", "components"]) take(schema, keyword);
    const ref = take(schema, "$ref");
    if (ref === undefined) continue;
    const target = links.get(schema)?.target;
    links.delete(schema);
    if (!target) {
      refuse(conversion, schema, `Kubernetes cannot follow "${ref}". Put its target in this schema's $defs.`);
    } else if (Object.keys(schema).length > 0) {
      (schema.allOf ??= []).unshift(copySchema(conversion, target));
    } else {
      Object.assign(schema, copySchema(conversion, target));
      origins.set(schema, originOf(conversion, target));
      if (widened.has(target)) widened.add(schema);
    }
  }
}

function canInline(conversion: Conversion, { reached, cycles }: Exploration): boolean {
  for (const { from } of cycles) {
    const message =
      "Kubernetes has no recursive schemas. Unroll the type to a fixed depth, or end the cycle with `@with unknown`, which stores any value.";
    refuse(conversion, from, message);
  }
  if (cycles.length > 0) return false;

  const measures = new Map<SchemaObject, { size: number; depth: number }>();
  for (const [schema, edges] of reached) {
    let [size, depth] = [1, 1];
    for (const { to } of edges) {
      size += measures.get(to)!.size;
      depth = Math.max(depth, measures.get(to)!.depth + 1);
    }
    measures.set(schema, { size, depth });
    if (size <= MAX_SUBSCHEMAS && depth <= MAX_DEPTH) continue;
    const excess = depth > MAX_DEPTH ? `${MAX_DEPTH} levels` : `${MAX_SUBSCHEMAS} subschemas`;
    const message = `Kubernetes needs every type written in place, which here gives more than ${excess}. Replace a large part with \`unknown\`.`;
    refuse(conversion, schema, message);
    return false;
  }
  return true;
}
