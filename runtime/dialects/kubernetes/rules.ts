import { getOwn, type SchemaObject } from "../../core/index.js";
import { itemsOf, mapValuesOf, propertiesOf } from "./nodes.js";
import { INT_OR_STRING, type Rule } from "./vocabulary.js";

const RESERVED =
  /^(?:true|false|null|in|as|break|const|continue|else|for|function|if|import|let|loop|package|namespace|return|var|void|while)$/;

const ESCAPES: Readonly<Record<string, string>> = { __: "underscores", ".": "dot", "-": "dash", "/": "slash" };

/** How a rule names a property, if it can. */
export function celName(key: string): string | undefined {
  if (!/^[A-Za-z_./-][\w./-]*$/.test(key)) return undefined;
  return RESERVED.test(key) ? `__${key}__` : key.replace(/__|[./-]/g, (text) => `__${ESCAPES[text]}__`);
}

function codeOf(expression: string): string {
  return expression.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\/.*/g, '""');
}

function usesOldSelf({ rule }: Rule): boolean {
  return /(?<![\w.])oldSelf\b/.test(codeOf(rule));
}

/** The rule, for only the values whose `tag` is one of `values`. Comparing enums costs next to nothing. */
export function guarded(rule: Rule, tag: string, values: readonly unknown[]): Rule {
  const isOther = (value: string): string =>
    values.map((one) => `${value}.${celName(tag)} != ${JSON.stringify(one)}`).join(" && ");
  const exemptions = usesOldSelf(rule) && !rule.optionalOldSelf ? ["self", "oldSelf"].map(isOther) : [isOther("self")];
  // A comment would swallow the parenthesis.
  const body = rule.rule.includes("//") ? `${rule.rule}\n` : rule.rule;
  return {
    ...rule,
    rule: [...exemptions, `(${body})`].join(" || "),
    message: rule.message ?? `failed rule: ${rule.rule.trim()}`,
  };
}

/** Why the server would refuse an entry of `x-kubernetes-validations`, wherever it stood. */
export function ruleFault(entry: Record<string, unknown>): string | undefined {
  for (const [field, value] of Object.entries(entry)) {
    if (!/^(?:rule|message|messageExpression|reason|fieldPath|optionalOldSelf)$/.test(field)) {
      return `A rule has no field "${field}". Use rule, message, messageExpression, reason, fieldPath or optionalOldSelf.`;
    }
    if (field === "optionalOldSelf") {
      if (typeof value !== "boolean") return "The optionalOldSelf of a rule is not valid. Make it true or false.";
    } else if (typeof value !== "string" || value.trim() === "") {
      return `The field "${field}" of a rule is not valid. Make it a string that is not blank.`;
    }
  }
  if (entry.rule === undefined) return 'A rule needs its expression. Add one, as in { rule: "self > 0" }.';
  const rule = entry as unknown as Rule;
  if (/[\r\n]/.test((rule.message ?? rule.rule).trim())) {
    return "The message of a rule, or the rule itself if it has none, must fit on one line. Give it such a message.";
  }
  if (rule.reason && !/^FieldValue(?:Invalid|Forbidden|Required|Duplicate)$/.test(rule.reason)) {
    return `A rule cannot have the reason "${rule.reason}". Use FieldValueInvalid, FieldValueForbidden, FieldValueRequired or FieldValueDuplicate.`;
  }
  if (rule.optionalOldSelf !== undefined && !usesOldSelf(rule)) {
    return "optionalOldSelf needs a rule that uses oldSelf. Remove it.";
  }
  return undefined;
}

/** Why the server would refuse a rule at `node`. Old and new values are paired only in lists of type `map`. */
export function placementFault(rule: Rule, node: SchemaObject, isPaired: boolean): string | undefined {
  if (!isVisible(node)) return "A rule cannot see a value that has no single type. Give it one, or remove the rule.";
  const fields = codeOf(rule.rule).match(/(?<=(?<![\w.])self\.)\w+/g) ?? ([] as string[]);
  for (const [key, property] of Object.entries(propertiesOf(node))) {
    if (isVisible(property) || !fields.includes(celName(key) ?? "")) continue;
    return `A rule cannot see "${key}", which has no single type. Give it one, or remove the rule.`;
  }
  if (!isPaired && usesOldSelf(rule)) {
    return "A rule inside a list can use oldSelf only if that is a list map. Add @x-kubernetes-list-type map and its keys.";
  }
  if (rule.fieldPath !== undefined && !leadsToField(rule.fieldPath, node)) {
    return `The fieldPath "${rule.fieldPath}" leads to no field. Write it from the rule's own value, as in ".a.b" or "['a.b']".`;
  }
  return undefined;
}

function isVisible(node: SchemaObject): boolean {
  const element = itemsOf(node) ?? mapValuesOf(node);
  return (node.type !== undefined || node[INT_OR_STRING] === true) && (!element || isVisible(element));
}

/** Whether a `fieldPath` is one that the server takes: declared keys, and no index. */
export function leadsToField(path: string, from: SchemaObject): boolean {
  const steps = [...path.matchAll(/\.([^.[\]]+)|\['((?:[^'\\]|\\.)*)'\]/gy)];
  let node: SchemaObject | undefined = from;
  for (const [, name, quoted] of steps) {
    node &&= getOwn(propertiesOf(node), name ?? quoted!.replace(/\\(.)/g, "$1")) ?? mapValuesOf(node);
  }
  return node !== undefined && steps.map(([text]) => text).join("") === path;
}
