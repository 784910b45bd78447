import { cached, memoIn, perContext } from "../../support/index.js";
import type { Checker, Node } from "../compiler/index.js";
import type { FormChecker } from "./form-checker.js";
import type { Form, Nullish } from "./form.js";
import { givenForms } from "./scope.js";

const numbering = perContext(() => new Map<unknown, number>());

/** A small number that stands for an object or a string. */
export function numberOf(checker: Checker, thing: unknown): number {
  const numbers = numbering(checker);
  return cached(numbers, thing, () => numbers.size);
}

/** Unlike `formKey`, it tells apart forms that differ only in how much is known of them, and so may be read differently. */
export const exactKey = keyMaker(true, () => true);

/** For two forms with one key. A generic is read by its arguments, so whether its own type is known does not matter. */
export function isReadAlike(checker: FormChecker, a: Form, b: Form): boolean {
  const isSame = (one: Form, other: Form): boolean =>
    one === other || exactKey(checker, one) === exactKey(checker, other);
  if (a.kind === "array" && b.kind === "array") return isSame(a.element, b.element);
  const partKeys = (form: Form): string => `${withoutRepeats(checker, form).map((part) => exactKey(checker, part))}`;
  if (a.kind === "intersection" && b.kind === "intersection") return partKeys(a) === partKeys(b);
  return "args" in a && "args" in b ? a.args.every((one, i) => isSame(one, b.args[i]!)) : isSame(a, b);
}

/** The parts of an intersection, each once. A property that many bases declare alike is `T & T`, nested in any way. */
export function withoutRepeats(checker: FormChecker, form: Form): readonly Form[] {
  if (form.closed || !("parts" in form) || (form.kind === "choice" && form.without)) return [form];
  const distinct = distinctForms(checker, form.parts);
  if (form.kind !== "intersection" && distinct.length > 1) return [form];
  const parts = distinct.flatMap((part) => withoutRepeats(checker, part));
  return distinctForms(checker, parts);
}

export function distinctForms(checker: FormChecker, forms: readonly Form[]): readonly Form[] {
  const seen = new Set<number>();
  return forms.filter((form) => !seen.has(exactKey(checker, form)) && seen.add(exactKey(checker, form)));
}

/** A union or intersection has the key of its distinct parts, in any nesting, unless it `staysAsWritten`. */
export function keyMaker(
  isExact: boolean,
  staysAsWritten: (checker: FormChecker, parts: readonly Form[], without: readonly Nullish[]) => boolean,
): (checker: FormChecker, form: Form) => number {
  const keyOf: (checker: FormChecker, form: Form) => number = memoIn((checker, form) => {
    const keys = (forms: readonly Form[]): number[] => forms.map((inner) => keyOf(checker, inner));
    const isTyped = isExact && (form.closed ?? form.type) !== undefined;
    const key = (detail: unknown): number => numberOf(checker, `${form.kind}${isTyped ? "!" : ""} ${detail}`);
    const numbers = (nodes: readonly Node[]): number[] => nodes.map((node) => numberOf(checker, node));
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
        return key(keyOf(checker, form.element));
      case "tuple":
        return key(form.elements.map(({ form: element, spread }) => `${keyOf(checker, element)}${spread ? "…" : ""}`));
      case "union":
      case "choice":
      case "intersection": {
        const without = form.kind === "choice" && !checker.strictNullChecks ? (form.without ?? []) : [];
        if (staysAsWritten(checker, form.parts, without)) return key([without, keys(form.parts)]);
        const flattened = form.parts.flatMap((part) => (part.kind === form.kind ? part.parts : [part]));
        const distinct = [...new Set(keys(flattened))];
        return distinct.length === 1 ? distinct[0]! : key(distinct);
      }
      case "documented":
        return key([numberOf(checker, form.node), keyOf(checker, form.inner)]);
      case "members":
      case "mapped":
      case "conditional":
      case "function":
      case "other": {
        const free = givenForms(checker, form);
        return free.length === 0 ? numberOf(checker, form.node) : key([numberOf(checker, form.node), keys(free)]);
      }
      case "key": {
        const { declarations, isOneOfMany, carriesTags, name } = form.key;
        return key([isExact && [numbers(declarations), isOneOfMany], carriesTags, name]);
      }
      case "unresolved":
        return key(numberOf(checker, form.node));
      case "unknown":
        return key([form.type?.id, isExact && form.isCut, numbers((form.lost ?? []).map(({ node }) => node))]);
    }
  });
  return keyOf;
}
