import type { SchemaObject } from "../../runtime/core/index.js";
import { RULES, type Rule } from "../../runtime/dialects/kubernetes/index.js";
import type { DialectNote } from "../../runtime/dialects/toolkit/index.js";
import { walkSubschemas } from "../../runtime/values/index.js";
import { celFault } from "./cel.js";
import { defaultFault } from "./defaults.js";
import { patternFault } from "./patterns.js";

/** What the server would refuse in a structural schema, and only a library can tell. */
export function serverFaults(root: SchemaObject): DialectNote[] {
  const faults = faultsBy(root, syntaxFaults);
  // A default can be judged only by patterns that compile.
  return faults.length > 0 ? faults : faultsBy(root, (schema) => [defaultFault(schema)]);
}

function faultsBy(root: SchemaObject, check: (schema: SchemaObject) => (string | undefined)[]): DialectNote[] {
  const notes: DialectNote[] = [];
  walkSubschemas(root, {
    enter(schema, { pointer }) {
      if (typeof schema === "boolean") return;
      for (const message of check(schema)) if (message) notes.push({ severity: "error", pointer, message });
    },
  });
  return notes;
}

function syntaxFaults(schema: SchemaObject): (string | undefined)[] {
  const rules: Rule[] = schema[RULES] ?? [];
  const expressions = rules.flatMap(({ rule, messageExpression }) => [rule, messageExpression ?? []].flat());
  const inPattern = schema.pattern === undefined ? undefined : patternFault(schema.pattern);
  return [
    inPattern &&
      `Kubernetes cannot compile the pattern /${schema.pattern}/: ${inPattern}. Go's syntax has no lookaround, no backreferences and no count above 1000; rewrite it, or use a @rule.`,
    ...expressions.map((expression) => {
      const fault = celFault(expression);
      return fault && `The expression ${JSON.stringify(expression)} is not CEL: ${fault}. Correct it.`;
    }),
  ];
}
