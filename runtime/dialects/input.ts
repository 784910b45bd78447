import { isRecord, type SchemaObject, type SchemaProblem } from "../core/index.js";
import { declaredDialect, isSchema, subschemaShape, visitDocument } from "../values/index.js";

const READABLE = /^(?:json-schema\.org\/draft\/2020-12\/schema|spec\.openapis\.org\/oas\/3\.1\/dialect\/[\w-]+)$/;

/** What shows that a schema is not 2020-12, and would be misread as that. */
export function inputProblems(root: SchemaObject): SchemaProblem[] {
  const problems: SchemaProblem[] = [];
  visitDocument(root, (schema, pointer) => {
    if (typeof schema === "boolean") return;
    const message = otherDraft(schema) ?? olderSyntax(schema, root.$schema !== undefined) ?? malformed(schema);
    if (message) problems.push({ severity: "error", pointer, message });
  });
  // Once the root is of another draft, the rest follows from that.
  return otherDraft(root) ? problems.slice(0, 1) : problems;
}

function otherDraft(schema: SchemaObject): string | undefined {
  const declared = declaredDialect(schema);
  if (declared === undefined || READABLE.test(declared)) return undefined;
  return `The schema declares ${schema.$schema}, but only draft 2020-12 can be converted. Start from its 2020-12 form.`;
}

function olderSyntax(schema: SchemaObject, isDeclared: boolean): string | undefined {
  const signs: [found: boolean, older: string, current: string][] = [
    [Array.isArray(schema.items), "A list under items", "prefixItems"],
    [typeof schema.exclusiveMinimum === "boolean", "A boolean exclusiveMinimum", "the bound as its value"],
    [typeof schema.exclusiveMaximum === "boolean", "A boolean exclusiveMaximum", "the bound as its value"],
    [schema.$recursiveRef !== undefined, "$recursiveRef", "$dynamicRef"],
    [typeof schema.$id === "string" && /#./.test(schema.$id), "An $id with a fragment", "$anchor"],
    [!isDeclared && typeof schema.id === "string", "id", "$id"],
    [!isDeclared && schema.nullable === true, "nullable", 'a type that includes "null"'],
  ];
  const sign = signs.find(([found]) => found);
  return sign && `${sign[1]} belongs to an older dialect, but only draft 2020-12 can be converted. Use ${sign[2]}.`;
}

/** Checks only the keywords that passes look into. */
function malformed(schema: SchemaObject): string | undefined {
  for (const [keyword, value] of Object.entries(schema)) {
    const expected = value === undefined ? undefined : unmetShape(keyword, value);
    if (expected) return `The value of ${keyword} is not valid. Make it ${expected}.`;
  }
  return undefined;
}

function unmetShape(keyword: string, value: unknown): string | undefined {
  if (/^(?:required|enum|examples)$/.test(keyword)) return Array.isArray(value) ? undefined : "an array";
  if (/^(?:\$ref|\$dynamicRef|pattern)$/.test(keyword)) return typeof value === "string" ? undefined : "a string";
  switch (keyword === "dependencies" ? undefined : subschemaShape(keyword)) {
    case "one":
    case "one-or-list":
      return isSchema(value) ? undefined : "a schema";
    case "list":
      return Array.isArray(value) && value.length > 0 && value.every(isSchema)
        ? undefined
        : "a list of one or more schemas";
    case "map":
      return isRecord(value) && Object.values(value).every(isSchema) ? undefined : "an object of schemas";
    default:
      return undefined;
  }
}
