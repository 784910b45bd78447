import { memoIn } from "../../support/index.js";
import { isStandard, walk, type Checker, type Node, type NodeKind } from "../compiler/index.js";
import { isBinding } from "../model/index.js";
import { declarationsNamedBy, declarationsOfType } from "./declarations.js";
import { UNKNOWN, type Constraint, type Form, type SyntaxForm } from "./form.js";
import { fullDoc } from "./inherited-docs.js";
import { freeParameters, givenForms } from "./scope.js";
import { isUtility } from "./utilities.js";

// What can be reached from a form without working anything out. It decides whether a computed type is worth following,
// and what was lost where one could not be.

/** The forms that a form is made of, as it is written. */
export function partsOfForm(checker: Checker, form: Form): readonly Form[] {
  switch (form.kind) {
    case "alias":
    case "reference":
      return form.args;
    case "array":
      return [form.element];
    case "tuple":
      return form.elements.map((element) => element.form);
    case "documented":
      return [form.inner];
    case "union":
    case "intersection":
    case "choice":
      return form.parts;
    default:
      return "scope" in form ? givenForms(checker, form) : [];
  }
}

export function isKeyOf(checker: Checker, form: Form): form is SyntaxForm & { kind: "other" } {
  return form.kind === "other" && checker.kindName(form.node.operator) === "KeyOfKeyword";
}

export const hasOneKeyOfMany: (checker: Checker, form: Form) => boolean = memoIn((checker, form) =>
  form.kind === "key"
    ? Boolean(form.key.isOneOfMany)
    : partsOfForm(checker, form).some((part) => hasOneKeyOfMany(checker, part)),
);

interface Text {
  readonly constraints: readonly Constraint[];
  /** The declarations of the types that it names. */
  readonly mentions: readonly Node[];
  /** Whether it has a name, a comment or an order to give. */
  readonly decorates: boolean;
}

const ORDERED = new Set<NodeKind>(["UnionType", "TupleType", "TypeLiteral", "MappedType", "TypeQuery", "ImportType"]);
export const NO_VALUE = /^(?:Method|Constructor$|Block$|ArrowFunction$)|Accessor$/;

/** What a declaration or type node says of the values that it may stand for. Conditions and `keyof` say nothing. */
const textAt = memoIn((checker: Checker, root: Node): Text => {
  const constraints: Constraint[] = [];
  const mentions: Node[] = [];
  let decorates = false;
  walk(root, (node) => {
    const kind = checker.kindName(node.kind);
    const isCondition = node !== root && (node.parent.extendsType === node || node.parent.nameType === node);
    if (isCondition || NO_VALUE.test(kind)) return false;
    if (kind === "TypeOperator" && checker.kindName(node.operator) === "KeyOfKeyword") return !(decorates = true);
    if (kind === "NullKeyword" && !checker.strictNullChecks) constraints.push({ node });
    if (/^(?:TypeAlias|Property[SD])/.test(kind) && node.type)
      constraints.push(...constraintAt(checker, node, node.type));
    mentions.push(...declarationsNamedBy(checker, node));
    decorates ||= ORDERED.has(kind) || (node === root && kind.endsWith("Declaration") && !isUtility(checker, node));
    return true;
  });
  return { constraints, mentions, decorates };
});

export function constrains(checker: Checker, declaration: Node): boolean {
  return fullDoc(checker, [declaration]).tags.some(isBinding);
}

function constraintAt(checker: Checker, node: Node, written: Node): Constraint[] {
  if (!constrains(checker, node)) return [];
  return [{ node, written: freeParameters(checker, written).length === 0 ? written : undefined }];
}

/** The same for a node and all that it leads to. */
const textFrom = memoIn((checker: Checker, root: Node): Omit<Text, "mentions"> => {
  const nodes = new Set([root]);
  for (const node of nodes) for (const next of textAt(checker, node).mentions) nodes.add(next);
  const texts = [...nodes].map((node) => textAt(checker, node));
  return {
    constraints: texts.flatMap((text) => text.constraints),
    decorates: texts.some((text) => text.decorates),
  };
});

export function nodesOf(checker: Checker, form: Form): readonly Node[] {
  if (form.kind === "alias" || form.kind === "reference") return declarationsOfType(checker, form.symbol);
  return "scope" in form ? [form.node] : [];
}

export const constraintsIn: (checker: Checker, form: Form) => readonly Constraint[] = memoIn((checker, form) => {
  if (form.kind === "unknown") return form.lost ?? [];
  if (form.kind === "keyword")
    return form.shape === "null" && form.closed && !checker.strictNullChecks ? [{ node: form.closed }] : [];
  if (isKeyOf(checker, form)) return [];
  const all = [
    ...(form.kind === "documented" && form.doc.tags.some(isBinding) ? [{ node: form.node }] : []),
    ...partsOfForm(checker, form).flatMap((part) => constraintsIn(checker, part)),
    ...nodesOf(checker, form).flatMap((node) => textFrom(checker, node).constraints),
  ];
  return [...new Map(all.map((constraint) => [constraint.node, constraint])).values()];
});

export function leadsToConstraints(checker: Checker, declaration: Node): boolean {
  if (constrains(checker, declaration)) return true;
  return declaration.type !== undefined && textFrom(checker, declaration.type).constraints.length > 0;
}

/** The form of a type that came from `origin` in some unknown way. */
export function lostFrom(checker: Checker, origin: Form): Form {
  const lost = constraintsIn(checker, origin);
  return lost.length === 0 ? UNKNOWN : { kind: "unknown", lost };
}

/** The form of a type that is not worked out, because that might never end. */
export function cutFrom(checker: Checker, origin: Form): Form {
  return { kind: "unknown", lost: constraintsIn(checker, origin), isCut: true };
}

/** Whether following a form could add anything to the checker's type: a tag, a name, an order or a `null`. */
export const decorates: (checker: Checker, form: Form) => boolean = memoIn((checker, form) => {
  const isBare =
    form.kind === "alias"
      ? !isStandard(checker, form.symbol) && !textFrom(checker, form.declaration).decorates
      : form.kind === "array" || form.kind === "keyword" || form.kind === "literal";
  if (!isBare || partsOfForm(checker, form).some((part) => decorates(checker, part))) return true;
  return constraintsIn(checker, form).length > 0;
});
