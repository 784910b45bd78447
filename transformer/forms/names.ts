import { declarationDoc } from "../comments/index.js";
import { membersOf, shapeOf } from "../compiler/index.js";
import { findTag, safeName } from "../model/index.js";
import { remembered } from "./budget.js";
import { typeDeclarations } from "./declarations.js";
import type { FormChecker } from "./form-checker.js";
import type { AliasForm, Form, ReferenceForm } from "./form.js";
import { typeOfForm } from "./of-node.js";
import { literalsOf } from "./order.js";
import { isPrivateUtility } from "./utilities.js";

const MAX_NAME_LENGTH = 64;

/** A name that needs no escaping in a JSON pointer, a URI or an OpenAPI component key, such as `Page_User`. */
export const formName: (checker: FormChecker, form: Form) => string = remembered((checker, form) =>
  spell(checker, form).slice(0, MAX_NAME_LENGTH),
);

function spell(checker: FormChecker, form: Form): string {
  const names = (forms: readonly Form[]): string[] => forms.map((inner) => formName(checker, inner));
  switch (form.kind) {
    case "keyword":
      return form.shape === "nonPrimitive" ? "object" : form.shape;
    case "literal":
      return safeName(String(form.value).replace(/^-(?=\d)/, "minus"), "literal");
    case "alias":
    case "reference":
      if (form.kind === "alias" && isPrivateUtility(checker, form.declaration)) return formName(checker, form.args[0]!);
      return [declaredName(checker, form), ...names(form.args)].join("_");
    case "array":
      return `Array_${formName(checker, form.element)}`;
    case "tuple":
      return ["Tuple", ...names(form.elements.map((element) => element.form))].join("_");
    case "union":
    case "choice":
      return [...new Set(names(form.parts))].join("_or_");
    case "intersection":
      return [...new Set(names(form.parts))].join("_and_");
    case "documented":
      return formName(checker, form.inner);
    case "key":
      return safeName(form.key.name ?? "", "key");
    case "members":
    case "mapped":
      return "Object";
    default: {
      const type = typeOfForm(checker, form);
      const shapes = new Set(type ? membersOf(checker, type).map((member) => shapeOf(checker, member)) : []);
      if (shapes.size !== 1 || !shapes.has("literal")) return shapes.has("object") ? "Object" : "Type";
      const literals = literalsOf(checker, form)!.join("_or_");
      return literals === "false_or_true" ? "boolean" : safeName(literals, "literal");
    }
  }
}

function declaredName(checker: FormChecker, form: AliasForm | ReferenceForm): string {
  const declarations = form.kind === "alias" ? [form.declaration] : typeDeclarations(checker, form.symbol);
  const renamed = findTag(
    declarations.flatMap((node) => declarationDoc(checker, node).tags),
    "rename",
  )?.value as string | undefined;
  // A default export's symbol is called `default`, and an unnamed class's has an internal name.
  const written = declarations.length === 0 ? form.symbol.name : (declarations[0]!.name?.text ?? "Anonymous");
  return safeName(renamed ?? written, "Type");
}
