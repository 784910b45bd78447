import type { Checker, Type } from "../checker/checker.js";
import type { Node } from "../checker/nodes.js";
import { memoIn } from "../memo.js";
import { aliasBody, formOf, typeOfForm } from "./form-of-node.js";
import { bind, oneOrMany, UNKNOWN, type Form, type Scope, type SyntaxForm } from "./form.js";
import { lookAtSiblings } from "./look-ahead.js";
import { inferredParameters, parametersAt } from "./scope.js";
import { isStandard, membersOf, shapeOf } from "./shapes.js";

/**
 * The branches that a conditional type may have taken: exactly those if the checker can tell (a `union`, where it
 * distributes), and otherwise a `choice` of both.
 */
export const branchesOf = memoIn((checker: Checker, { node, scope }: SyntaxForm): Form => {
  const checked = formOf(checker, node.checkType, scope);
  const parameter = distributedParameter(checker, node);
  if (checker.prefetch && checked.closed) lookAtSiblings(checker, checked.closed);
  const checkedType = typeOfForm(checker, checked);
  const members = checkedType && (parameter === undefined ? [checkedType] : membersOf(checker, checkedType));
  const isSingle = parameter === undefined || (members?.length === 1 && shapeOf(checker, checkedType!) !== "union");

  // Each branch sees only some members of a union that is distributed.
  const outer = isSingle ? scope : bind(scope, parameter, { kind: "choice", parts: [checked] });
  const verdicts = decide(checker, members, checked, formOf(checker, node.extendsType, scope));
  const parts: Form[] = [];
  if (verdicts?.includes(true) ?? true)
    parts.push(formOf(checker, node.trueType, bindInferred(checker, node, checked, outer, isSingle)));
  if (verdicts?.includes(false) ?? true) parts.push(formOf(checker, node.falseType, outer));
  if (!verdicts) return { kind: "choice", parts };
  return isSingle ? oneOrMany("union", parts) : { kind: "choice", parts: [oneOrMany("union", parts)] };
});

/** Whether each member of the checked type extends `target`; `undefined` if that cannot be told of all. */
function decide(
  checker: Checker,
  members: readonly Type[] | undefined,
  checked: Form,
  target: Form,
): boolean[] | undefined {
  const targetType = members && typeOfForm(checker, target);
  if (targetType) {
    if (members.some((member) => shapeOf(checker, member) === "any")) return undefined;
    checker.prefetch?.assignability(members, targetType);
    return members.map((member) => checker.isAssignable(member, targetType));
  }
  // Without types, the kinds of the two forms may still settle it.
  const targets = alternatives(checker, target);
  const verdicts: boolean[] = [];
  for (const form of alternatives(checker, checked)) {
    const each = targets.map((one) => kindExtends(checker, form, one));
    if (!each.includes(true) && each.includes(undefined)) return undefined;
    verdicts.push(each.includes(true));
  }
  return verdicts;
}

function kindExtends(checker: Checker, form: Form, target: Form): boolean | undefined {
  const isList = form.kind === "array" || form.kind === "tuple";
  const isRecord = form.kind === "members" || form.kind === "mapped";
  if (!isList && !isRecord && form.kind !== "reference") return undefined;
  if (form.kind === "reference" && form.symbol.flags & checker.flags.symbol.Enum) return undefined;
  if (target.kind === "keyword") return target.shape === "nonPrimitive" || target.shape === "any";
  if (target.kind === "literal" || target.kind === "function") return false;
  if (target.kind === "reference" && isStandard(checker, target.symbol) && form.kind !== "reference") {
    return /^(?:Date|RegExp|Function|Promise|(?:Readonly|Weak)?(?:Map|Set))$/.test(target.symbol.name)
      ? false
      : undefined;
  }
  if (target.kind !== "array") return undefined;
  const { element } = target;
  const takesAny =
    element.kind === "keyword"
      ? element.shape === "any"
      : element.kind === "other" && checker.kindName(element.node.kind) === "InferType";
  return form.kind === "members" ? false : isList && takesAny ? true : undefined;
}

/** One step towards a form's structure, past aliases, comments and conditions; `undefined` once it is reached. */
export function unwrap(checker: Checker, form: Form): Form | undefined {
  if (form.kind === "documented") return form.inner;
  if (form.kind === "conditional") return branchesOf(checker, form);
  if (form.kind !== "alias") return undefined;
  if (form.symbol.name === "Awaited" && isStandard(checker, form.symbol)) return awaited(checker, form.args[0]!);
  return aliasBody(checker, form);
}

/** Recursive conditional types unfold without end when their conditions cannot be decided. */
export const MAX_UNFOLDING = 40;
const MAX_STEPS = 5000;

/** The structures that a form may have, in source order. */
export function alternatives(checker: Checker, root: Form): readonly Form[] {
  return root.kind === "reference" || root.kind === "members" ? [root] : unfolded(checker, root);
}

const unfolded = memoIn((checker: Checker, root: Form): readonly Form[] => {
  const found: Form[] = [];
  let steps = 0;
  const visit = (form: Form, depth: number): void => {
    if (depth > MAX_UNFOLDING || ++steps > MAX_STEPS) return void found.push(UNKNOWN);
    const inner = unwrap(checker, form);
    if (inner) visit(inner, depth + 1);
    else if (form.kind === "union" || form.kind === "choice") for (const part of form.parts) visit(part, depth);
    else if (form.kind !== "keyword" || form.shape !== "never") found.push(form);
  };
  visit(root, 0);
  return found;
});

function awaited(checker: Checker, form: Form): Form {
  const isPromise = (part: Form): part is Form & { kind: "reference" } =>
    part.kind === "reference" && /^Promise(?:Like)?$/.test(part.symbol.name) && isStandard(checker, part.symbol);
  const promises = alternatives(checker, form).filter(isPromise);
  return { kind: "choice", parts: [form, ...promises.map((promise) => promise.args[0] ?? UNKNOWN)] };
}

const distributedParameter = memoIn((checker: Checker, conditional: Node): string | undefined => {
  const checked = conditional.checkType!;
  const name = checker.kindName(checked.kind) === "TypeReference" ? checked.typeName!.text : undefined;
  return name !== undefined && parametersAt(checker, conditional).has(name) ? name : undefined;
});

/** Binds each `infer X` to what was written in its place. */
function bindInferred(checker: Checker, conditional: Node, checked: Form, scope: Scope, isSingle: boolean): Scope {
  const parameters = inferredParameters(checker, conditional);
  if (parameters.length === 0) return scope;
  const found = new Map(parameters.map((parameter): [string, Form[]] => [parameter.name!.text!, []]));

  const match = (pattern: Form, actual: Form): void => {
    if (pattern.kind === "other" && checker.kindName(pattern.node.kind) === "InferType") {
      return void found.get(pattern.node.typeParameter!.name!.text!)?.push(actual);
    }
    if (pattern.kind === "alias" && actual.kind === "alias" && pattern.symbol === actual.symbol) {
      return pattern.args.forEach((argument, i) => match(argument, actual.args[i] ?? UNKNOWN));
    }
    for (const one of alternatives(checker, actual)) {
      for (const [inner, actualInner] of pairUp(checker, pattern, one)) match(inner, actualInner);
    }
  };
  match(formOf(checker, conditional.extendsType, scope), checked);

  const inner = new Map(scope);
  for (const [name, forms] of found) {
    const all = oneOrMany("union", forms);
    inner.set(name, isSingle && forms.length === 1 ? all : { kind: "choice", parts: [all] });
  }
  return inner;
}

/** The corresponding parts of two forms of like structure. */
function pairUp(checker: Checker, pattern: Form, actual: Form): [Form, Form][] {
  if (pattern.kind === "array" && actual.kind === "array") return [[pattern.element, actual.element]];
  if (pattern.kind === "array" && actual.kind === "tuple") {
    return actual.elements.map(({ form, spread }) => [spread ? pattern : pattern.element, form]);
  }
  if (pattern.kind === "tuple" && actual.kind === "tuple" && !actual.elements.some(({ spread }) => spread)) {
    const rest = pattern.elements.findIndex(({ spread }) => spread);
    return pattern.elements.map(({ form, spread }, i) => {
      const fromEnd = i - pattern.elements.length;
      if (spread) return [form, { kind: "tuple", elements: actual.elements.slice(i, fromEnd + 1 || undefined) }];
      return [form, actual.elements.at(rest >= 0 && i > rest ? fromEnd : i)?.form ?? UNKNOWN];
    });
  }
  if (pattern.kind === "reference" && actual.kind === "reference" && pattern.symbol === actual.symbol) {
    return pattern.args.map((argument, i) => [argument, actual.args[i] ?? UNKNOWN]);
  }
  if (pattern.kind === "function" && actual.kind === "function") {
    const written = (owner: SyntaxForm, node: Node | undefined): Form => formOf(checker, node, owner.scope);
    const actualParameters = actual.node.parameters!.map((parameter) => ({
      form: written(actual, parameter.type),
      spread: parameter.dotDotDotToken !== undefined,
    }));
    const pairs = pattern.node.parameters!.map((parameter, i): [Form, Form] => [
      written(pattern, parameter.type),
      parameter.dotDotDotToken
        ? { kind: "tuple", elements: actualParameters.slice(i) }
        : (actualParameters[i]?.form ?? UNKNOWN),
    ]);
    return [...pairs, [written(pattern, pattern.node.type), written(actual, actual.node.type)]];
  }
  if (pattern.kind === "members" && actual.kind === "members") {
    return pattern.node.members!.map((member) => {
      const twin = actual.node.members!.find(({ name }) => name?.text !== undefined && name.text === member.name?.text);
      return [formOf(checker, member.type, pattern.scope), formOf(checker, twin?.type, actual.scope)];
    });
  }
  return [];
}
