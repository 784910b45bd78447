/** Seeded random schemas and values. `typed` ones mostly have a `type`, and refer to the definitions `one` and `two`. */
export function randomSchemas({ pick, times, below, chance }, { typed = false } = {}) {
  const key = () => pick(["a", "b", "c1"]);
  const value = (depth = 2) =>
    depth === 0 || chance(0.5)
      ? pick([null, true, 0, 1, 2.5, -4, "", "a", "😀b", "c1"])
      : pick([
          () => times(below(4), () => value(depth - 1)),
          () => Object.fromEntries(times(below(4), () => [key(), value(depth - 1)])),
        ])();
  const keywords = (inner) => ({
    type: () => pick(["string", "integer", "number", "array", "object", ["object", "null"]]),
    const: () => value(1),
    enum: () => [pick([0, "a", [], { a: 1 }]), null],
    ...Object.fromEntries(
      [
        "minimum",
        "exclusiveMaximum",
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "minProperties",
        "maxProperties",
      ].map((name) => [name, () => below(3)]),
    ),
    multipleOf: () => pick([2, 0.5]),
    pattern: () => pick(["^.b", "\\d"]),
    uniqueItems: () => true,
    required: () => [key()],
    dependentRequired: () => ({ a: ["b"] }),
    ...Object.fromEntries(
      ["items", "contains", "additionalProperties", "propertyNames", "not"].map((name) => [name, inner]),
    ),
    ...Object.fromEntries(["prefixItems", "allOf", "anyOf", "oneOf"].map((name) => [name, () => times(2, inner)])),
    ...Object.fromEntries(
      ["properties", "patternProperties", "dependentSchemas"].map((name) => [name, () => ({ [key()]: inner() })]),
    ),
  });
  const schema = (depth, mayRefer = typed) => {
    if (mayRefer && depth < 2 && chance(0.2)) return { $ref: `#/$defs/${pick(["one", "two"])}` };
    if (depth === 0 && chance(0.2)) return chance(0.5);
    const table = Object.entries(keywords(() => (depth > 0 ? schema(depth - 1, mayRefer) : chance(0.7))));
    const made = Object.fromEntries(times(1 + below(2), () => pick(table)).map(([name, make]) => [name, make()]));
    if (typed && chance(0.7))
      made.type ??=
        made.properties || made.required
          ? "object"
          : made.items || made.prefixItems
            ? "array"
            : pick(["string", "object", "number"]);
    // Ajv lets an empty array pass `contains` where `prefixItems` stands beside it.
    if (made.contains !== undefined) delete made.prefixItems;
    return depth > 0 && chance(0.1)
      ? { ...made, if: schema(0, mayRefer), then: schema(0, mayRefer), else: schema(0, mayRefer) }
      : made;
  };

  return { schema, value };
}
