import { membersOf, shapeOf, siteOf, type Checker, type Node, type Type } from "../compiler/index.js";
import {
  alternatives,
  constraintsIn,
  declarationsOfProperty,
  freeParameters,
  fullDoc,
  isWritten,
  unwrap,
  type Constraint,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import { isBinding, problemModel, tagLabel, warning, type Model } from "../model/index.js";
import { isBuiltin } from "./builtins.js";
import { listed, warnOfUntracedTags } from "./lost-tags.js";

/**
 * `members` were read without the help of `form`. If that leads to a constraint which may have been theirs, the schema
 * may be too wide, and the user must hear of it.
 */
export function warnOfLostConstraints(checker: FormChecker, inner: Model, form: Form, members: readonly Type[]): Model {
  if (form.kind === "unknown" && !form.lost?.length) return inner;
  const parts = filledIn(checker, members);
  const model = warnOfUntracedTags(checker, inner, form, parts);
  const erased = new Set(parts.filter((type) => /^(?:string|number|array|tuple)$/.test(shapeOf(checker, type))));
  // A condition's branches have read their key, so they do not lead to the properties beside it.
  const read = form.kind === "conditional" ? unwrap(checker, form)! : form;
  const mayBeTheirs = ({ node, written }: Constraint): boolean => {
    if (isNull(checker, node)) return parts.length > members.length || mayBeNull(checker, read);
    return !written || membersOf(checker, checker.typeOfTypeNode(written)).some((member) => erased.has(member));
  };
  const lost = erased.size > 0 ? constraintsIn(checker, read).filter(mayBeTheirs) : [];
  // Each compiler has an order of its own for computed keys.
  const nodes = lost.map(({ node }) => node).sort((a, b) => a.pos - b.pos);
  const [first] = nodes;
  if (!first) return model;
  const tagged = nodes.filter((node) => !isNull(checker, node));
  const labels = new Set(tagged.flatMap((node) => fullDoc(checker, [node]).tags.filter(isBinding).map(tagLabel)));
  const names = listed([...new Set(tagged.map(({ name }) => name?.text ?? "a member"))]);
  const message = isNull(checker, first)
    ? "This null cannot be followed through a computed type, and may be missing. Write the type out, or turn strictNullChecks on."
    : `The tags of ${names} cannot be followed through this computed type, so ${[...labels].join(" and ")} may not apply. Write the type out, or use With<…>, which the compiler carries along.`;
  return problemModel(warning("widened", message, siteOf(first.name ?? first)), model);
}

function isNull(checker: Checker, node: Node): boolean {
  return /^(?:NullKeyword|LiteralType)$/.test(checker.kindName(node.kind));
}

/** If not, a `null` that the form leads to belongs to a property of one of its members. */
function mayBeNull(checker: FormChecker, form: Form): boolean {
  return (
    isWritten(checker, form, "null") ||
    alternatives(checker, form).some(({ kind }) => kind === "unknown" || kind === "other")
  );
}

/** Generic types may have no end. */
const MAX_DEPTH = 6;

/** Some types, and the parts of them whose alias neither the checker nor a declaration remembers. */
function filledIn(checker: Checker, members: readonly Type[]): Type[] {
  const depths = new Map(members.map((member) => [member, 0]));
  for (const [type, depth] of depths) {
    const inner = depth < MAX_DEPTH ? filledInTypes(checker, type) : [];
    for (const member of inner.flatMap((one) => membersOf(checker, one)))
      if (!depths.has(member)) depths.set(member, depth + 1);
  }
  return [...depths.keys()];
}

/** The types in a type that came from its arguments. */
function filledInTypes(checker: Checker, type: Type): readonly Type[] {
  const shape = shapeOf(checker, type);
  if (shape === "intersection" || shape === "template") return checker.constituents(type);
  if (shape !== "object" && shape !== "array" && shape !== "tuple") return [];
  if ((type.objectFlags ?? 0) & checker.flags.object.Reference) return checker.typeArguments(type);
  if (checker.symbolOf(type)?.name !== "__type") return [];
  const source = isBuiltin(checker, type) && checker.mappedSource(type);
  if (source) return [source];
  const isOpen = ({ type: written }: Node): boolean =>
    written !== undefined && freeParameters(checker, written).length > 0;
  const properties = checker.properties(type).filter((property) => {
    const declarations = declarationsOfProperty(checker, property);
    return declarations.length === 0 || declarations.some(isOpen);
  });
  return [...properties.map(checker.typeOfSymbol), ...checker.indexes(type).map(({ valueType }) => valueType)];
}
