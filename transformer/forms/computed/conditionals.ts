import { memoIn } from "../../../support/index.js";
import {
  isMarkedOptional,
  isStandard,
  membersOf,
  propertyNamed,
  shapeOf,
  type Node,
  type Type,
} from "../../compiler/index.js";
import {
  alternatives,
  bind,
  constraintsIn,
  deeper,
  formOf,
  GUESSED,
  isKeyOf,
  isWritten,
  keptIn,
  leadsToConstraints,
  literalsOf,
  lookAtSiblings,
  NEW_FORM,
  oneOrMany,
  ownMembers,
  parametersAt,
  remembered,
  spend,
  splicedElements,
  typeDeclarations,
  typeOfForm,
  UNKNOWN,
  type Form,
  type FormChecker,
  type Nullish,
  type SyntaxForm,
  type TupleForm,
} from "../index.js";
import { agreeingWith } from "./discriminants.js";
import { bindInferred, isInfer } from "./infer.js";

/**
 * The branches that a conditional type may have taken: exactly those if that can be told (a `union`, where it
 * distributes), and otherwise a `choice` of both.
 */
export const branchesOf: (checker: FormChecker, conditional: SyntaxForm) => Form = remembered(
  (checker, conditional) => {
    const { node, scope } = conditional;
    spend(checker, NEW_FORM);
    const checked = formOf(checker, node.checkType, scope);
    const target = formOf(checker, node.extendsType, scope);
    const parameter = distributedParameter(checker, node);
    const keys = parameter === undefined ? [] : keysApart(checker, conditional, checked);
    if (keys.length > 1) {
      const parts = keys.map((key) =>
        branchesOf(checker, { kind: "conditional", node, scope: bind(scope, parameter!, key) }),
      );
      return { kind: "choice", parts: [{ kind: "union", parts }] };
    }
    if (checker.prefetch && checked.closed) lookAtSiblings(checker, checked.closed);
    const checkedType = typeOfForm(checker, checked);
    const members = checkedType && (parameter === undefined ? [checkedType] : membersOf(checker, checkedType));
    const isSingle = parameter === undefined || (members?.length === 1 && shapeOf(checker, checkedType!) !== "union");
    const verdicts =
      decideKey(checker, conditional, checked, target) ??
      decide(
        checker,
        members ?? (parameter === undefined ? undefined : taggedScalars(checker, checked)),
        checked,
        target,
      );
    const nullish = parameter === undefined ? [] : erasedVerdicts(checker, checked, target);

    const seenBy = (verdict: boolean): Form => {
      if (!verdicts || !members || !typeOfForm(checker, target))
        return verdict ? agreeingWith(checker, checked, target) : checked;
      return keptIn(
        checker,
        checked,
        members.filter((_, i) => verdicts[i] === verdict),
      );
    };
    const branch = (verdict: boolean): Form[] => {
      const without = nullish.filter((one) => one.verdict !== verdict).map(({ shape }) => shape);
      if (verdicts?.includes(verdict) === false && without.length === nullish.length) return [];
      let inner = verdicts ? scope : bind(scope, GUESSED, UNKNOWN);
      // Each branch sees only some members of a union that is distributed.
      const seen = isSingle ? checked : seenBy(verdict);
      if ((!isSingle && !isTaggedKey(checker, checked)) || without.length > 0)
        inner = bind(inner, parameter!, { kind: "choice", parts: [seen], without });
      if (!verdict) return [formOf(checker, node.falseType, inner)];
      return [formOf(checker, node.trueType, bindInferred(checker, node, seen, inner, isSingle))];
    };
    const parts = [...branch(true), ...branch(false)];
    if (!verdicts) return { kind: "choice", parts };
    return isSingle ? oneOrMany("union", parts) : { kind: "choice", parts: [oneOrMany("union", parts)] };
  },
);

/** For `K extends unknown ? { key: K; value: T[K] } : never`, where each key must keep the tags of its own value. */
function keysApart(checker: FormChecker, conditional: SyntaxForm, checked: Form): Form[] {
  const { kind, typeArguments } = conditional.node.trueType!;
  const holds = typeArguments || /^(?:TypeLiteral|(?:Tuple|Mapped|Intersection)Type)$/.test(checker.kindName(kind));
  if (!holds || constraintsIn(checker, conditional).length === 0) return [];
  if (!alternatives(checker, checked).every((form) => isKeyOf(checker, form))) return [];
  return (literalsOf(checker, checked) ?? []).map((name) => ({
    kind: "key",
    key: { name, declarations: [], carriesTags: true, isOneOfMany: true },
  }));
}

function isTaggedKey(checker: FormChecker, form: Form): boolean {
  if (form.kind !== "key") return false;
  return form.key.carriesTags ?? form.key.declarations.some((node) => leadsToConstraints(checker, node));
}

/** For the `K extends "id"` or `K extends keyof U` of a mapped type, where tags are at stake. */
function decideKey(checker: FormChecker, conditional: SyntaxForm, checked: Form, target: Form): boolean[] | undefined {
  const isName = checked.kind === "literal" && isKeyOf(checker, target);
  const name = checked.kind === "key" ? checked.key.name : isName ? checked.value : undefined;
  if (typeof name !== "string" || !Number.isNaN(+name)) return undefined;
  // In `{ a: A[K]; b: B[K] }[K extends "id" ? "a" : "b"]` the tags are beside the condition.
  const isIndex = conditional.node.parent.indexType === conditional.node;
  if (!isIndex && !isTaggedKey(checker, checked) && constraintsIn(checker, conditional).length === 0) return undefined;
  const type = typeOfForm(checker, target);
  if (type) {
    const members = membersOf(checker, type);
    const areLiterals = members.every((member) => shapeOf(checker, member) === "literal");
    return areLiterals ? [members.some((member) => checker.literalValue(member) === name)] : undefined;
  }
  const owner = isKeyOf(checker, target)
    ? typeOfForm(checker, formOf(checker, target.node.type, target.scope))
    : undefined;
  const hasOnlyNames = owner && shapeOf(checker, owner) === "object" && checker.indexes(owner).length === 0;
  return hasOnlyNames ? [propertyNamed(checker, owner, name) !== undefined] : undefined;
}

/** The scalars that a form is a union of, where it is worth the questions because tags are at stake. */
function taggedScalars(checker: FormChecker, checked: Form): Type[] | undefined {
  const scalarsOf = (root: Form): (Type | undefined)[] =>
    alternatives(checker, root).flatMap((form) => {
      if (form.kind === "intersection") {
        const parts = new Set(deeper(checker, () => form.parts.flatMap(scalarsOf)));
        return parts.size === 1 ? [...parts] : undefined;
      }
      const type = form.kind === "keyword" || form.kind === "literal" ? typeOfForm(checker, form) : undefined;
      return type && membersOf(checker, type);
    });
  const scalars = scalarsOf(checked);
  const isKnown = scalars.length > 0 && !scalars.includes(undefined);
  return isKnown && constraintsIn(checker, checked).length > 0 ? (scalars as Type[]) : undefined;
}

/** Where a `null` or `undefined` that the checker has erased would have gone under `strictNullChecks`. */
function erasedVerdicts(checker: FormChecker, checked: Form, target: Form): { shape: Nullish; verdict: boolean }[] {
  if (checker.strictNullChecks) return [];
  const takesAll = alternatives(checker, target).some((form) => takesAnything(checker, form));
  return (["null", "undefined"] as const)
    .filter((shape) => isWritten(checker, checked, shape))
    .map((shape) => ({ shape, verdict: takesAll || isWritten(checker, target, shape) }));
}

/** Whether each member of the checked type extends `target`; `undefined` if that cannot be told of all. */
function decide(
  checker: FormChecker,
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
  // No compiler lets us instantiate a type, so with a parameter or an `infer` in play only the kinds can settle it.
  const targets = alternatives(checker, target);
  const verdicts: boolean[] = [];
  for (const form of alternatives(checker, checked)) {
    const each = targets.map((one) => kindExtends(checker, form, one));
    if (!each.includes(true) && each.includes(undefined)) return undefined;
    verdicts.push(each.includes(true));
  }
  return verdicts;
}

function kindExtends(checker: FormChecker, form: Form, target: Form): boolean | undefined {
  const isEnum = form.kind === "reference" && form.symbol.flags & checker.flags.symbol.Enum;
  const isScalar = form.kind === "keyword" ? !/^(?:any|nonPrimitive)$/.test(form.shape) : form.kind === "literal";
  if (isScalar || isEnum) return isBeyondScalars(checker, target) ? false : undefined;
  const isList = form.kind === "array" || form.kind === "tuple";
  if (!isList && form.kind !== "members" && form.kind !== "mapped" && form.kind !== "reference") return undefined;

  switch (target.kind) {
    case "keyword":
      return target.shape === "nonPrimitive" || target.shape === "any";
    case "literal":
    case "function":
      return false;
    case "reference":
      if (form.kind === "reference") {
        const isPattern = target.args.length > 0 && target.args.every((one) => takesAnything(checker, one));
        return (isPattern && form.symbol === target.symbol) || undefined;
      }
      return isStandard(checker, target.symbol) && BUILT_IN.test(target.symbol.name) ? false : undefined;
    case "array":
      return form.kind === "members" ? false : (isList && takesAnything(checker, target.element)) || undefined;
    case "tuple":
      if (form.kind === "array" && target.elements.some(({ spread, optional }) => !spread && !optional)) return false;
      return form.kind === "tuple" ? lengthFits(checker, form, target) : undefined;
    default:
      return undefined;
  }
}

const BUILT_IN = /^(?:Date|RegExp|Function|Promise|(?:Readonly|Weak)?(?:Map|Set))$/;

/** A string has a length and can be iterated, but no scalar has any other structure. */
function isBeyondScalars(checker: FormChecker, target: Form): boolean {
  if (target.kind === "reference" && isStandard(checker, target.symbol)) return BUILT_IN.test(target.symbol.name);
  if (target.kind === "array" || target.kind === "tuple" || target.kind === "function") return true;
  const bodies =
    target.kind === "reference"
      ? typeDeclarations(checker, target.symbol)
      : target.kind === "members"
        ? [target.node]
        : [];
  const members = bodies.filter((body) => checker.kindName(body.kind) !== "EnumDeclaration");
  return members.some((body) =>
    [...ownMembers(checker, body).named].some(([name, member]) => !(name in Object("")) && !isMarkedOptional(member)),
  );
}

/** For a pattern that only takes a tuple apart, such as `[infer Head, ...infer Rest]`. */
function lengthFits(checker: FormChecker, tuple: TupleForm, pattern: TupleForm): boolean | undefined {
  const elements = splicedElements(checker, tuple);
  const isFixed = elements.every(({ spread, optional }) => !spread && !optional);
  if (!isFixed || pattern.elements.some(({ optional }) => optional)) return undefined;
  const needed = pattern.elements.filter(({ spread }) => !spread).length;
  if (elements.length < needed || (elements.length > needed && needed === pattern.elements.length)) return false;
  return pattern.elements.every(({ form }) => takesAnything(checker, form)) || undefined;
}

function takesAnything(checker: FormChecker, form: Form): boolean {
  if (form.kind === "other") return isInfer(checker, form) && !form.node.typeParameter!.constraint;
  return form.kind === "keyword" && form.shape === "any";
}

const distributedParameter = memoIn((checker: FormChecker, conditional: Node): string | undefined => {
  const checked = conditional.checkType!;
  const name = checker.kindName(checked.kind) === "TypeReference" ? checked.typeName!.text : undefined;
  return name !== undefined && parametersAt(checker, conditional).has(name) ? name : undefined;
});
