/** What a model API's structured outputs accept beyond types, objects, arrays, `enum`, `const`, `anyOf` and `$ref`. */
export interface Vendor {
  readonly keywords: readonly string[];
  /** Absent if any name may be given. */
  readonly formats?: readonly string[];
  /** The largest count in a pattern's `{n,m}`; 0 where there are no patterns at all. */
  readonly maxCount: number;
  /** The largest `minItems`. */
  readonly minItems: number;
}

export const OPENAI: Vendor = {
  keywords: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "maxItems"],
  formats: ["date-time", "time", "date", "duration", "email", "hostname", "ipv4", "ipv6", "uuid"],
  maxCount: Infinity,
  minItems: Infinity,
};

export const ANTHROPIC: Vendor = {
  keywords: ["default"],
  formats: ["date-time", "time", "date", "duration", "email", "hostname", "uri", "ipv4", "ipv6", "uuid"],
  // The documentation says only that large ranges are refused.
  maxCount: 256,
  minItems: 1,
};

export const GEMINI: Vendor = {
  keywords: ["minimum", "maximum", "maxItems", "prefixItems"],
  maxCount: 0,
  minItems: Infinity,
};
