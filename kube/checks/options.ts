import type { SchemaObject } from "../../runtime/core/index.js";
import { resourceFaults, rootSchemaOf, type CustomResourceOptions } from "../resources/index.js";
import { celFault } from "./cel.js";

/** What `customResource` would throw for these constant options, and the rules that do not parse. */
export function optionFaults(
  written: object,
  spec: SchemaObject | undefined,
  status: SchemaObject | undefined,
): string[] {
  const options = written as CustomResourceOptions;
  const expressions = (options.rules ?? []).flatMap((rule) =>
    typeof rule === "string" ? rule : [rule.rule, rule.messageExpression ?? []].flat(),
  );
  const syntax = expressions.flatMap((expression) => {
    const fault = expression?.trim() ? celFault(expression) : undefined;
    return fault === undefined ? [] : `The rule ${expression} is not valid CEL: ${fault}`;
  });
  return [...resourceFaults(options, rootSchemaOf(options, spec, status)), ...syntax];
}
