import type { JsonSchema } from "../../core/index.js";
import { eachSchema, explore, refuse, warn, type Conversion } from "../toolkit/index.js";

/** For both vendors: what their grammars cannot generate. */
export function checkValues(conversion: Conversion): void {
  const { label } = conversion;
  eachSchema(conversion, (schema) => {
    const values = schema.const === undefined ? schema.enum : [schema.const];
    if (schema.$ref !== undefined && !conversion.links.has(schema)) {
      refuse(conversion, schema, `${label} cannot follow "${schema.$ref}". Put its target in this schema's $defs.`);
    } else if (values?.some((value) => typeof value === "object" && value !== null)) {
      const message = `${label} takes no object or array as an enum or const value. Describe the value with a type.`;
      refuse(conversion, schema, message);
    } else if (!values && !schema.type && !schema.anyOf && !schema.$ref && !schema.not) {
      const message = `This value has no type, which is outside the subset that ${label} documents, so the API may refuse it. Give it a type, or use a string of JSON.`;
      warn(conversion, schema, message);
    }
  });
}

/** For Anthropic. */
export function refuseRecursion(conversion: Conversion): void {
  for (const { from } of explore(conversion).cycles) {
    const message = `${conversion.label} has no recursive schemas. Unroll the type to a fixed depth, or use a flat list whose entries name their parent.`;
    refuse(conversion, from, message);
  }
}

/** For Anthropic, which has this rule for the input of a tool. */
export function checkParameterNames(conversion: Conversion): void {
  for (const [key, property] of Object.entries(conversion.root.properties ?? {})) {
    if (/^[\w.-]{1,64}$/.test(key)) continue;
    const message = `${conversion.label} refuses "${key}" as the name of a tool's parameter. Use up to 64 ASCII letters, digits, ".", "-" and "_".`;
    warn(conversion, typeof property === "object" ? property : conversion.root, message);
  }
}

/** For Gemini, which unrolls a cycle, and can stop only where a property may be absent. */
export function refuseRequiredCycles(conversion: Conversion): void {
  const optional = new Set<JsonSchema>();
  eachSchema(conversion, ({ properties = {}, required = [], additionalProperties = false }) => {
    for (const [key, property] of Object.entries(properties)) if (!required.includes(key)) optional.add(property);
    optional.add(additionalProperties);
  });
  const starts = [conversion.root, ...optional].filter((schema) => typeof schema === "object");
  for (const { from } of explore(conversion, starts, ({ to }) => !optional.has(to)).cycles) {
    const message = `${conversion.label} allows recursion only through an optional property; null or an empty array is not enough. Make a property on the way optional.`;
    refuse(conversion, from, message);
  }
}
