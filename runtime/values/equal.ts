import { jsonEqual, type JsonSchema } from "../core/index.js";
import { assertSchema } from "./guards.js";

/** Whether two schemas are the same JSON, regardless of key order. It compares form: `true` differs from `{}`. */
export function schemasEqual(left: JsonSchema, right: JsonSchema): boolean {
  assertSchema(left, "schemasEqual");
  assertSchema(right, "schemasEqual");
  return jsonEqual(left, right);
}
