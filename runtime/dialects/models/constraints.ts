import type { JsonSchema, SchemaObject } from "../../core/index.js";
import { keywordsWhere } from "../../values/index.js";
import { eachSchema, isNever, take, warn, type Conversion } from "../toolkit/index.js";
import type { Vendor } from "./vendors.js";

/** Every vendor takes these, or a later pass deals with them. */
const STRUCTURE = `$ref $defs title description type enum const properties required additionalProperties
  patternProperties unevaluatedProperties items allOf anyOf oneOf`;

/** Backreferences, lookaround, word boundaries and Unicode escapes: a sampler's grammar has none of them. */
const BEYOND_GRAMMARS = /\\[1-9kbBpP]|\\u\{|\(\?<?[=!]/;

/** Whether a schema only says which keys go together, as that of a property with aliases does. */
export function isPresenceRule(schema: JsonSchema): boolean {
  if (typeof schema === "boolean" || Object.keys(schema).length === 0) return false;
  return Object.entries(schema).every(
    ([keyword, value]) =>
      keyword === "required" || (/^(?:not|allOf|anyOf|oneOf)$/.test(keyword) && [value].flat().every(isPresenceRule)),
  );
}

function describe(schema: SchemaObject, keywords: SchemaObject): void {
  const lines = Object.entries(keywords).map(([keyword, value]) => `${keyword}: ${JSON.stringify(value)}`);
  if (lines.length > 0) schema.description = [schema.description, ...lines].filter(Boolean).join("\n");
}

/** Tells the model of constraints that its API will not enforce. */
export function describeConstraints(conversion: Conversion, schema: SchemaObject, constraints: SchemaObject): void {
  const names = Object.keys(constraints).join(", ");
  if (names === "") return;
  describe(schema, constraints);
  const message = `${conversion.label} cannot enforce ${names} here, so only the description tells the model. Check replies against the draft-2020-12 schema.`;
  warn(conversion, schema, message);
}

function isSupported(vendor: Vendor, schema: SchemaObject, keyword: string): boolean {
  switch (keyword) {
    case "format":
      return vendor.formats?.includes(schema.format!) ?? true;
    case "pattern": {
      const pattern = schema.pattern!.replace(/\\[\\({]/g, "_");
      const counts = pattern.match(/(?<=\{(?:\d+,)?)\d+(?=[,}])/g) ?? [];
      return (
        vendor.maxCount > 0 && !BEYOND_GRAMMARS.test(pattern) && counts.every((count) => +count <= vendor.maxCount)
      );
    }
    case "minItems":
      return schema.minItems! <= vendor.minItems;
    case "not":
      return isNever(schema);
    default:
      return vendor.keywords.includes(keyword);
  }
}

/** Moves the constraints, defaults and examples that a vendor refuses into the description, and drops other keywords. */
export function describeUnsupported(conversion: Conversion, vendor: Vendor): void {
  const structure = new Set(STRUCTURE.split(/\s+/));
  // A tuple's keywords have a pass of their own.
  const constraints = new Set(
    keywordsWhere(({ role }, name) => role === "constraint" && name !== "prefixItems" && name !== "additionalItems"),
  );
  eachSchema(conversion, (schema) => {
    const lost: SchemaObject = {};
    for (const keyword of Object.keys(schema)) {
      const isChoiceOfKeys = (keyword === "anyOf" || keyword === "oneOf") && schema[keyword]!.every(isPresenceRule);
      if (!isChoiceOfKeys && (structure.has(keyword) || isSupported(vendor, schema, keyword))) continue;
      const value: unknown = take(schema, keyword);
      if (keyword === "default" || keyword === "examples") describe(schema, { [keyword]: value });
      else if (isChoiceOfKeys || (constraints.has(keyword) && (keyword !== "uniqueItems" || value)))
        lost[keyword] = value;
    }
    if (lost.minItems !== undefined) schema.minItems = vendor.minItems;
    describeConstraints(conversion, schema, lost);
  });
}
