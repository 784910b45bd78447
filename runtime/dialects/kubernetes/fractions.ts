// When the value is an integer, the server cuts the fraction off a bound or a `multipleOf` before it compares.
import type { SchemaObject } from "../../core/index.js";
import { demand, eachSchema, take, type Conversion } from "../toolkit/index.js";
import { INT_OR_STRING } from "./vocabulary.js";

/** Makes bounds and factors that have a fraction hold for integers too. Exclusive bounds must be flags by now. */
export function correctFractions(conversion: Conversion): void {
  // The corrections hold fractions themselves, and must not be visited.
  const schemas: SchemaObject[] = [];
  eachSchema(conversion, (schema) => void schemas.push(schema));
  for (const schema of schemas) {
    const isWhole = schema.type === "integer" || schema[INT_OR_STRING] === true;
    correctBound(schema, isWhole, "minimum", "exclusiveMinimum", 1);
    correctBound(schema, isWhole, "maximum", "exclusiveMaximum", -1);
    correctFactor(schema, isWhole);
  }
}

function correctBound(schema: SchemaObject, isWhole: boolean, keyword: string, flag: string, inwards: 1 | -1): void {
  const bound: number | undefined = schema[keyword];
  if (bound === undefined || Number.isInteger(bound)) return;
  const cut = Math.trunc(bound) || 0;
  const isCutValid = (cut - bound) * inwards > 0;
  if (isWhole) {
    schema[keyword] = isCutValid ? cut : cut + inwards;
    take(schema, flag);
  } else if (isCutValid && take(schema, flag)) {
    demand(schema, { not: { enum: [bound] } });
  } else if (!isCutValid && !schema[flag]) {
    demand(schema, { not: { enum: [cut], minimum: cut, maximum: cut } });
  }
}

function correctFactor(schema: SchemaObject, isWhole: boolean): void {
  const factor = schema.multipleOf;
  if (factor === undefined || Number.isInteger(factor)) return;
  schema.multipleOf = leastWholeMultiple(factor);
  if (isWhole) return;
  const whole = { multipleOf: take(schema, "multipleOf") };
  demand(schema, { anyOf: [whole, { multipleOf: factor, not: { multipleOf: 1 } }] });
}

function leastWholeMultiple(factor: number): number {
  const [digits, exponent] = factor.toExponential().replace(".", "").split("e") as [string, string];
  let multiple = Number(digits);
  // The factor is `digits` over a power of ten, so only twos and fives cancel.
  for (let places = digits.length - 1 - Number(exponent); places > 0; places--) {
    for (const prime of [2, 5]) if (multiple % prime === 0) multiple /= prime;
  }
  return multiple;
}
