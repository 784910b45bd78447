import { memoIn } from "../../support/index.js";
import {
  isFunction,
  isStandard,
  membersOf,
  partsOf,
  propertyNamed,
  shapeOf,
  type Checker,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import { alternatives, basesOf, copiedFrom, deeper, lostFrom, type Form, type FormChecker } from "../forms/index.js";
import type { BuiltinName, Model } from "../model/index.js";
import { FILE_HINT, fileModelOf } from "./additions.js";
import { noJsonForm } from "./member.js";
import { declare } from "./object.js";
import type { Reader } from "./reader.js";
import { readTupleCopy } from "./tuple.js";
import { readType } from "./type.js";

type Read = (reader: Reader, type: Type, form: Form) => Model;

const scalar =
  (name: BuiltinName): Read =>
  () => ({ kind: "builtin", name });
const constant =
  (model: Model): Read =>
  () =>
    model;
const refused =
  (name: string, wayOut?: string): Read =>
  () =>
    noJsonForm(name, wayOut);

const readSet: Read = (reader, type, form) => ({ kind: "set", element: iterated(reader, type, form, "values", 0) });
const readMap: Read = (reader, type, form) => ({
  kind: "map",
  key: iterated(reader, type, form, "keys", 0),
  value: iterated(reader, type, form, "values", 1),
});
const readArray: Read = (reader, type, form) => {
  const { checker } = reader;
  const element = checker.indexes(type).find(({ keyType }) => shapeOf(checker, keyType) === "number")?.valueType;
  if (!element || isTupleCopy(checker, type)) return readTupleCopy(reader, type, form);
  return {
    kind: "array",
    element: readType(reader, element, standardArguments(checker, form)[0] ?? lostFrom(checker, form)),
  };
};

/** The standard types that are not plain objects, and the members by which a type that extends or copies one is known. */
const BUILTINS: ReadonlyMap<string, { readonly read: Read; readonly marks?: readonly string[] }> = new Map([
  ["Date", { read: scalar("Date"), marks: ["getTime"] }],
  ["URL", { read: scalar("URL"), marks: ["href"] }],
  ["RegExp", { read: scalar("RegExp"), marks: ["exec"] }],
  ["Uint8Array", { read: scalar("Uint8Array"), marks: ["byteOffset"] }],
  ["Set", { read: readSet, marks: ["has"] }],
  ["ReadonlySet", { read: readSet, marks: ["has"] }],
  ["Map", { read: readMap, marks: ["has"] }],
  ["ReadonlyMap", { read: readMap, marks: ["has"] }],
  ["Array", { read: readArray, marks: ["length", "forEach"] }],
  ["ReadonlyArray", { read: readArray, marks: ["length", "forEach"] }],
  ["String", { read: constant({ kind: "string" }), marks: ["charAt"] }],
  ["Number", { read: constant({ kind: "number" }), marks: ["toFixed"] }],
  ["Boolean", { read: constant({ kind: "boolean" }) }],
  ["Object", { read: constant({ kind: "object", properties: [], indexes: [] }) }],
  ["Promise", { read: refused("A Promise", "Use Awaited<…> for its result"), marks: ["then"] }],
  ["PromiseLike", { read: refused("A Promise", "Use Awaited<…> for its result"), marks: ["then"] }],
  ["WeakMap", { read: refused("A WeakMap", "Use a Map"), marks: ["has"] }],
  ["WeakSet", { read: refused("A WeakSet", "Use a Set"), marks: ["has"] }],
  [
    "Error",
    { read: refused("An Error, whose name and message are not enumerable,", "Give it a toJSON()"), marks: ["stack"] },
  ],
]);

const MARKS = new Set([...BUILTINS.values()].flatMap(({ marks }) => marks ?? []));

const builtinOf = memoIn((checker: Checker, type: Type): { read: Read; isSubclass?: boolean } | undefined => {
  const symbol = checker.symbolOf(type);
  const isNamed = symbol && symbol.flags & (checker.flags.symbol.Class | checker.flags.symbol.Interface);
  const own = isNamed && isStandard(checker, symbol) ? BUILTINS.get(symbol.name) : undefined;
  if (own) return own;

  // A type's own `toJSON` decides its form, whatever it extends.
  const toJSON = propertyNamed(checker, type, "toJSON");
  if (toJSON && !standardOwner(checker, toJSON)) return undefined;
  // Compilers list the members of a copied intersection in different orders.
  const marks = checker.properties(type).filter(({ escapedName }) => MARKS.has(escapedName));
  for (const property of marks.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const row = standardOwner(checker, property);
    if (!row?.marks?.includes(property.name)) continue;
    // `Pick<URL, "href">` has the mark, but `Readonly<URL>` has the methods too.
    const isWhole =
      isNamed ||
      checker.properties(type).some(({ name }) => /^(?:toJSON|forEach|test|catch|charAt|toFixed)$/.test(name));
    if (isWhole) return { read: row.read, isSubclass: Boolean(symbol && symbol.flags & checker.flags.symbol.Class) };
  }
  if (isPlatformObject(checker, type)) return { read: refused(symbol!.name, fileModelOf(checker, type) && FILE_HINT) };
  return isCopyOfEventTarget(checker, type) ? { read: refused("A copy of an EventTarget") } : undefined;
});

/** `Partial<Location>` is data, but a deep mapped type that meets an element would go on through the whole DOM. */
function isCopyOfEventTarget(checker: Checker, type: Type): boolean {
  const method = checker.mappedKeys(type) && propertyNamed(checker, type, "addEventListener");
  return method !== undefined && isStandard(checker, method);
}

/** A standard type that is all behaviour, such as `EventTarget` or `ArrayBuffer`, or must hold one, as `ImageData` does. */
export function isPlatformObject(checker: Checker, type: Type): boolean {
  const holdsOne = (property: Symbol): boolean => {
    const members = membersOf(checker, checker.typeOfSymbol(property));
    const isRequired = !(property.flags & checker.flags.symbol.Optional);
    return (
      isRequired &&
      members.length > 0 &&
      members.every((member) => hasOnlyBehaviour(checker, member) && !isFunction(checker, member))
    );
  };
  return (
    hasOnlyBehaviour(checker, type) || (isOtherStandardType(checker, type) && checker.properties(type).some(holdsOne))
  );
}

function hasOnlyBehaviour(checker: Checker, type: Type): boolean {
  return (
    isOtherStandardType(checker, type) &&
    checker.properties(type).some(({ flags }) => flags & checker.flags.symbol.Method)
  );
}

function isOtherStandardType(checker: Checker, type: Type): boolean {
  const symbol = shapeOf(checker, type) === "object" ? checker.symbolOf(type) : undefined;
  const { Class, Interface } = checker.flags.symbol;
  if (!symbol || !(symbol.flags & (Class | Interface)) || BUILTINS.has(symbol.name)) return false;
  return isStandard(checker, symbol) && !propertyNamed(checker, type, "toJSON");
}

function standardOwner(checker: Checker, property: Symbol): { read: Read; marks?: readonly string[] } | undefined {
  if (!isStandard(checker, property)) return undefined;
  const owner = checker.parentOf(property)?.name ?? checker.declarations(property)[0]!.parent.name?.text;
  return owner === undefined ? undefined : BUILTINS.get(owner);
}

/** An interface that extends a tuple, or a mapped type or intersection that spells one out. */
export function isTupleCopy(checker: Checker, type: Type): boolean {
  const isCopy = (part: Type): boolean =>
    shapeOf(checker, part) === "object" && builtinOf(checker, part)?.read === readArray;
  return partsOf(checker, type).some(isCopy) && propertyNamed(checker, type, "0") !== undefined;
}

export function isBuiltin(checker: Checker, type: Type): boolean {
  return builtinOf(checker, type) !== undefined;
}

export function readBuiltin(reader: Reader, type: Type, form: Form): Model | undefined {
  const builtin = builtinOf(reader.checker, type);
  if (!builtin) return undefined;
  return declare(reader, type, form, () => {
    const inner = builtin.read(reader, type, form);
    return builtin.isSubclass ? { kind: "toJSON", inner } : inner;
  });
}

/** A collection's key or value type, taken from its iterator so that subclasses need no other treatment. */
function iterated(reader: Reader, type: Type, form: Form, method: string, position: number): Model {
  const { checker } = reader;
  const symbol = checker.symbolOf(type);
  const written = standardArguments(checker, form)[position] ?? lostFrom(checker, form);
  if (symbol && BUILTINS.has(symbol.name) && isStandard(checker, symbol)) {
    return readType(reader, checker.typeArguments(type)[position]!, written);
  }
  const property = propertyNamed(checker, type, method);
  const [signature] = (property ? membersOf(checker, checker.typeOfSymbol(property)) : []).flatMap(
    checker.callSignatures,
  );
  const source = signature ? undefined : checker.mappedSource(type);
  if (source) return iterated(reader, source, form, method, position);
  const iterator = signature?.returnType;
  const isGeneric = iterator && (iterator.objectFlags ?? 0) & checker.flags.object.Reference;
  if (!isGeneric) return noJsonForm(checker.typeText(type), "Use a plain Set or Map");
  return readType(reader, checker.typeArguments(iterator)[0]!, written);
}

/** The arguments that were written for the standard type that `form` is, extends or maps. */
function standardArguments(checker: FormChecker, form: Form): readonly Form[] {
  if (form.kind === "array") return [form.element];
  if (form.kind === "reference" && isStandard(checker, form.symbol)) return form.args;
  const source = form.kind === "mapped" ? copiedFrom(checker, form) : undefined;
  const parts = form.kind === "intersection" ? form.parts : [];
  const bases = form.kind === "reference" ? basesOf(checker, form) : source ? [source] : parts;
  const found = bases
    .flatMap((base) => alternatives(checker, base))
    .map((base) => deeper(checker, () => standardArguments(checker, base)) ?? []);
  return found.find((args) => args.length > 0) ?? [];
}
