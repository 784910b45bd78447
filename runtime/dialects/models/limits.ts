import type { SchemaObject } from "../../core/index.js";
import { eachSchema, explore, refuse, warn, type Conversion } from "../toolkit/index.js";

const OPENAI_LEVELS = 10;

function checkLimit(
  conversion: Conversion,
  schema: SchemaObject,
  [count, limit, things]: readonly [number, number, string],
  wayOut: string,
): void {
  if (count <= limit) return;
  refuse(conversion, schema, `There are ${count} ${things}, and ${conversion.label} allows ${limit}. ${wayOut}`);
}

function lengthOf(values: readonly unknown[]): number {
  return values.reduce<number>((total, value) => total + String(value).length, 0);
}

export function checkOpenAiSize(conversion: Conversion): void {
  const { root } = conversion;
  let properties = 0;
  let enumValues = 0;
  let characters = lengthOf(Object.keys(root.$defs ?? {}));
  eachSchema(conversion, (schema) => {
    const keys = Object.keys(schema.properties ?? {});
    const values = schema.enum ?? [];
    properties += keys.length;
    enumValues += values.length;
    characters += lengthOf(keys) + lengthOf(values) + lengthOf(schema.const === undefined ? [] : [schema.const]);
    if (values.length <= 250) return;
    const text = lengthOf(values.filter((value) => typeof value === "string"));
    const things = "characters in this enum of more than 250 values";
    checkLimit(conversion, schema, [text, 15_000, things], "Shorten the values, or use a plain string.");
  });
  const wayOut = "Ask for less in one request.";
  checkLimit(conversion, root, [properties, 5000, "properties"], wayOut);
  checkLimit(conversion, root, [enumValues, 1000, "enum values"], "Use a plain string for the largest enums.");
  checkLimit(conversion, root, [characters, 120_000, "characters in names and in enum and const values"], wayOut);
}

/** OpenAI does not say whether levels count through `$ref`, so only nesting as written is an error. */
export function checkOpenAiDepth(conversion: Conversion): void {
  const written = new Map<SchemaObject | undefined, number>();
  let isTooDeep = false;
  eachSchema(conversion, (schema, { parent, keyword }) => {
    const level = (keyword === "$defs" ? 0 : (written.get(parent) ?? 0)) + (schema.properties ? 1 : 0);
    written.set(schema, level);
    if (!schema.properties || level !== OPENAI_LEVELS + 1) return;
    isTooDeep = true;
    checkLimit(conversion, schema, [level, OPENAI_LEVELS, "levels of objects down to here"], "Flatten the type.");
  });
  if (isTooDeep) return;

  const heights = new Map<SchemaObject, number>();
  for (const [schema, edges] of explore(conversion).reached) {
    const below = edges.reduce((most, { to }) => Math.max(most, heights.get(to) ?? 0), 0);
    heights.set(schema, below + (schema.properties ? 1 : 0));
  }
  const height = heights.get(conversion.root)!;
  if (height <= OPENAI_LEVELS) return;
  const message = `Through references there are ${height} levels of objects, and ${conversion.label} allows ${OPENAI_LEVELS}, so the API may refuse the schema. Flatten the type.`;
  warn(conversion, conversion.root, message);
}

export const ANTHROPIC_BUDGETS = [
  { cost: "optional", limit: 24, things: "optional properties", wayOut: "Make some of them required." },
  { cost: "union", limit: 16, things: "properties that are unions or nullable", wayOut: "Give some of them one type." },
] as const;

/** One entry for each time that an object's own properties draw on a budget. */
export function anthropicCosts(schema: SchemaObject, targetOf: (property: SchemaObject) => SchemaObject): string[] {
  return Object.entries((schema.properties ?? {}) as Record<string, SchemaObject>).flatMap(([key, property]) => {
    const { anyOf, type } = targetOf(property);
    return [
      ...(schema.required?.includes(key) ? [] : ["optional"]),
      ...(anyOf || Array.isArray(type) ? ["union"] : []),
    ];
  });
}

/** Anthropic's budgets hold for a whole request, so this only finds a schema that exceeds them alone. */
export function checkAnthropicSize(conversion: Conversion): void {
  const costs: string[] = [];
  const targetOf = (property: SchemaObject): SchemaObject => conversion.links.get(property)?.target ?? property;
  eachSchema(conversion, (schema) => void costs.push(...anthropicCosts(schema, targetOf)));
  for (const { cost, limit, things, wayOut } of ANTHROPIC_BUDGETS)
    checkLimit(conversion, conversion.root, [costs.filter((one) => one === cost).length, limit, things], wayOut);
}
