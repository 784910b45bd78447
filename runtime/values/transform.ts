import type { JsonSchema } from "../core/index.js";
import { assertSchema } from "./guards.js";
import { visitDocument } from "./refs.js";

/**
 * Calls `visit` on `schema` and every subschema, parents first, and never on data such as `default` or `const`. `visit`
 * edits in place. Returns `schema`. Booleans are visited too. It knows the keywords of drafts 04 to 2020-12 and
 * `components.schemas`, and enters other keys only where a `$ref` points.
 */
export function transform<Root extends JsonSchema>(
  schema: Root,
  visit: (subschema: JsonSchema, path: string) => void,
): Root {
  assertSchema(schema, "transform");
  // The result of `visit` is dropped: `(s) => delete s.title` returns `true`, which is a schema too.
  visitDocument(schema, (subschema, path) => visit(subschema, path));
  return schema;
}
