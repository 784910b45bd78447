import type { JsonSchema } from "../../core/index.js";
import { isPresenceRule } from "./constraints.js";

/** The property under which the model dialects put a root that is not a plain object. */
export const WRAPPER_KEY = "value";

/** Whether the model dialects wrap this 2020-12 schema as `{ value: … }`. */
export function needsWrapper(schema: JsonSchema): boolean {
  if (typeof schema === "boolean" || schema.type !== "object") return true;
  if (schema.$ref !== undefined || schema.$dynamicRef !== undefined) return true;
  const isChoiceOfShapes = [schema.anyOf, schema.oneOf].some((branches) => branches && !branches.every(isPresenceRule));
  return isChoiceOfShapes || (schema.allOf ?? []).some(bringsAlternatives);
}

function bringsAlternatives(member: JsonSchema): boolean {
  return typeof member === "object" && needsWrapper({ ...member, type: "object" });
}
