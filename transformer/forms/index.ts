// Takes a type node, and gives its form: how the type was written, with the aliases, tags and order that the checker
// erases. A form only decorates the checker's type, so one that cannot be followed costs a warning, never the schema.

export { basesOf } from "./bases.js";
export { deeper, isBudgetStrained, NEW_FORM, remembered, renewBudget, spend } from "./budget.js";
export { baseNodes, declarationsOfProperty, ownerOf, ownMembers, typeDeclarations } from "./declarations.js";
export { coveredPart, coverFilter, fits, fittingMembers, isNeutral } from "./fits.js";
export type { ComputedForms, FormChecker } from "./form-checker.js";
export { formKey } from "./form-key.js";
export {
  bind,
  GUESSED,
  oneOrMany,
  UNKNOWN,
  type AliasForm,
  type Constraint,
  type Form,
  type Found,
  type Key,
  type Nullish,
  type ReferenceForm,
  type Rename,
  type Scope,
  type SyntaxForm,
  type TupleForm,
} from "./form.js";
export { heldBy } from "./held.js";
export { isReadAlike, numberOf, withoutRepeats } from "./identity.js";
export { fullDoc, overridden } from "./inherited-docs.js";
export { lookAhead, lookAtSiblings } from "./look-ahead.js";
export { declaredForm, ELEMENT, formAt, lookUp, splicedElements, withConstraints } from "./lookup.js";
export { copiedFrom, keyBefore, mappedSource } from "./mapped-source.js";
export { mergedForm } from "./merge.js";
export { formName } from "./names.js";
export { keeping, keptIn, membersAsWritten, narrowedTo } from "./narrow.js";
export {
  documented,
  elementDoc,
  firstUnresolved,
  formOf,
  formOfSymbol,
  literalOfNode,
  scopeOf,
  typeOfForm,
} from "./of-node.js";
export { formOfType, structureOfType } from "./of-type.js";
export { keysOf, literalsOf, sortProperties, STRING_MAPPINGS } from "./order.js";
export { constrains, constraintsIn, cutFrom, decorates, isKeyOf, leadsToConstraints, lostFrom } from "./reach.js";
export { closedTypeOf, freeParameters, hasClassModifier, inferredParameters, parametersAt } from "./scope.js";
export { sortMembers } from "./sort.js";
export { erasedIn, isTagged, taggedIn, tagsAtStake, takenFrom } from "./tagged.js";
export { alternatives, isGuessed, isPromise, isWritten, unwrap } from "./unfold.js";
export { addsProperties, computes, isPrivateUtility, isUtility } from "./utilities.js";
export { formSpelling, isExported } from "./spelling.js";
