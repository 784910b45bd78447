import { membersOf, shapeOf } from "../../compiler/index.js";
import {
  constrains,
  constraintsIn,
  cutFrom,
  declaredForm,
  formOfType,
  isGuessed,
  literalsOf,
  lookUp,
  lostFrom,
  NEW_FORM,
  oneOrMany,
  spend,
  typeOfForm,
  UNKNOWN,
  withConstraints,
  type Form,
  type FormChecker,
  type Key,
} from "../index.js";
import { enumMembersOf } from "./const-objects.js";
import { propertiesByName } from "./deferred.js";
import { withoutConflicts } from "./discriminants.js";
import { traceName } from "./sources.js";
import { NO_TRACE, type Trace } from "./trace.js";

/** The form of `object[index]`. */
export function indexedAccess(checker: FormChecker, written: Form, index: Form): Form {
  const object = withoutConflicts(checker, written);
  if (index.kind === "key") {
    const { key } = index;
    const found = lookUp(checker, object, key);
    // No property will stand for an index signature, so its constraints go with the value.
    if (checker.kindName(found?.member?.kind) === "IndexSignature")
      return withConstraints(checker, found!.value, found!.member!, true);
    const value = found?.value ?? declaredForm(checker, key, object);
    if (!key.carriesTags || found?.member) return value;
    return (
      withTraced(checker, object, key, value) ?? (key.isOneOfMany ? withCarried(checker, object, key, value) : value)
    );
  }
  if (object.closed === undefined && !spend(checker, NEW_FORM)) return cutFrom(checker, object);
  const indexType = index.kind === "literal" ? undefined : typeOfForm(checker, index);
  const broad = indexType && membersOf(checker, indexType).filter((member) => shapeOf(checker, member) !== "literal");
  const names = literalsOf(checker, index) ?? [];
  // With no constraints to confuse, members are not told apart, and stored schemas keep their bytes.
  const isOneOfMany = (names.length > 1 && constraintsIn(checker, object).length > 0) || undefined;
  const keys: Key[] = [
    ...names.map((name) => ({ name, declarations: [], isOneOfMany })),
    ...(broad ?? []).map((member) => ({ index: member, declarations: [] })),
  ];
  const constants = enumMembersOf(checker, object);
  const parts = keys.map((key) => {
    if (constants?.has(key.name!)) return constants.get(key.name!)!;
    const found = lookUp(checker, object, key);
    if (found?.member) return withConstraints(checker, found.value, found.member);
    const value = found?.value ?? lostFrom(checker, object);
    return withTraced(checker, object, key, value) ?? withCarried(checker, object, key, value);
  });
  if (parts.every(({ kind }) => kind === "unknown")) return UNKNOWN;
  // A condition that could not be decided names more keys than were read.
  return oneOrMany(isOneOfMany && isGuessed(checker, index) ? "choice" : "union", parts);
}

function traceOf(checker: FormChecker, object: Form, { name }: Key): Trace {
  const type = name === undefined ? undefined : typeOfForm(checker, object);
  return type ? traceName(checker, type, name!) : NO_TRACE;
}

/** The value of a computed property with that property's constraints, if those are plainly its own. */
function withTraced(checker: FormChecker, object: Form, key: Key, value: Form): Form | undefined {
  const { sources, doubts, isOwn, isHeld, isMixed } = traceOf(checker, object, key);
  if (!isOwn || isHeld || isMixed || doubts.length > 0) return undefined;
  if (!sources.some((node) => constrains(checker, node))) return value;
  // The checker's type serves, unless the form has tags of aliases to add.
  const property = propertiesByName(checker, typeOfForm(checker, object)!).get(key.name!);
  const isWritten = constraintsIn(checker, value).some(({ node }) => !sources.includes(node));
  const inner = property && !isWritten ? formOfType(checker, checker.typeOfSymbol(property)) : value;
  return sources.reduce((form, node) => withConstraints(checker, form, node, true), inner);
}

/** The value of any other, with the constraints that can be carried to their places, and a note of the rest. */
function withCarried(checker: FormChecker, object: Form, key: Key, found: Form): Form {
  const isAtStake = constraintsIn(checker, object).length > 0;
  const value = (isAtStake && lookUp(checker, object, { ...key, carriesTags: true })?.value) || found;
  const reached = constraintsIn(checker, value).map(({ node }) => node);
  const { sources, doubts } = traceOf(checker, object, key);
  const lost = [...sources, ...doubts].filter((node) => constrains(checker, node) && !reached.includes(node));
  if (lost.length === 0) return value;
  return { kind: "union", parts: [value, { kind: "unknown", lost: lost.map((node) => ({ node })) }] };
}
