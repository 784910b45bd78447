/** What the library leaves raw, though YAML forbids that, or YAML 1.1 takes it for a line break. */
const NEEDS_ESCAPE = /[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g;

/** YAML that means the same to 1.1 and 1.2 parsers, so `yes`, `on` and `1e3` stay strings for kubectl. */
export function printYaml(value: unknown): string {
  const { Document, visit } = require("yaml") as typeof import("yaml");
  const document = new Document(value, { compat: "yaml-1.1", aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, scalar) {
      // Only double quotes have escapes.
      if (String(scalar.value).search(NEEDS_ESCAPE) >= 0) scalar.type = "QUOTE_DOUBLE";
    },
  });
  return document
    .toString({ lineWidth: 0 })
    .replace(NEEDS_ESCAPE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
