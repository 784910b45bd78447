// The entry point `schemafor/types`. Takes JSON Schemas, OpenAPI documents and CRDs, and gives the text of TypeScript
// types, with tags for what a type cannot say. It needs no compiler.

import type { Loss } from "./catalog.js";
import { parseDocument } from "./documents/index.js";
import { writeTypes, type TypeOptions, type Types } from "./file.js";
import { loadSources, type Limits } from "./load/index.js";

export type { Limits, Loss, TypeOptions, Types };

/** TypeScript types for JSON Schemas, OpenAPI documents and CRDs. A source is a path, an http(s) URL, or `-`. */
export async function typesFromSources(
  sources: string | readonly string[],
  options: TypeOptions & Limits = {},
): Promise<Types> {
  const loaded = await loadSources([sources].flat(), options);
  return writeTypes(loaded.sources, loaded.referenced, options);
}

/** The same for one document that is at hand, as a value or as JSON or YAML text. It reads and fetches nothing. */
export function typesFromSchema(schema: object | boolean | string, options: TypeOptions = {}): Types {
  const document = parseDocument(
    typeof schema === "string" ? schema.replace(/^\uFEFF/, "") : JSON.stringify(schema),
    "schemafor:/schema",
    "schema",
  );
  return writeTypes([document], new Map([[document.url, document]]), options);
}
