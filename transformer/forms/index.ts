// Takes a type node, and gives its form: how the type was written, with the aliases, tags and order that the checker
// erases. A form only decorates the checker's type, so one that cannot be followed costs a warning, never the schema.

export { basesOf } from "./bases.js";
export { deeper, isBudgetStrained, renewBudget } from "./budget.js";
export { declarationsOfProperty, ownerOf, ownMembers, typeDeclarations } from "./declarations.js";
export { coveredPart, coverFilter, fits, fittingMembers } from "./fits.js";
export { formKey } from "./form-key.js";
export {
  bind,
  UNKNOWN,
  type AliasForm,
  type Constraint,
  type Form,
  type Found,
  type Key,
  type Scope,
  type SyntaxForm,
} from "./form.js";
export { isReadAlike, numberOf, withoutRepeats } from "./identity.js";
export { fullDoc } from "./inherited-docs.js";
export { lookAhead } from "./look-ahead.js";
export { declaredForm, ELEMENT, formAt, lookUp, splicedElements } from "./lookup.js";
export { copiedFrom, mappedSource } from "./mapped-source.js";
export { mergedForm } from "./merge.js";
export { formName } from "./names.js";
export { firstUnresolved, formOf, formOfSymbol, literalOfNode, scopeOf, typeOfForm } from "./of-node.js";
export { formOfType, structureOfType } from "./of-type.js";
export { literalsOf, sortProperties } from "./order.js";
export { constraintsIn, cutFrom, decorates, leadsToConstraints, lostFrom, taggedIn } from "./reach.js";
export { freeParameters, hasClassModifier } from "./scope.js";
export { sortMembers } from "./sort.js";
export { taggedWithin, traceProperty } from "./sources.js";
export type { Trace } from "./trace.js";
export { alternatives, isWritten, unwrap } from "./unfold.js";
export { addsProperties, computes, isPrivateUtility, isUtility } from "./utilities.js";
export { withComputed } from "./with-computed.js";
export type { FormChecker } from "./form-checker.js";
