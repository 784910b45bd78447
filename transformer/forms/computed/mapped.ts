import {
  bind,
  formOf,
  keyBefore,
  lookUp,
  mappedSource,
  type FormChecker,
  type Found,
  type Key,
  type SyntaxForm,
} from "../index.js";

export function mappedMember(checker: FormChecker, form: SyntaxForm, key: Key): Found {
  const { node, scope } = form;
  const parameter = node.typeParameter!;
  const value = formOf(
    checker,
    node.type,
    bind(scope, parameter.name!.text!, { kind: "key", key: keyBefore(form, key) }),
  );
  if (key.name !== undefined || node.nameType) return { value };
  const source = mappedSource(checker, form);
  return { value, key: source ? lookUp(checker, source, key)?.key : formOf(checker, parameter.constraint, scope) };
}
