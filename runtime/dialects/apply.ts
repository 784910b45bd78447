import { cloneJson, type Dialect, type SchemaObject, type SchemaProblem } from "../core/index.js";
import { DIALECTS } from "./dialects.js";
import { findLinks, parseDefinitionsPath, placeDefinitions, startConversion } from "./toolkit/index.js";

/** Converts a 2020-12 schema. The result may share parts with it, and is meaningless if a problem is an error. */
export function applyDialect(
  schema: SchemaObject,
  dialect: Dialect,
  settings: { definitionsPath?: string } = {},
): { schema: SchemaObject; problems: SchemaProblem[] } {
  const { label, uri, definitionsPath, passes } = DIALECTS[dialect];
  const declared = (root: SchemaObject): SchemaObject => (uri ? { $schema: uri, ...root } : root);
  const { $schema: _, ...body } = schema;
  if (dialect === "draft-2020-12" && settings.definitionsPath === undefined)
    return { schema: declared(body), problems: [] };

  const path = parseDefinitionsPath(settings.definitionsPath ?? definitionsPath);
  if (!path) {
    const message = `Definitions cannot go to ${JSON.stringify(settings.definitionsPath)}. Give definitionsPath a JSON pointer that no other keyword uses, such as "/definitions".`;
    return { schema, problems: [{ severity: "error", pointer: "", message }] };
  }
  // Passes know a subschema by its identity, so none may stand in two places.
  const conversion = startConversion(cloneJson(body), label);
  findLinks(conversion);
  for (const pass of passes()) pass(conversion);
  placeDefinitions(conversion, path);
  return { schema: declared(conversion.root), problems: [...conversion.problems.values()] };
}
