// The server converts a bound to the Go type of the value. One that does not fit makes it refuse every object.
import type { SchemaObject } from "../../core/index.js";
import { KEYWORDS } from "../../values/index.js";
import { demand, eachSchema, refuse, take, warn, type Conversion } from "../toolkit/index.js";
import { BOUNDS, INT_OR_STRING } from "./vocabulary.js";

/** The greatest double that is an int64 too. */
const MAX_INT64 = 2 ** 63 - 1024;
const MAX_FLOAT32 = 3.4028234663852886e38;

const SIDES = [
  { keyword: "maximum", flag: "exclusiveMaximum", sign: 1 },
  { keyword: "minimum", flag: "exclusiveMinimum", sign: -1 },
] as const;

/** Removes or respells the bounds that overflow. Exclusive bounds must be flags by now. */
export function avoidOverflow(conversion: Conversion): void {
  // The respellings hold such bounds themselves, and must not be visited.
  const schemas: SchemaObject[] = [];
  eachSchema(conversion, (schema) => void schemas.push(schema));
  const counts = BOUNDS.filter((name) => KEYWORDS.get(name)!.value === "count");
  for (const schema of schemas) {
    for (const side of SIDES) fitBound(conversion, schema, side);
    const refuseAbove = (limit: number, keyword: string): void => {
      if (schema[keyword] > limit)
        refuse(conversion, schema, `Kubernetes cannot hold a ${keyword} of ${schema[keyword]}. Make it smaller.`);
    };
    refuseAbove(Math.min(limitOf(schema, 1), MAX_INT64), "multipleOf");
    for (const count of counts) {
      if (count.startsWith("min")) refuseAbove(MAX_INT64, count);
      else if (schema[count] > MAX_INT64) take(schema, count);
    }
  }
}

/** How far from zero the server lets a value be, on one side. */
function limitOf(schema: SchemaObject, sign: number): number {
  if (schema.type === "integer" && schema.format === "int32") return sign > 0 ? 2 ** 31 - 1 : 2 ** 31;
  if (schema.type === "integer" || schema[INT_OR_STRING]) return MAX_INT64;
  return schema.format === "float" ? MAX_FLOAT32 : Infinity;
}

function fitBound(conversion: Conversion, schema: SchemaObject, side: (typeof SIDES)[number]): void {
  const { keyword, flag, sign } = side;
  const bound = schema[keyword] as number | undefined;
  if (bound === undefined) return;
  const outwards = bound * sign;
  if (outwards > limitOf(schema, sign)) {
    take(schema, keyword);
    take(schema, flag);
    // A server before 1.36 does not check the range of a format, so that is written out.
    if (limitOf(schema, sign) !== MAX_INT64) {
      schema[keyword] = sign * limitOf(schema, sign);
      fitBound(conversion, schema, side);
    }
    if (schema.format !== "int32") return;
    const message = `The ${keyword} ${bound} lies outside int32, whose own limit holds in its place. Use @format int64 to reach it.`;
    warn(conversion, schema, message);
  } else if (-outwards > limitOf(schema, -sign)) {
    refuse(conversion, schema, `No value of this type in Kubernetes can meet the ${keyword} ${bound}. Change it.`);
  } else if (bound > MAX_INT64 && sign < 0) {
    // Here fractions may reach the bound, which stays for them. The nearer one settles the integers.
    demand(schema, { minimum: MAX_INT64 });
  } else if (bound > MAX_INT64) {
    const far = { maximum: take(schema, keyword), ...(take(schema, flag) && { [flag]: true }) };
    demand(schema, { anyOf: [{ maximum: MAX_INT64 }, far] });
  }
}
