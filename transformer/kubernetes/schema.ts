import type { BareProblem, SchemaObject, SchemaProblem } from "../../runtime/core/index.js";
import { RULES, type Rule } from "../../runtime/dialects/kubernetes/index.js";
import { walkSubschemas } from "../../runtime/values/index.js";
import { checkRule, patternFault } from "./cel/index.js";
import { defaultFault } from "./defaults.js";

/** What the server would refuse in a structural schema, or might, and only a library can tell. */
export function serverProblems(root: SchemaObject): SchemaProblem[] {
  // The root may become that of a resource, which `customResource` knows and checks.
  const problems = problemsBy(root, (schema) => [...patternProblems(schema), ...ruleProblems(schema, schema === root)]);
  // A default can be judged only by patterns and rules that compile.
  if (problems.some(({ severity }) => severity === "error")) return problems;
  return [...problems, ...problemsBy(root, (schema) => errorsOf(defaultFault(schema)))];
}

function problemsBy(root: SchemaObject, check: (schema: SchemaObject) => BareProblem[]): SchemaProblem[] {
  const problems: SchemaProblem[] = [];
  walkSubschemas(root, {
    enter(schema, { pointer }) {
      if (typeof schema === "object") for (const problem of check(schema)) problems.push({ ...problem, pointer });
    },
  });
  return problems;
}

function errorsOf(message: string | undefined): BareProblem[] {
  return message ? [{ severity: "error", message }] : [];
}

function patternProblems({ pattern }: SchemaObject): BareProblem[] {
  const fault = pattern === undefined ? undefined : patternFault(pattern);
  return errorsOf(
    fault &&
      `Kubernetes cannot compile the pattern /${pattern}/: ${fault}. Go's syntax has no lookaround, no backreferences, no count above 1000, and of Unicode's classes only categories and scripts; rewrite it, or use a @rule.`,
  );
}

function ruleProblems(schema: SchemaObject, mayBeResource: boolean): BareProblem[] {
  return ((schema[RULES] ?? []) as Rule[]).flatMap((rule) => {
    const problems = checkRule(rule, schema);
    return mayBeResource && problems.some(({ severity }) => severity === "error")
      ? checkRule(rule, schema, true)
      : problems;
  });
}
