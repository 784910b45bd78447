import type { Checker, Type } from "../checker/checker.js";
import { walk, type Node } from "../checker/nodes.js";
import { problemModel, type Model } from "../model/model.js";
import { warning } from "../model/problem.js";
import { isBinding } from "../model/tags.js";
import { aliasDoc } from "./annotate.js";
import { aliasBody, formOf } from "./form-of-node.js";
import type { AliasForm, Form } from "./form.js";
import { siteOf } from "./scope.js";
import { membersOf, partsOf, shapeOf } from "./shapes.js";

const MAX_FORMS = 500;

/**
 * `members` were read without the help of `form`. If that mentions a constrained alias which they may have come
 * from, the schema may be too wide, and the user must hear of it.
 */
export function warnOfLostConstraints(checker: Checker, model: Model, form: Form, members: readonly Type[]): Model {
  const erased = members.flatMap((member) => erasable(checker, member, 2));
  const alias = erased.length > 0 ? constrainedAlias(checker, form, new Set(erased)) : undefined;
  if (!alias) return model;
  const message = `The tags of ${alias.symbol.name} cannot be followed through this computed type, and do not apply. Write the type out, or use With<…>, which the compiler carries along.`;
  return problemModel(warning("widened", message, siteOf(alias.declaration.name!)), model);
}

/** The parts of a type whose alias the checker does not remember. */
function erasable(checker: Checker, type: Type, depth: number): Type[] {
  const inside = (types: readonly Type[]): Type[] =>
    depth === 0 ? [] : types.flatMap((t) => membersOf(checker, t)).flatMap((t) => erasable(checker, t, depth - 1));
  return partsOf(checker, type).flatMap((part) => {
    const shape = shapeOf(checker, part);
    if (shape === "string" || shape === "number") return [part];
    if (shape === "template") return inside(checker.constituents(part));
    return shape === "array" || shape === "tuple" ? [part, ...inside(checker.typeArguments(part))] : [];
  });
}

function constrainedAlias(checker: Checker, root: Form, erased: ReadonlySet<Type>): AliasForm | undefined {
  const forms = new Set([root]);
  const addNamesIn = (node: Node, scope: ReadonlyMap<string, Form>): void =>
    walk(node, (inner) => {
      if (checker.kindName(inner.kind) === "TypeReference") forms.add(formOf(checker, inner, scope));
    });
  for (const form of forms) {
    if (forms.size > MAX_FORMS) break;
    if (form.kind === "alias") {
      const isSource = (): boolean => membersOf(checker, checker.declaredType(form.symbol)).some((m) => erased.has(m));
      if (aliasDoc(checker, form).tags.some(isBinding) && isSource()) return form;
      forms.add(aliasBody(checker, form));
    }
    if (form.kind === "alias" || form.kind === "reference") for (const argument of form.args) forms.add(argument);
    else if (form.kind === "array") forms.add(form.element);
    else if (form.kind === "tuple") for (const element of form.elements) forms.add(element.form);
    else if (form.kind === "documented") forms.add(form.inner);
    else if ("parts" in form) for (const part of form.parts) forms.add(part);
    else if (form.kind === "conditional" || form.kind === "other") addNamesIn(form.node, form.scope);
  }
  return undefined;
}
