import type { Checker } from "../checker/checker.js";
import { cached, memoIn, perContext } from "../memo.js";
import { findTag } from "../model/model.js";
import { declarationDoc } from "./annotate.js";
import { typeDeclarations } from "./declarations.js";
import { typeOfForm } from "./form-of-node.js";
import type { AliasForm, Form, ReferenceForm } from "./form.js";
import { literalsOf } from "./order.js";
import { freeParameters } from "./scope.js";
import { membersOf, shapeOf } from "./shapes.js";

const numbering = perContext(() => new Map<unknown, number>());

/** A small number that stands for an object or a string. */
export function numberOf(checker: Checker, thing: unknown): number {
  const numbers = numbering(checker);
  return cached(numbers, thing, () => numbers.size);
}

/** Equal for forms that add the same to a type. `Page<Percent>` and `Page<number>` are one type in two forms. */
export const formKey: (checker: Checker, form: Form) => number = memoIn((checker, form) => {
  const keys = (forms: readonly Form[]): number[] => forms.map((inner) => formKey(checker, inner));
  const key = (detail: unknown): number => numberOf(checker, `${form.kind} ${detail}`);
  switch (form.kind) {
    case "keyword":
      return key(form.shape);
    case "literal":
      return key(`${typeof form.value} ${form.value}`);
    case "alias":
    case "reference":
      return form.args.length === 0
        ? numberOf(checker, form.symbol)
        : key([numberOf(checker, form.symbol), keys(form.args)]);
    case "array":
      return key(formKey(checker, form.element));
    case "tuple":
      return key(form.elements.map(({ form: element, spread }) => `${formKey(checker, element)}${spread ? "…" : ""}`));
    case "union":
    case "choice":
    case "intersection": {
      const flattened = form.parts.flatMap((part) => (part.kind === form.kind ? part.parts : [part]));
      const distinct = [...new Set(keys(flattened))];
      return distinct.length === 1 ? distinct[0]! : key(distinct);
    }
    case "documented":
      return key([numberOf(checker, form.node), formKey(checker, form.inner)]);
    case "members":
    case "mapped":
    case "conditional":
    case "function":
    case "other": {
      const free = freeParameters(checker, form.node).flatMap((name) => form.scope.get(name) ?? []);
      return free.length === 0 ? numberOf(checker, form.node) : key([numberOf(checker, form.node), keys(free)]);
    }
    case "key":
      return key(form.key.name);
    case "unresolved":
      return key(numberOf(checker, form.node));
    case "unknown":
      return key(form.type?.id);
  }
});

const MAX_NAME_LENGTH = 64;

/** A name that needs no escaping in a JSON pointer, a URI or an OpenAPI component key, such as `Page_User`. */
export const formName: (checker: Checker, form: Form) => string = memoIn((checker, form) =>
  spell(checker, form).slice(0, MAX_NAME_LENGTH),
);

function spell(checker: Checker, form: Form): string {
  const names = (forms: readonly Form[]): string[] => forms.map((inner) => formName(checker, inner));
  switch (form.kind) {
    case "keyword":
      return form.shape === "nonPrimitive" ? "object" : form.shape;
    case "literal":
      return safeName(String(form.value).replace(/^-(?=\d)/, "minus"), "literal");
    case "alias":
    case "reference":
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

function declaredName(checker: Checker, form: AliasForm | ReferenceForm): string {
  const declarations = form.kind === "alias" ? [form.declaration] : typeDeclarations(checker, form.symbol);
  const renamed = findTag(
    declarations.flatMap((node) => declarationDoc(checker, node).tags),
    "rename",
  )?.value as string | undefined;
  // A default export's symbol is called `default`, and an unnamed class's has an internal name.
  const written = declarations.length === 0 ? form.symbol.name : (declarations[0]!.name?.text ?? "Anonymous");
  return safeName(renamed ?? written, "Type");
}

export function safeName(text: string, fallback: string): string {
  if (/^[A-Za-z]\w*$/.test(text)) return text;
  const ascii = text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("ß", "ss");
  const name = ascii.replace(/[^\w.-]+/g, "_");
  // Ajv and other validators skip a definition called `__proto__`.
  return /[A-Za-z\d]/.test(name) && name !== "__proto__" ? name : fallback;
}
