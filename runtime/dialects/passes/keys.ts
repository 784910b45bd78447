import type { SchemaObject } from "../../core/index.js";
import { eachSchema, isAnything, take, unionOf, widen, type Conversion } from "../toolkit/index.js";

/** For draft-04 and OpenAPI 3.0. */
export function dropPropertyNames(conversion: Conversion): void {
  eachSchema(conversion, (schema: SchemaObject) => {
    if (isAnything(take(schema, "propertyNames") ?? true)) return;
    widen(conversion, schema, `${conversion.label} has no propertyNames, so any key is accepted.`);
  });
}

/** Lets any key hold what a matching key could. For OpenAPI 3.0. */
export function widenPatternProperties(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const values = Object.values(take(schema, "patternProperties") ?? {});
    if (values.length === 0) return;
    if (schema.additionalProperties !== undefined) {
      schema.additionalProperties = unionOf(conversion, [...values, schema.additionalProperties]);
    }
    widen(conversion, schema, `${conversion.label} has no patternProperties, so keys are not matched to patterns.`);
  });
}
