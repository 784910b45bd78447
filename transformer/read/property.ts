import { cached, memoIn, perContext } from "../../support/index.js";
import { declarationDoc, NO_DOC } from "../comments/index.js";
import {
  allowsUndefined,
  isFunction,
  isMarkedOptional,
  mayBeAbsentOnly,
  membersOf,
  shapeOf,
  siteOf,
  type Checker,
  type Node,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import { traceProperty, type Trace } from "../forms/computed/index.js";
import {
  closedTypeOf,
  constraintsIn,
  declarationsOfProperty,
  declaredForm,
  freeParameters,
  isWritten,
  leadsToConstraints,
  lookUp,
  ownerOf,
  type Form,
  type Found,
  type Key,
} from "../forms/index.js";
import { findTag, problemModel, warning, type Model, type Property } from "../model/index.js";
import { fileModelOf } from "./additions.js";
import { withDoc } from "./annotate.js";
import { isPlatformObject } from "./builtins.js";
import { conversionOf } from "./conversions.js";
import { decoratorConstraints } from "./foreign.js";
import { isData } from "./is-data.js";
import { isInferred, warnOfLostTags } from "./lost-tags.js";
import { confirmedBy, docOfTrace, markOwnDefault } from "./property-doc.js";
import type { Reader } from "./reader.js";
import { readMembers } from "./type.js";

const readings = perContext(() => new Map<Symbol, { readonly form: Form; readonly property: Property | undefined }>());

/** `undefined` for what is no data. The types that borrow a property, by extending or intersecting, share its reading. */
export function readProperty(
  reader: Reader,
  symbol: Symbol,
  holder: Type,
  owner: Form,
  isBorrowed: boolean,
): Property | undefined {
  const { checker } = reader;
  const linked = declarationsOfProperty(checker, symbol);
  // An object literal may have an interface's method, but not a class's.
  const isOwnMethod =
    reader.keepsNonJson &&
    !symbol.escapedName.startsWith("__@") &&
    linked.some(({ kind }) => checker.kindName(kind) === "MethodSignature");
  if (!isOwnMethod && !isData(checker, symbol, linked, holder)) return undefined;
  const traced = traceProperty(checker, holder, symbol);
  const key = keyOf(checker, symbol, linked, traced, owner);
  const found = lookUp(checker, owner, key);
  const trace = found ? confirmedBy(checker, found.value, traced) : traced;
  const read = (): Property | undefined => readFound(reader, { symbol, holder, owner, trace, key, found });
  if (!isBorrowed || !found?.member) return read();
  const earlier = readings(reader).get(symbol);
  if (earlier?.form === found.value) return earlier.property;
  const property = read();
  readings(reader).set(symbol, { form: found.value, property });
  return property;
}

function keyOf(checker: Checker, { name }: Symbol, linked: readonly Node[], trace: Trace, owner: Form): Key {
  // A source's written type is looked into only for the tags that it leads to.
  const mayBeTagged = (node: Node): boolean =>
    leadsToConstraints(checker, node) || (isInferred(checker, node) && constraintsIn(checker, owner).length > 0);
  const tagged = trace.sources.filter((node) => !linked.includes(node) && mayBeTagged(node));
  const carriesTags =
    (trace.isHeld || trace.isMixed) && trace.sources.some((node) => leadsToConstraints(checker, node));
  return { name, declarations: [...linked, ...tagged], carriesTags: carriesTags || undefined, renames: trace.renames };
}

/** A property, where it came from, and how it was written. */
interface Located {
  readonly symbol: Symbol;
  readonly holder: Type;
  readonly owner: Form;
  readonly trace: Trace;
  readonly key: Key;
  readonly found: Found | undefined;
}

function readFound(reader: Reader, { symbol, holder, owner, trace, key, found }: Located): Property | undefined {
  const { checker } = reader;
  const type = checker.typeOfSymbol(symbol);
  const value = valueOf(reader, type);
  if (!value) return undefined;

  const form = found?.value ?? declaredForm(checker, key, owner);
  const traced = docOfTrace(checker, trace, declarationsOfProperty(checker, symbol));
  const doc = found?.member ? traced : markOwnDefault(checker, traced, trace, type);
  const inner = warnOfLostTags(checker, value.read(form), {
    name: symbol.name,
    trace,
    holder,
    owner,
    type,
    form,
    tags: doc.tags,
  });
  const first = trace.keyedBy[0] ?? trace.sources[0];
  const isInherited = (): boolean =>
    !found?.member || (first?.type !== undefined && freeParameters(checker, first.type).length > 0);
  // A key that a mapped type has spelt is the key on the wire.
  const isRespelt = (node: Node | undefined): boolean =>
    !checker.declarations(symbol).includes(node!) && node?.name?.text !== symbol.name;
  const isRenamed = isRespelt(first) || trace.sources.every(isRespelt);
  const model = first && doc !== NO_DOC ? withDoc(reader, inner, doc, trace.sources[0]!, isInherited()) : inner;
  const { tags } = model !== inner && model.kind === "annotated" ? model.doc : doc;
  const declaring = first && readOwner(checker, ownerOf(checker, first));
  return {
    name: symbol.name,
    optional:
      Boolean(symbol.flags & checker.flags.symbol.Optional) ||
      value.mayBeAbsent ||
      (!checker.strictNullChecks && isWritten(checker, form, "undefined")),
    isMadeOptional: (findTag(tags, "default") && isMadeOptional(checker, symbol, trace.sources)) || undefined,
    isExact: value.isExact || undefined,
    model,
    tags: isRenamed ? tags.filter(({ name }) => !/^(?:rename|alias|flatten)$/.test(name)) : tags,
    renameAll: isRenamed ? undefined : declaring?.style,
    declaredIn: declaring?.name,
    foreign: first && decoratorConstraints(checker, trace.sources[0]!),
    site: first && siteOf(first.name ?? first),
  };
}

function isMadeOptional(checker: Checker, symbol: Symbol, sources: readonly Node[]): boolean {
  if (sources.length === 0 || sources.some(isMarkedOptional)) return false;
  if (symbol.flags & checker.flags.symbol.Optional) return true;
  // A mapped type with computed keys turns the `?` of its input into `| undefined`.
  const isRequired = (source: Node): boolean => {
    const written = closedTypeOf(checker, source);
    return written !== undefined && !allowsUndefined(checker, written);
  };
  return allowsUndefined(checker, checker.typeOfSymbol(symbol)) && sources.every(isRequired);
}

/** What a property of some type holds in JSON. */
interface Value {
  readonly mayBeAbsent: boolean;
  readonly isExact: boolean;
  read(form: Form): Model;
}

const valueOf = memoIn((reader: Reader, type: Type): Value | undefined => {
  const { checker } = reader;
  const all = membersOf(checker, type);
  const values = reader.keepsNonJson ? all : all.filter((member) => !isFunction(checker, member));
  // `JSON.stringify` leaves out a property while it holds a function.
  const mayBeFunction = values.length < all.length;
  if (mayBeFunction && values.length === 0) return undefined;
  const canBeRead = (member: Type): boolean =>
    reader.keepsNonJson ||
    !isPlatformObject(checker, member) ||
    conversionOf(reader, member) >= 0 ||
    (reader.readsFiles && fileModelOf(checker, member) !== undefined);
  const data = values.length > 1 ? values.filter(canBeRead) : values;
  const members = data.some((member) => shapeOf(checker, member) !== "null") ? data : values;

  const read = (form: Form): Model => {
    const model = readMembers(reader, type, members, form, members.length < all.length ? "maybe" : "whole");
    if (members.length === values.length) return model;
    const names = values.filter((member) => !members.includes(member)).map((member) => checker.symbolOf(member)!.name);
    const message = `${names.sort().join(" and ")} has no JSON form and is left out of the union. Say what JSON holds here with @with.`;
    return problemModel(warning("no-json-form", message), model);
  };
  const models = new Map<unknown, Model>();
  return {
    mayBeAbsent: mayBeFunction || allowsUndefined(checker, type),
    isExact: mayBeAbsentOnly(checker, type),
    read(form) {
      const key = plainMeaning(form);
      return key === undefined ? read(form) : cached(models, key, () => read(form));
    },
  };
});

/** A keyword or a name without arguments is read alike at every mention. */
function plainMeaning(form: Form): string | Symbol | undefined {
  if (form.kind === "keyword") return form.shape;
  return (form.kind === "alias" || form.kind === "reference") && form.args.length === 0 ? form.symbol : undefined;
}

const WRAPPERS = new Set(["TypeLiteral", "ParenthesizedType", "UnionType", "IntersectionType"]);

/** A type literal's comment is that of the alias or property whose type it is. */
function commentHolder(checker: Checker, owner: Node): Node {
  let node = owner;
  while (WRAPPERS.has(checker.kindName(node.kind))) node = node.parent;
  return node === owner || /^(?:TypeAliasDeclaration|Property)/.test(checker.kindName(node.kind)) ? node : owner;
}

const readOwner = memoIn((checker: Checker, owner: Node) => ({
  name: owner.name?.text,
  style: findTag(declarationDoc(checker, commentHolder(checker, owner)).tags, "renameAll"),
}));
