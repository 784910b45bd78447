import type { Issue, Standard } from "../codec/base/index.js";
import { cloneJson, type SchemaObject } from "../core/index.js";

/** A Standard Schema that leaves a value as JSON, since an SDK stores it and sends it on. */
export function standardOf(
  schema: SchemaObject,
  issuesOf: (json: unknown) => readonly Issue[] = () => [],
): Standard<unknown, unknown> {
  // SDKs edit what they are given.
  const copy = (): SchemaObject => cloneJson(schema);
  const validate = (value: unknown) => {
    const issues = issuesOf(value);
    return issues.length > 0 ? { issues } : { value };
  };
  return { "~standard": { version: 1, vendor: "schemafor", validate, jsonSchema: { input: copy, output: copy } } };
}
