/** What a model API's structured outputs accept beyond types, objects, arrays, `enum`, `const`, `anyOf` and `$ref`. */
export interface Vendor {
  readonly keywords: readonly string[];
  readonly formats: readonly string[];
  /** The largest `minItems`. */
  readonly minItems: number;
}

export const OPENAI: Vendor = {
  keywords: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "maxItems"],
  formats: ["date-time", "time", "date", "duration", "email", "hostname", "ipv4", "ipv6", "uuid"],
  minItems: Infinity,
};

export const ANTHROPIC: Vendor = {
  keywords: ["default"],
  formats: ["date-time", "time", "date", "duration", "email", "hostname", "uri", "ipv4", "ipv6", "uuid"],
  minItems: 1,
};
