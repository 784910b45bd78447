/** YAML that means the same to 1.1 and 1.2 parsers, so `yes`, `on` and `1e3` stay strings for kubectl. */
export function printYaml(value: unknown): string {
  const { stringify } = require("yaml") as typeof import("yaml");
  return stringify(value, { compat: "yaml-1.1", aliasDuplicateObjects: false, lineWidth: 0 });
}
