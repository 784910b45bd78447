import type { JsonType, SchemaObject } from "../../core/index.js";
import { demand, take, type Conversion } from "../toolkit/index.js";
import { enforcedTypes } from "./types.js";
import { admitsNull, hasType } from "./kinds.js";
import { nodesOf } from "./nodes.js";

/**
 * Admits exactly `values`, null aside, among the values of `types`. The server converts a number to the Go type of
 * each entry before it compares them, so that 1.5 would match 1, and 97 would match "a".
 */
export function enumConstraint(values: readonly unknown[], types: readonly JsonType[]): SchemaObject {
  const listed = values.filter((value) => value !== null);
  if (listed.length === 0) return { not: {} };
  const integers = listed.filter(Number.isInteger);
  const fractions = listed.filter((value) => typeof value === "number" && !Number.isInteger(value));
  const hasCharacter = listed.some((value) => typeof value === "string" && [...value].length === 1);
  const isAmbiguous = (integers.length > 0 && types.includes("number")) || (hasCharacter && hasType(types, "integer"));
  if (!isAmbiguous) return { enum: listed };
  const anyOf: SchemaObject[] = [{ minimum: 1, maximum: 0 }];
  if (integers.length > 0) anyOf.push({ multipleOf: 1, enum: integers });
  if (fractions.length > 0) anyOf.push({ enum: fractions });
  return { enum: listed, anyOf };
}

/** On the server no `enum` matches null, even one that lists it. Inside `allOf` it is not asked. */
export function spellEnums(conversion: Conversion): void {
  for (const node of nodesOf(conversion.root)) {
    if (!node.enum) continue;
    const constraint = enumConstraint(node.enum, enforcedTypes(node));
    const isNullable = admitsNull(node);
    take(node, "enum");
    if (isNullable) (node.allOf ??= []).push(constraint);
    else for (const [keyword, value] of Object.entries(constraint)) demand(node, { [keyword]: value });
  }
}
