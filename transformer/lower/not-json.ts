import type { SchemaObject } from "../../runtime/core/index.js";
import { A_FUNCTION } from "../model/index.js";

// For a configuration that is written in JavaScript, whose values a validator is given as they are.

/** A function is of none of JSON's types. Of other such values a schema can say nothing. */
export function formlessSchema(what: string): SchemaObject {
  return what === A_FUNCTION ? { not: { type: ["null", "boolean", "number", "string", "array", "object"] } } : {};
}

/** To a validator, a `RegExp` is an object without keys. */
export function orRegExp(text: SchemaObject): SchemaObject {
  return { anyOf: [text, { type: "object", maxProperties: 0 }] };
}
