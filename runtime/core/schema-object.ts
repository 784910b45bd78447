export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

export type JsonSchema = boolean | SchemaObject;

/** With `unknown`, a schema would need a cast to pass as another library's schema type, such as `JSONSchema7`. */
// oxlint-disable-next-line typescript/no-explicit-any
type Unchecked = any;

/** A schema in any dialect. The common keywords are typed; any other key is allowed. */
export interface SchemaObject {
  $schema?: string;
  $id?: string;
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  definitions?: Record<string, JsonSchema>;
  title?: string;
  description?: string;
  default?: Unchecked;
  examples?: Unchecked[];
  type?: JsonType | JsonType[];
  const?: Unchecked;
  enum?: Unchecked[];
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  multipleOf?: number;
  /** An array only in the drafts before 2020-12. */
  items?: JsonSchema | JsonSchema[];
  prefixItems?: JsonSchema[];
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Record<string, JsonSchema>;
  patternProperties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema;
  propertyNames?: JsonSchema;
  required?: string[];
  allOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  not?: JsonSchema;
  [keyword: string]: Unchecked;
}
