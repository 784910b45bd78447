import { demand, eachSchema, take, widen, type Conversion } from "../toolkit/index.js";

/** For draft-07 and older, where `contains` always means at least one. */
export function dropContainsCounts(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const least: number = take(schema, "minContains") ?? 1;
    const most: number | undefined = take(schema, "maxContains");
    if (schema.contains === undefined) return;
    if (least === 0) delete schema.contains;
    if (least > 1 || most !== undefined) {
      widen(conversion, schema, `${conversion.label} has no minContains or maxContains, so matches are not counted.`);
    }
  });
}

/** Some element matches if not all of them fail to. For draft-04 and OpenAPI 3.0. */
export function spellContainsWithNot(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    const wanted = take(schema, "contains");
    if (wanted !== undefined) demand(schema, { not: { type: "array", items: { not: wanted } } });
  });
}
