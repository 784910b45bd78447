import { memoIn } from "../../support/index.js";
import { membersOf, partsOf, shapeOf, type Checker, type Node, type Type } from "../compiler/index.js";
import { lettersOf, taggedWithin, traceProperty } from "../forms/computed/index.js";
import {
  closedTypeOf,
  constrains,
  declarationsOfProperty,
  ELEMENT,
  freeParameters,
  heldBy,
  lookUp,
  taggedIn,
  tagsAtStake,
  UNKNOWN,
  type Form,
  type Key,
} from "../forms/index.js";
import { isBinding, type Model, type Tag } from "../model/index.js";
import { isBuiltin } from "./builtins.js";
import { hasTagAt } from "./has-tag.js";
import { isInferred, withWarning, type Lost } from "./lost-tags.js";
import type { Reader } from "./reader.js";

// The last net. `Record<K, V>` keeps no way back to where K and V came from, and nor does its form after an `infer` or an
// inferred return type. All that is left of a tagged property there is a key like its own, which takes its values.

interface Unsourced {
  readonly name: string;
  readonly type: Type;
  /** The sources that are known, and those that another warning names. */
  readonly sources: readonly Node[];
  /** The way to it from the type that was searched. */
  readonly path: readonly Key[];
}

/** `form` still has the inputs that `members` were computed from. */
export function warnOfNamesakes(reader: Reader, model: Model, form: Form, members: readonly Type[]): Model {
  // These are read through a body or an element that is searched in its turn.
  if (form.kind === "array" || (form.kind === "alias" && form.args.length === 0)) return model;
  const lost = members
    .flatMap((member) => unsourcedIn(reader.checker, member).flatMap((one) => lostAt(reader, model, form, one)))
    .sort((a, b) => a.node.pos - b.node.pos);
  return withWarning(model, lost);
}

function lostAt(reader: Reader, model: Model, form: Form, property: Unsourced): Lost[] {
  const { checker } = reader;
  const namesakes = taggedIn(checker, form).filter((node) => isNamesake(checker, property, node));
  if (namesakes.length === 0) return [];
  const value = property.path.reduce((outer, key) => lookUp(checker, outer, key)?.value ?? UNKNOWN, form);
  const held = heldBy(checker, value) ?? namesakes;
  const present = [...property.sources, ...taggedWithin(checker, [property.type])];
  // The constraints of another source would override those that the form brings.
  const isOverridden = property.sources.some((node) => constrains(checker, node));
  const hasArrived = (tag: Tag): boolean =>
    isBinding(tag) && !isOverridden && hasTagAt(reader, model, property.path, tag);
  return namesakes
    .filter((node) => held.includes(node) && !present.includes(node))
    .map((node) => ({ node, tags: tagsAtStake(checker, node) }))
    .filter(({ tags }) => !tags.every(hasArrived));
}

function isNamesake(checker: Checker, { name, type }: Unsourced, node: Node): boolean {
  const key = node.name?.text;
  if (key === undefined || !lettersOf(name).includes(lettersOf(key))) return false;
  const written = closedTypeOf(checker, node);
  if (!written) return true;
  if (membersOf(checker, type).some((member) => isAnonymous(checker, member))) return true;
  return membersOf(checker, written).some(
    (member) => !/^(?:undefined|null)$/.test(shapeOf(checker, member)) && checker.isAssignable(member, type),
  );
}

/** Generic types may have no end. */
const MAX_TYPES = 100;
const MAX_DEPTH = 6;

/** The properties that were read from no declaration, in a type and in those of its parts that nobody wrote out. */
const unsourcedIn = memoIn((checker: Checker, root: Type): Unsourced[] => {
  const paths = new Map<Type, readonly Key[]>([[root, []]]);
  const found: Unsourced[] = [];
  for (const [holder, path] of paths) {
    const enter = (inner: Type, key: Key): void => {
      for (const member of membersOf(checker, inner))
        if (path.length < MAX_DEPTH && paths.size < MAX_TYPES && !paths.has(member) && isAnonymous(checker, member))
          paths.set(member, [...path, key]);
    };
    if (isList(checker, holder)) for (const element of checker.typeArguments(holder)) enter(element, ELEMENT);
    if (!partsOf(checker, holder).every((part) => shapeOf(checker, part) === "object" && !isBuiltin(checker, part)))
      continue;
    for (const { keyType, valueType } of checker.indexes(holder))
      enter(valueType, { index: keyType, declarations: [] });
    for (const property of checker.properties(holder)) {
      const declarations = declarationsOfProperty(checker, property);
      const { hasGap, sources, doubts } = traceProperty(checker, holder, property);
      const isUnsourced = hasGap || sources.some((node) => isInferred(checker, node));
      // A type that is written out is searched when it is read.
      if (!isUnsourced && sources.some(({ type }) => type && freeParameters(checker, type).length === 0)) continue;
      const key = { name: property.name, declarations };
      const type = checker.typeOfSymbol(property);
      if (isUnsourced)
        found.push({ name: property.name, type, sources: [...sources, ...doubts], path: [...path, key] });
      enter(type, key);
    }
  }
  return found;
});

function isList(checker: Checker, type: Type): boolean {
  return /^(?:array|tuple)$/.test(shapeOf(checker, type));
}

function isAnonymous(checker: Checker, type: Type): boolean {
  const shape = shapeOf(checker, type);
  if (shape !== "object") return shape === "intersection" || isList(checker, type);
  return /^__(?:type|object)$/.test(checker.symbolOf(type)?.name ?? "");
}
