import { memoIn } from "../../support/index.js";
import { declarationDoc } from "../comments/index.js";
import { textOf, type Node, type Symbol } from "../compiler/index.js";
import { findTag, type Tag } from "../model/index.js";
import { remembered } from "./budget.js";
import { typeDeclarations } from "./declarations.js";
import type { FormChecker } from "./form-checker.js";
import { formKey } from "./form-key.js";
import type { AliasForm, Form, ReferenceForm } from "./form.js";
import { formName } from "./names.js";
import { formOfSymbol } from "./of-node.js";
import { isPrivateUtility } from "./utilities.js";

// A type's name as ts-json-schema-generator writes it, so that a published schema can keep its names.

const MAX_LENGTH = 1000;

export const formSpelling: (checker: FormChecker, form: Form) => string = remembered((checker, form) =>
  spell(checker, form).slice(0, MAX_LENGTH),
);

function spell(checker: FormChecker, form: Form): string {
  const all = (forms: readonly Form[]): string[] => forms.map((inner) => formSpelling(checker, inner));
  const joined = (parts: string[], sign: string): string =>
    parts.length < 2 ? (parts[0] ?? "never") : `(${parts.join(sign)})`;
  switch (form.kind) {
    case "keyword":
      return form.closed && textOf(form.closed) === "unknown" ? "unknown" : formName(checker, form);
    case "literal":
      return typeof form.value === "string" ? JSON.stringify(form.value) : String(form.value);
    case "key":
      return JSON.stringify(form.key.name ?? "key");
    case "alias":
    case "reference": {
      if (form.kind === "alias" && isPrivateUtility(checker, form.declaration))
        return formSpelling(checker, form.args[0]!);
      const args = all(statedArguments(checker, form));
      return qualifiedName(checker, form) + (args.length > 0 ? `<${args}>` : "");
    }
    case "array":
      return `${formSpelling(checker, form.element)}[]`;
    case "tuple":
      return `[${all(form.elements.map((element) => element.form))}]`;
    case "union":
    case "choice":
      return joined([...new Set(all(flatParts(form).filter((part) => !isHidden(checker, part))))], "|");
    case "intersection":
      return joined(all(form.parts), "&");
    case "documented":
      return formSpelling(checker, form.inner);
    default:
      return formName(checker, form);
  }
}

function flatParts(form: Form): Form[] {
  if (form.kind === "documented") return flatParts(form.inner);
  return form.kind === "union" || form.kind === "choice" ? form.parts.flatMap(flatParts) : [form];
}

function isHidden(checker: FormChecker, form: Form): boolean {
  return (form.kind === "alias" || form.kind === "reference") && tagOf(checker, form, "ignore") !== undefined;
}

function tagOf(checker: FormChecker, form: AliasForm | ReferenceForm, name: string): Tag | undefined {
  return findTag(
    declarationsOf(checker, form).flatMap((node) => declarationDoc(checker, node).tags),
    name,
  );
}

/** Those that were written; or, if that is not known, all but those at the end that the defaults give. */
function statedArguments(checker: FormChecker, form: AliasForm | ReferenceForm): readonly Form[] {
  if (form.stated !== undefined) return form.args.slice(0, form.stated);
  const parameters = declarationsOf(checker, form).find((node) => node.typeParameters?.length)?.typeParameters ?? [];
  const hasDefault = (i: number): boolean => Boolean(parameters[i]?.default ?? parameters[i]?.defaultType);
  const key = formKey(checker, form);
  let count = form.args.length;
  while (
    hasDefault(count - 1) &&
    formKey(checker, formOfSymbol(checker, form.symbol, form.args.slice(0, count - 1))) === key
  )
    count--;
  return form.args.slice(0, count);
}

function declarationsOf(checker: FormChecker, form: AliasForm | ReferenceForm): readonly Node[] {
  return form.kind === "alias"
    ? [form.declaration]
    : [...typeDeclarations(checker, form.symbol), ...checker.declarations(form.symbol)];
}

function qualifiedName(checker: FormChecker, form: AliasForm | ReferenceForm): string {
  const declarations = declarationsOf(checker, form);
  const renamed = tagOf(checker, form, "rename");
  if (renamed) return renamed.value as string;
  const names = [declarations[0]?.name?.text ?? form.symbol.name];
  for (let outer = declarations[0]?.parent; outer; outer = outer.parent) {
    const isNamespace =
      /^(?:Module|Enum)Declaration$/.test(checker.kindName(outer.kind)) &&
      checker.kindName(outer.name!.kind) === "Identifier";
    if (isNamespace && outer.name!.text !== "global") names.unshift(outer.name!.text!);
  }
  return names.join(".");
}

/** From its module or its namespace, where it is declared or by a list. */
export function isExported(checker: FormChecker, form: Form): boolean {
  if (form.kind !== "alias" && form.kind !== "reference") return false;
  const [declaration] = declarationsOf(checker, form);
  if (!declaration || checker.isLibraryFile(declaration.getSourceFile().fileName)) return false;
  const module = checker.moduleSymbol(declaration.getSourceFile());
  return (
    checker.parentOf(form.symbol) !== undefined ||
    (module !== undefined && exportedBy(checker, module).has(form.symbol))
  );
}

const exportedBy = memoIn((checker: FormChecker, module: Symbol) => new Set(checker.exportsOf(module).values()));
