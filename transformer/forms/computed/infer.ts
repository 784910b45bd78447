import { isStandard, type Node } from "../../compiler/index.js";
import {
  alternatives,
  constraintsIn,
  documented,
  elementDoc,
  formOf,
  GUESSED,
  inferredParameters,
  lostFrom,
  oneOrMany,
  splicedElements,
  takenFrom,
  UNKNOWN,
  withConstraints,
  type Form,
  type FormChecker,
  type ReferenceForm,
  type Scope,
  type SyntaxForm,
} from "../index.js";
import { onlyLiterals } from "./discriminants.js";
import { indexedAccess } from "./indexed-access.js";

/** Binds each `infer X` to what was written in its place. */
export function bindInferred(
  checker: FormChecker,
  conditional: Node,
  checked: Form,
  scope: Scope,
  isSingle: boolean,
): Scope {
  const parameters = inferredParameters(checker, conditional);
  if (parameters.length === 0) return scope;
  const found = new Map(parameters.map((parameter): [string, Form[]] => [parameter.name!.text!, []]));

  const unfollowed: Form[] = [];
  let mayRuleOut = false;
  const match = (pattern: Form, actual: Form): void => {
    mayRuleOut ||= scope.has(GUESSED) && isTest(checker, pattern, actual);
    if (pattern.kind === "other" && isInfer(checker, pattern)) {
      return void found.get(pattern.node.typeParameter!.name!.text!)?.push(actual);
    }
    if (pattern.kind === "alias" && actual.kind === "alias" && pattern.symbol === actual.symbol) {
      return pattern.args.forEach((argument, i) => match(argument, actual.args[i] ?? UNKNOWN));
    }
    if (pattern.kind === "alias" && pattern.symbol.name === "Readonly") return match(pattern.args[0]!, actual);
    // `Generated<Id>` fits `Column<infer S>` by its members. That is worth finding out where tags are at stake.
    const isByMembers = pattern.kind === "alias" && constraintsIn(checker, actual).length > 0;
    const [body, other] = isByMembers ? alternatives(checker, pattern) : [];
    if (body?.kind === "members" && !other) return match(body, actual);
    const read = pattern.kind === "members" ? readByPattern(checker, pattern, actual) : undefined;
    if (read) return read.forEach(([inner, value]) => match(inner, value));
    for (const one of alternatives(checker, actual)) {
      if (one.kind === "unknown" && one.lost?.length) unfollowed.push(one);
      for (const [inner, actualInner] of pairUp(checker, pattern, one)) match(inner, actualInner);
    }
  };
  match(formOf(checker, conditional.extendsType, scope), checked);

  const inner = new Map(scope);
  for (const [name, matched] of found) {
    const forms = [...matched, ...unfollowed];
    const all = forms.length > 0 ? oneOrMany("union", forms) : lostFrom(checker, checked);
    const isInDoubt = mayRuleOut && forms.length > 1 && constraintsIn(checker, all).length > 0;
    inner.set(name, isSingle && forms.length === 1 ? all : { kind: "choice", parts: isInDoubt ? forms : [all] });
  }
  return inner;
}

/** Whether a part of a pattern may turn a member away, in a way that its discriminant has not shown. */
function isTest(checker: FormChecker, pattern: Form, actual: Form): boolean {
  if (onlyLiterals(checker, pattern)) return !onlyLiterals(checker, actual);
  const takesAny = pattern.kind === "keyword" && /^(?:any|never)$/.test(pattern.shape) && actual !== UNKNOWN;
  return pattern.closed !== undefined && !takesAny;
}

/** `X extends { id: infer Id }` reads `X["id"]`. That is worth following into any object where tags are at stake. */
function readByPattern(checker: FormChecker, pattern: SyntaxForm, actual: Form): [Form, Form][] | undefined {
  if (!alternatives(checker, actual).some(({ kind }) => /^(?:reference|mapped|intersection)$/.test(kind)))
    return undefined;
  const pairs = pattern.node.members!.flatMap(({ name, type }): [Form, Form][] =>
    name?.text === undefined
      ? []
      : [[formOf(checker, type, pattern.scope), indexedAccess(checker, actual, { kind: "literal", value: name.text })]],
  );
  const isAtStake = pairs.some(
    ([, value]) => constraintsIn(checker, value).length > 0 || takenFrom(checker, value).length > 0,
  );
  return isAtStake ? pairs : undefined;
}

/** The corresponding parts of two forms of like structure. */
function pairUp(checker: FormChecker, pattern: Form, actual: Form): [Form, Form][] {
  if (pattern.kind === "array" && actual.kind === "array") return [[pattern.element, actual.element]];
  if (pattern.kind === "array" && actual.kind === "tuple") {
    return actual.elements.map(({ form, spread }) => [spread ? pattern : pattern.element, form]);
  }
  const elements = pattern.kind === "tuple" && actual.kind === "tuple" ? splicedElements(checker, actual) : undefined;
  if (pattern.kind === "tuple" && elements && !elements.some(({ spread }) => spread)) {
    const rest = pattern.elements.findIndex(({ spread }) => spread);
    return pattern.elements.map(({ form, spread }, i) => {
      const fromEnd = i - pattern.elements.length;
      if (spread) return [form, { kind: "tuple", elements: elements.slice(i, fromEnd + 1 || undefined) }];
      return [form, elements.at(rest >= 0 && i > rest ? fromEnd : i)?.form ?? UNKNOWN];
    });
  }
  if (pattern.kind === "reference" && actual.kind === "reference" && hasSameParameters(checker, pattern, actual)) {
    return pattern.args.map((argument, i) => [argument, actual.args[i] ?? UNKNOWN]);
  }
  if (pattern.kind === "function" && actual.kind === "function") {
    const written = (owner: SyntaxForm, node: Node | undefined): Form => formOf(checker, node, owner.scope);
    const actualParameters = actual.node.parameters!.map((parameter) => ({
      form: documented(written(actual, parameter.type), elementDoc(checker, parameter), parameter),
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
      const value = formOf(checker, twin?.type, actual.scope);
      return [formOf(checker, member.type, pattern.scope), twin ? withConstraints(checker, value, twin, true) : value];
    });
  }
  return [];
}

function hasSameParameters(
  checker: FormChecker,
  { symbol: pattern }: ReferenceForm,
  { symbol: actual }: ReferenceForm,
): boolean {
  return pattern === actual || (pattern.name === `Readonly${actual.name}` && isStandard(checker, pattern));
}

export function isInfer(checker: FormChecker, form: Form): boolean {
  return form.kind === "other" && checker.kindName(form.node.kind) === "InferType";
}
