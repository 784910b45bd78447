import type { JsonSchema, JsonType, SchemaObject } from "../../core/index.js";
import { eachSchema, take, typesOf, warn, type Conversion } from "../toolkit/index.js";
import { describeConstraints } from "./constraints.js";
import { constraintsOf } from "./intersections.js";

function kindOf(value: unknown): JsonType {
  return value === null ? "null" : (typeof value as JsonType);
}

/** A branch for each kind of value in an `enum`. `undefined` if there is only one kind. */
function branchesByKind({ enum: values = [] }: SchemaObject): SchemaObject[] | undefined {
  const kinds = [...new Set(values.map(kindOf))];
  const branchOf = (type: JsonType): SchemaObject =>
    type === "null" ? { type } : { type, enum: values.filter((value) => kindOf(value) === type) };
  return kinds.length > 1 ? kinds.map(branchOf) : undefined;
}

function splitByKind(schema: SchemaObject): void {
  const types = typesOf(schema);
  const isAllowed = (value: unknown): boolean =>
    types.length === 0 || types.includes(kindOf(value)) || (types.includes("integer") && Number.isInteger(value));
  schema.enum = schema.enum!.filter(isAllowed);
  const branches = branchesByKind(schema);
  if (!branches) return void (types.length > 1 && (schema.type = kindOf(schema.enum[0])));
  // What else the schema says concerns the values that are not null.
  const others = constraintsOf(schema).filter((keyword) => keyword !== "type" && keyword !== "enum");
  const shared = Object.fromEntries(others.map((keyword) => [keyword, take(schema, keyword)]));
  delete schema.type;
  delete schema.enum;
  schema.anyOf = branches.map((branch) => (branch.type === "null" ? branch : { ...branch, ...shared }));
}

/** For Anthropic, which refuses a list of types beside `enum`. */
export function splitEnumsWithTypeLists(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.enum && Array.isArray(schema.type)) splitByKind(schema);
  });
}

/** For Gemini, whose enums hold only strings or only numbers. */
export function keepEnumsOfOneKind(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.enum) splitByKind(schema);
    const type = schema.enum && kindOf(schema.enum[0]);
    if (type !== "boolean" && type !== "null") return;
    const values = new Set(take(schema, "enum"));
    schema.type = type;
    if (type === "boolean" && values.size === 1) describeConstraints(conversion, schema, { const: [...values][0] });
  });
}

export const DIFFER_IN_CASE = "differ only in case";

/** For Anthropic, whose replies may change the case of a value. */
export function warnOfCaseTwins(conversion: Conversion): void {
  const valuesOf = (schema: JsonSchema): unknown[] =>
    typeof schema === "boolean" ? [] : (schema.enum ?? schema.anyOf?.flatMap(valuesOf) ?? [schema.const]);
  eachSchema(conversion, (schema, { keyword }) => {
    const seen = new Map<string, string>();
    for (const value of keyword === "anyOf" ? [] : valuesOf(schema)) {
      if (typeof value !== "string") continue;
      const twin = seen.get(value.toLowerCase()) ?? value;
      seen.set(value.toLowerCase(), twin);
      const message = `${JSON.stringify(twin)} and ${JSON.stringify(value)} ${DIFFER_IN_CASE}, which ${conversion.label}'s replies may not keep. Rename one.`;
      if (twin !== value) warn(conversion, schema, message);
    }
  });
}
