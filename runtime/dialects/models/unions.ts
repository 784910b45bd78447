import { areDisjoint, demand, eachSchema, renameKeyword, take, widen, type Conversion } from "../toolkit/index.js";

/** OpenAI refuses `oneOf`, and Anthropic does not list it. */
export function spellOneOfAsAnyOf(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.oneOf === undefined) return;
    if (!areDisjoint(conversion, schema.oneOf)) {
      widen(conversion, schema, `${conversion.label} has no oneOf, so a value may match several branches.`);
    }
    if (schema.anyOf === undefined) renameKeyword(schema, "oneOf", "anyOf");
    else demand(schema, { anyOf: take(schema, "oneOf") });
  });
}
