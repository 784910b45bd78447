import type { BareProblem, SchemaObject } from "../../runtime/core/index.js";
import { RULES, type Rule } from "../../runtime/dialects/kubernetes/index.js";
import { checkRule } from "./cel/index.js";
import {
  crdOf,
  resourceFaults,
  rootSchemaOf,
  sizeFault,
  type CustomResourceOptions,
} from "../../kube/resources/index.js";

/** What `customResource` would throw for these constant options, and what the server would say of their rules. */
export function optionProblems(
  written: object,
  spec: SchemaObject | undefined,
  status: SchemaObject | undefined,
): BareProblem[] {
  const options = written as CustomResourceOptions;
  const root = rootSchemaOf(options, spec, status);
  const problems = resourceFaults(options, root).map((message): BareProblem => ({ severity: "error", message }));
  const isWhole = problems.length === 0 && (spec ?? options.schema) !== undefined;
  const tooLarge = isWhole && sizeFault(crdOf(options, root));
  if (tooLarge) problems.push({ severity: "warning", message: tooLarge });
  const rules = (options.rules ?? []).map((rule) => (typeof rule === "string" ? { rule } : rule));
  const atRoot = rules.flatMap((rule) => (rule.rule?.trim() ? checkRule(rule, root, true) : []));
  return [...problems, ...atRoot, ...[spec, status].flatMap((part) => (part ? rulesMeantForRoot(part) : []))];
}

/** The dialect lets a rule at the top of a schema read `self.metadata`, but a spec has none. */
function rulesMeantForRoot(part: SchemaObject): BareProblem[] {
  const isError = ({ severity }: BareProblem): boolean => severity === "error";
  return ((part[RULES] ?? []) as Rule[]).flatMap((rule) =>
    checkRule(rule, part, true).some(isError) ? [] : checkRule(rule, part).filter(isError),
  );
}
