import type { Checker } from "../compiler/index.js";
import type { Form, Found, Key, SyntaxForm } from "./form.js";

/**
 * A checker that can also follow computed types; `withComputed` in `computed/` makes one. A form may hold a computed
 * type, and following that takes more forms, so the recursion goes through here.
 */
export interface FormChecker extends Checker {
  readonly computed: ComputedForms;
}

export interface ComputedForms {
  /** The branches that a conditional type may have taken. */
  branchesOf(checker: FormChecker, conditional: SyntaxForm): Form;
  /** The form of `object[index]`. */
  indexedAccess(checker: FormChecker, object: Form, index: Form): Form;
  /** How a mapped type's value is written at one key. */
  mappedMember(checker: FormChecker, mapped: SyntaxForm, key: Key): Found;
}
