import { shapeOf, type Checker, type Node, type Symbol, type Type } from "../../compiler/index.js";
import { isTagged } from "../index.js";
import {
  allInputs,
  branchesAt,
  inferenceOf,
  inputsOf,
  isObject,
  isOpen,
  namesAt,
  propertiesByName,
  typeAt,
  type Binding,
} from "./deferred.js";
import { allTraces, anyTrace, NO_TRACE, type Trace } from "./trace.js";

// Finds each `X[K]` in a mapped type's value. The checker has filled in X, and put helpers' bodies in their place.

/** How a type stands in the value: as the value, inside a list or object, or as what the value is computed from. */
type Use = "whole" | "held" | "part";

/** What is known of the objects that a value reads. They may be mapped types too, with values of their own. */
export interface Tracer {
  traceName(checker: Checker, holder: Type, name: string): Trace;
  taggedAmong(checker: Checker, object: Type): readonly Node[];
}

interface Walk extends Binding {
  readonly tracer: Tracer;
  /** The aliases that have been entered, so that a recursive one is entered once. */
  readonly entered: readonly Symbol[];
  /** Inside another mapped type, whose properties are traced when they are read. */
  readonly isNested: boolean;
  readonly shared: { steps: number; readonly tested: Type[] };
}

const MAX_STEPS = 2000;

/** What a mapped type's value reads at one key. With `orTests`, one that reads nothing is known by what it tests. */
export function traceValue(tracer: Tracer, at: Binding, value: Type, orTests = false): Trace {
  const shared = { steps: MAX_STEPS, tested: [] as Type[] };
  const start: Walk = { ...at, tracer, entered: [], isNested: false, shared };
  const trace = reads(start, value, "whole");
  if (trace.sources.length > 0 || !orTests) return trace;
  const tested = shared.tested.splice(0).map((type) => reads(start, type, "part"));
  return allTraces([trace, { ...allTraces(tested), doubts: [], isBroken: false }]);
}

function reads(walk: Walk, type: Type, use: Use): Trace {
  const { checker } = walk;
  if (!isOpen(checker, type)) return NO_TRACE;
  if (walk.shared.steps-- < 0) return inDoubt(walk, type);
  if (type === walk.parameter) return NO_TRACE;
  if (type.flags & checker.flags.type.TypeParameter) return readsOfInferred(walk, type, use);
  const each = (types: readonly Type[], how: Use): Trace[] => types.map((one) => reads(walk, one, how));
  const shape = shapeOf(checker, type);
  if (shape === "union") return anyTrace(checker, each(checker.constituents(type), use));
  if (shape === "intersection") return allTraces(each(checker.constituents(type), use));

  const deferred = checker.deferred(type);
  if (deferred?.kind === "access") return readsOfAccess(walk, ...deferred.operands, use);
  if (deferred?.kind === "narrowed") return reads(walk, deferred.operands[0], use);
  if (deferred?.kind === "conditional" || checker.mappedKeys(type)) return readsOfComputed(walk, type, use);
  const isContainer = use !== "part" && isObject(checker, type);
  return allTraces(each(inputsOf(checker, type), isContainer ? "held" : "part"));
}

/** For a conditional or mapped type. It is entered only if its arguments leave something to find out. */
function readsOfComputed(outer: Walk, type: Type, use: Use): Trace {
  const { checker } = outer;
  const alias = checker.aliasOf(type);
  if (alias) {
    const args = checker.aliasArguments(type).filter((argument) => isOpen(checker, argument));
    const each = args.map((argument) => reads(outer, argument, "part"));
    const given = anyTrace(checker, each);
    const mayRead = each.some(({ sources }) => sources.length === 0);
    if (outer.entered.includes(alias)) return given.sources.length > 0 ? given : inDoubt(outer, type);
    if (!mayRead && !given.sources.some((node) => isTagged(checker, node))) return given;
  }
  const walk = alias ? { ...outer, entered: [...outer.entered, alias] } : outer;
  const mapping = checker.mapping(type);
  if (mapping) {
    const value = reads({ ...walk, isNested: true }, mapping.value, use === "part" ? use : "held");
    return allTraces([reads(walk, checker.mappedKeys(type)!, "part"), value]);
  }
  walk.shared.tested.push(...checker.deferred(type)!.operands);
  const inside = { ...walk, conditions: [...walk.conditions, type] };
  return anyTrace(
    checker,
    branchesAt(walk, type).map((branch) => reads(inside, branch, use)),
  );
}

/** What `infer` gives was read where the condition's subject was. */
function readsOfInferred(walk: Walk, inferred: Type, use: Use): Trace {
  const found = inferenceOf(walk, inferred);
  if (!found) return NO_TRACE;
  const outer = { ...walk, conditions: found.conditions };
  const trace = reads(outer, found.subject, found.isWhole ? use : "part");
  return trace.sources.length > 0 || found.isWhole ? trace : allTraces([trace, inDoubt(outer, found.subject)]);
}

function readsOfAccess(walk: Walk, object: Type, index: Type, use: Use): Trace {
  const { checker } = walk;
  // In `X[K]["id"]` and in `Types[X[K]]`, the value is made from `X[K]`.
  const ofIndex = reads(walk, index, "part");
  const ofObject = shapeOf(checker, object) === "object" ? NO_TRACE : reads(walk, object, "part");
  if (ofObject.sources.length > 0) return allTraces([ofObject, ofIndex]);

  const names = namesAt(walk, index);
  if (!names) {
    const unknown = ofIndex.sources.length > 0 ? NO_TRACE : inDoubt(walk, object);
    return allTraces([ofIndex, unknown, isOpen(checker, object) ? reads(walk, object, "part") : NO_TRACE]);
  }
  const known = isOpen(checker, object) && !isObject(checker, object) ? typeAt(walk, object) : object;
  const owners = known ? [known] : objectsIn(walk, object);
  const each = owners.flatMap((owner) => names.map((name) => readOf(walk, owner, name, use)));
  const hasGap = !known && owners.some((owner) => mayBeEntry(checker, owner));
  return allTraces([ofIndex, ofObject, anyTrace(checker, each), hasGap ? { ...NO_TRACE, hasGap } : NO_TRACE]);
}

function readOf(walk: Walk, owner: Type, name: string, use: Use): Trace {
  const { checker } = walk;
  // `{ yes: A[K]; no: B[K] }[Test]` is a condition.
  const branch = isObject(checker, owner) && !checker.mappedKeys(owner) && propertiesByName(checker, owner).get(name);
  if (branch && isOpen(checker, owner) && isOpen(checker, checker.typeOfSymbol(branch)))
    return reads(walk, checker.typeOfSymbol(branch), use);

  const trace = walk.tracer.traceName(checker, owner, name);
  if (owner === walk.key && mayBeEntry(checker, owner)) return { ...trace, isBroken: true };
  if (trace.sources.length === 0 || use === "whole") return trace;
  return use === "held" ? { ...trace, isHeld: true, isOwn: false } : { ...trace, isOwn: true };
}

/** For a type that is taken apart in a way that cannot be followed. */
function inDoubt(walk: Walk, type: Type): Trace {
  const { checker, key } = walk;
  if (walk.isNested) return NO_TRACE;
  const objects = [
    ...objectsIn(walk, type),
    ...(key && allInputs(checker, type).includes(walk.parameter) ? [key] : []),
  ];
  const doubts = objects.flatMap((object) => walk.tracer.taggedAmong(checker, object));
  const isBroken = objects.some((object) => mayBeEntry(checker, object));
  return doubts.length > 0 || isBroken ? { ...NO_TRACE, doubts, isBroken } : NO_TRACE;
}

/** An entry, such as `[P, X[P]]` or `{ key: P; value: X[P] }`, does not show what it was made from. */
function mayBeEntry(checker: Checker, type: Type): boolean {
  return isObject(checker, type) && !checker.mappedKeys(type) && inputsOf(checker, type).length > 1;
}

/** The finished objects that a deferred type is made from, short of those of which it only reads known keys. */
function objectsIn(walk: Walk, root: Type): Type[] {
  const { checker } = walk;
  const isFinished = (type: Type): boolean => isObject(checker, type) && !isOpen(checker, type);
  const isRead = (type: Type): boolean => {
    const deferred = checker.deferred(type);
    return (
      deferred?.kind === "keyof" || (deferred?.kind === "access" && namesAt(walk, deferred.operands[1]) !== undefined)
    );
  };
  return allInputs(checker, root, (type) => !isFinished(type) && !isRead(type)).filter(isFinished);
}
