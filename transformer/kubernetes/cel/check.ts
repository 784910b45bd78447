import type { BareProblem, SchemaObject } from "../../../runtime/core/index.js";
import type { Rule } from "../../../runtime/dialects/kubernetes/index.js";
import { parse } from "./parse.js";
import { agree, BOOL, nameOf, STRING, typeOfNode, UNKNOWN, type Type } from "./types.js";
import { typeOf, type Typing } from "./typing.js";

/** What the server would refuse in a rule on `node`, or might. A resource also has a kind, an apiVersion and a name. */
export function checkRule(rule: Rule, node: SchemaObject, isResource?: boolean): BareProblem[] {
  const scope = scopeOf(rule, node, isResource);
  const { messageExpression } = rule;
  return [...check(rule.rule, BOOL, scope), ...(messageExpression ? check(messageExpression, STRING, scope) : [])];
}

export function scopeOf(rule: Rule, node: SchemaObject, isResource?: boolean): Map<string, Type> {
  const self = typeOfNode(node, isResource) ?? UNKNOWN;
  return new Map([
    ["self", self],
    ["oldSelf", rule.optionalOldSelf ? { kind: "optional", element: self } : self],
  ]);
}

export function startTyping(): Typing {
  return { faults: [], doubts: new Set(), combinesCollections: false };
}

function check(expression: string, wanted: Type, scope: ReadonlyMap<string, Type>): BareProblem[] {
  const quoted = JSON.stringify(expression);
  const tree = parse(expression);
  if (typeof tree === "string")
    return [{ severity: "error", message: `The expression ${quoted} is not CEL: ${tree}. Correct it.` }];
  const typing = startTyping();
  const result = typeOf(typing, tree, scope);
  if (!agree(result, wanted)) {
    const wayOut = wanted === BOOL ? "Compare it with something" : "Convert it with string(…)";
    typing.faults.push(`it gives a ${nameOf(result)}, not a ${wanted.kind}. ${wayOut}.`);
  }
  const [fault] = typing.faults;
  if (fault) return [{ severity: "error", message: `Kubernetes would refuse the expression ${quoted}: ${fault}` }];
  return [...typing.doubts].map((doubt) => ({ severity: "warning", message: `In the expression ${quoted}: ${doubt}` }));
}
