// Guesses at values of a schema. A guess may be invalid, so a validator must sort them.
const SCALARS = { string: ["text", "a/b", "./a.js", "1"], number: [1, 0.5], integer: [1, 2], boolean: [true, false] };
const KEYS = ["key", "x-key", "@a/b", "A1"];

/** Returns a function that makes one guess. References must be pointers into `root`. */
export function createGuesser(root, { below, chance, pick, times }) {
  const follow = (ref) =>
    decodeURIComponent(ref)
      .split("/")
      .slice(1)
      .reduce((at, key) => at?.[key.replaceAll("~1", "/").replaceAll("~0", "~")], root);
  const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

  function guess(schema, depth) {
    if (!isRecord(schema) || depth > 24) return pick(["text", 1, { key: 1 }]);
    if ("const" in schema) return schema.const;
    if (schema.enum) return pick(schema.enum);
    const union = schema.anyOf ?? schema.oneOf;
    const parts = [schema.$ref && follow(schema.$ref), ...(schema.allOf ?? []), union && pick(union)].filter(Boolean);
    const values = parts.map((part) => guess(part, depth + 1));
    const type = pick([schema.type ?? (schema.properties && "object")].flat());
    if (values.length > 0 && !schema.properties && !values.every(isRecord)) return values[0];
    if (values.length > 0 || type === "object") return Object.assign(guessObject(schema, depth), ...values);
    if (type === "array") return times(depth > 12 ? 0 : below(3), () => guess([schema.items].flat()[0], depth + 1));
    return type === "null" ? null : pick(SCALARS[type] ?? SCALARS.string);
  }

  function guessObject({ properties = {}, required = [], patternProperties = {}, additionalProperties }, depth) {
    const keys = Object.keys(properties);
    const chosen = keys.filter((key) => required.includes(key) || (depth < 14 && chance(2.5 / (keys.length + 2))));
    const entries = chosen.map((key) => [key, properties[key]]);
    const other = pick(KEYS);
    const pattern = Object.keys(patternProperties).find((text) => new RegExp(text).test(other));
    const rule = pattern === undefined ? additionalProperties : patternProperties[pattern];
    if (rule && depth < 14 && chance(0.5)) entries.push([other, rule]);
    return Object.fromEntries(entries.map(([key, schema]) => [key, guess(schema, depth + 1)]));
  }

  return () => guess(root, 0);
}
