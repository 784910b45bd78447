// Exact spellings in the syntax of draft-04, which OpenAPI 3.0 shares.
import { jsonEqual } from "../../core/index.js";
import { ensureObject } from "../../values/index.js";
import { demand, eachSchema, eachSubschema, renameKeyword, take, type Conversion } from "../toolkit/index.js";

/** Also for the model APIs. Only `additionalProperties` and `additionalItems` may be booleans. */
export function spellBooleansAsObjects(conversion: Conversion): void {
  eachSubschema(conversion, (schema, { keyword }) =>
    typeof schema === "object" || keyword!.startsWith("additional") ? schema : ensureObject(schema),
  );
}

export function spellConstAsEnum(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.const === undefined) return;
    schema.const = (schema.enum ?? [schema.const]).filter((value) => jsonEqual(value, schema.const));
    renameKeyword(schema, "const", "enum");
  });
}

/** `required` and `enum` may not be empty. */
export function dropEmptyLists(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.required?.length === 0) delete schema.required;
    if (schema.enum?.length !== 0) return;
    delete schema.enum;
    demand(schema, { not: {} });
  });
}

/** A bound is one number, and a flag that makes it exclusive. */
export function spellExclusiveBoundsAsFlags(conversion: Conversion): void {
  const sides = [
    ["minimum", "exclusiveMinimum", 1],
    ["maximum", "exclusiveMaximum", -1],
  ] as const;
  eachSchema(conversion, (schema) => {
    for (const [inclusive, exclusive, inwards] of sides) {
      const bound: number | undefined = take(schema, exclusive);
      if (bound === undefined) continue;
      const other = schema[inclusive];
      if (other !== undefined && other * inwards > bound * inwards) continue;
      schema[inclusive] = bound;
      schema[exclusive] = true;
    }
  });
}

/** For draft-04 alone, whose strict validators refuse them. None affects a verdict. */
export function dropLaterAnnotations(conversion: Conversion): void {
  const later = [
    "examples",
    "deprecated",
    "readOnly",
    "writeOnly",
    "contentEncoding",
    "contentMediaType",
    "contentSchema",
  ];
  eachSchema(conversion, (schema) => {
    for (const keyword of later) take(schema, keyword);
  });
}
