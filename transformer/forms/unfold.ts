import { isStandard } from "../compiler/index.js";
import { deeper, remembered, spend } from "./budget.js";
import type { FormChecker } from "./form-checker.js";
import { UNKNOWN, type Form, type Nullish } from "./form.js";
import { distinctForms } from "./identity.js";
import { aliasBody } from "./of-node.js";
import { cutFrom } from "./reach.js";
import { isUtility } from "./utilities.js";

/** One step towards a form's structure, past aliases, comments and conditions; `undefined` once it is reached. */
export function unwrap(checker: FormChecker, form: Form): Form | undefined {
  if (form.kind === "documented") return form.inner;
  if (form.kind === "conditional")
    return spend(checker) ? checker.computed.branchesOf(checker, form) : cutFrom(checker, form);
  if (form.kind !== "alias") return undefined;
  if (form.symbol.name === "Awaited" && isStandard(checker, form.symbol)) return awaited(checker, form.args[0]!);
  return !isUtility(checker, form.declaration) || spend(checker) ? aliasBody(checker, form) : cutFrom(checker, form);
}

/** The structures that a form may have, in source order. */
export function alternatives(checker: FormChecker, form: Form): readonly Form[] {
  switch (form.kind) {
    case "documented":
    case "conditional":
    case "alias":
    case "union":
    case "choice":
      return unfolded(checker, form);
    default:
      return form.kind === "keyword" && form.shape === "never" ? [] : [form];
  }
}

const unfolded = remembered((checker: FormChecker, form: Form): readonly Form[] => {
  const found = deeper(checker, () => {
    if (form.kind !== "union" && form.kind !== "choice") return alternatives(checker, unwrap(checker, form)!);
    const all = form.parts.flatMap((part) => alternatives(checker, part));
    const without: readonly string[] = (form.kind === "choice" && form.without) || [];
    return distinctForms(checker, all).filter((one) => one.kind !== "keyword" || !without.includes(one.shape));
  });
  return found ?? [cutFrom(checker, form)];
});

/** Whether a form's alternatives are not all real, because a condition on the way to them could not be decided. */
export const isGuessed: (checker: FormChecker, form: Form) => boolean = remembered((checker, form) => {
  if (form.kind === "choice" && form.parts.length > 1) return true;
  const parts = form.kind === "union" || form.kind === "choice" ? form.parts : [unwrap(checker, form) ?? []].flat();
  return deeper(checker, () => parts.some((part) => isGuessed(checker, part))) ?? true;
});

export function isPromise(checker: FormChecker, form: Form): form is Form & { kind: "reference" } {
  return form.kind === "reference" && /^Promise(?:Like)?$/.test(form.symbol.name) && isStandard(checker, form.symbol);
}

function awaited(checker: FormChecker, form: Form): Form {
  const promises = alternatives(checker, form).filter((part) => isPromise(checker, part));
  return { kind: "choice", parts: [form, ...promises.map((promise) => promise.args[0] ?? UNKNOWN)] };
}

/** Without `strictNullChecks` the checker forgets a written `| null` or `| undefined`. */
export function isWritten(checker: FormChecker, form: Form, nullish: Nullish): boolean {
  const admits = (part: Form): boolean =>
    isWritten(checker, part, nullish) || (part.kind === "keyword" && part.shape === "any");
  return alternatives(checker, form).some((one) =>
    one.kind === "intersection"
      ? deeper(checker, () => one.parts.every(admits) && one.parts.some((part) => isWritten(checker, part, nullish)))
      : one.kind === "keyword" && one.shape === nullish,
  );
}
