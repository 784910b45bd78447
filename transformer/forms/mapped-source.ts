import { memoIn } from "../../support/index.js";
import type { Node } from "../compiler/index.js";
import type { FormChecker } from "./form-checker.js";
import type { Form, Key, SyntaxForm } from "./form.js";
import { formOf } from "./of-node.js";

/** The `T` of a mapped type over `keyof T`. */
export function mappedSource(checker: FormChecker, { node, scope }: SyntaxForm): Form | undefined {
  const constraint = node.typeParameter!.constraint!;
  const isKeyOf = checker.kindName(constraint.kind) === "TypeOperator";
  return isKeyOf ? formOf(checker, constraint.type, scope) : undefined;
}

/** The same, or else the `T` of a `T[K]` among its values. */
export function copiedFrom(checker: FormChecker, form: SyntaxForm): Form | undefined {
  const source = indexedByKey(checker, form.node);
  return mappedSource(checker, form) ?? (source && formOf(checker, source, form.scope));
}

const indexedByKey = memoIn((checker: FormChecker, { type, typeParameter }: Node): Node | undefined => {
  const isByKey = checker.kindName(type?.kind) === "IndexedAccessType" && type!.indexType!.typeName?.text;
  return isByKey === typeParameter!.name!.text ? type!.objectType : undefined;
});

/** The key that an `as` clause was given. Where the trace does not tell, the declaration is the best guess. */
export function keyBefore({ node }: SyntaxForm, key: Key): Key {
  if (!node.nameType || key.name === undefined) return key;
  const rename = key.renames?.find((one) => one.node === node && one.to === key.name);
  return { ...key, name: rename?.from ?? key.declarations[0]?.name?.text ?? key.name };
}
