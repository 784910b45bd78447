import type { SchemaObject } from "../../runtime/core/index.js";
import { RULES, type Rule } from "../../runtime/dialects/kubernetes/index.js";
import type { DialectNote } from "../../runtime/dialects/toolkit/index.js";
import { walkSubschemas } from "../../runtime/values/index.js";
import { checkRule, patternFault, type Finding } from "./cel/index.js";
import { defaultFault } from "./defaults.js";

/** What the server would refuse in a structural schema, or might, and only a library can tell. */
export function serverFaults(root: SchemaObject): DialectNote[] {
  // The root may become that of a resource, which `customResource` knows and checks.
  const notes = notesBy(root, (schema) => [...patternFindings(schema), ...ruleFindings(schema, schema === root)]);
  // A default can be judged only by patterns and rules that compile.
  if (notes.some(({ severity }) => severity === "error")) return notes;
  return [...notes, ...notesBy(root, (schema) => errorsOf(defaultFault(schema)))];
}

function notesBy(root: SchemaObject, check: (schema: SchemaObject) => Finding[]): DialectNote[] {
  const notes: DialectNote[] = [];
  walkSubschemas(root, {
    enter(schema, { pointer }) {
      if (typeof schema === "object") for (const finding of check(schema)) notes.push({ ...finding, pointer });
    },
  });
  return notes;
}

function errorsOf(message: string | undefined): Finding[] {
  return message ? [{ severity: "error", message }] : [];
}

function patternFindings({ pattern }: SchemaObject): Finding[] {
  const fault = pattern === undefined ? undefined : patternFault(pattern);
  return errorsOf(
    fault &&
      `Kubernetes cannot compile the pattern /${pattern}/: ${fault}. Go's syntax has no lookaround, no backreferences, no count above 1000, and of Unicode's classes only categories and scripts; rewrite it, or use a @rule.`,
  );
}

function ruleFindings(schema: SchemaObject, mayBeResource: boolean): Finding[] {
  return ((schema[RULES] ?? []) as Rule[]).flatMap((rule) => {
    const findings = checkRule(rule, schema);
    return mayBeResource && findings.some(({ severity }) => severity === "error")
      ? checkRule(rule, schema, true)
      : findings;
  });
}
