import { shapeOf, type Type } from "../compiler/index.js";
import { fits } from "./fits.js";
import type { FormChecker } from "./form-checker.js";
import { UNKNOWN, type Form, type ReferenceForm } from "./form.js";
import { ELEMENT, formAt } from "./lookup.js";
import { alternatives } from "./unfold.js";

/**
 * Several branches may each have made one list or instance. In the form that this gives for it, only its elements or
 * arguments are in doubt, and the branches may well agree on those.
 */
export function mergedForm(checker: FormChecker, member: Type, branches: Form): Form | undefined {
  const options = alternatives(checker, branches).filter(
    (one) => one.kind !== "unknown" && one.kind !== "other" && fits(checker, member, one, 0),
  );
  const each = (part: (option: Form) => Form): Form => ({ kind: "choice", parts: options.map(part) });
  const [first] = options;
  if (!first) return undefined;
  const flags = shapeOf(checker, member) === "tuple" ? checker.tupleFlags(member)! : undefined;
  if (shapeOf(checker, member) === "array")
    return { kind: "array", element: each((one) => formAt(checker, one, ELEMENT)) };
  if (flags?.every((flag) => flag & (checker.flags.element.Required | checker.flags.element.Optional))) {
    const formOfElement = (i: number): Form => each((one) => formAt(checker, one, { name: `${i}`, declarations: [] }));
    return { kind: "tuple", elements: flags.map((_, i) => ({ form: formOfElement(i), spread: false })) };
  }
  if (first.kind !== "reference" || options.some(({ kind }) => kind !== "reference")) return undefined;
  return {
    kind: "reference",
    symbol: first.symbol,
    args: first.args.map((_, i) => each((one) => (one as ReferenceForm).args[i] ?? UNKNOWN)),
  };
}
