import type { Checker, Symbol, Type } from "../checker/checker.js";
import { memoIn } from "../memo.js";
import type { BuiltinName, Model } from "../model/model.js";
import { alternatives } from "./conditionals.js";
import { basesOf } from "./declarations.js";
import type { Form } from "./form.js";
import { mappedSource } from "./lookup.js";
import { noJsonForm } from "./member.js";
import { declare } from "./object.js";
import type { Reader } from "./reader.js";
import { isStandard, propertyNamed, shapeOf } from "./shapes.js";
import { readType } from "./union.js";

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
  if (propertyNamed(checker, type, "0")) return noJsonForm("An interface that extends a tuple", "Use the tuple itself");
  const element = checker.indexes(type).find(({ keyType }) => shapeOf(checker, keyType) === "number")!.valueType;
  return { kind: "array", element: readType(reader, element, standardArguments(checker, form)[0]) };
};

/** The standard types that are not plain objects, and the member by which a type that extends one is known. */
const BUILTINS: ReadonlyMap<string, { readonly read: Read; readonly mark?: string }> = new Map([
  ["Date", { read: scalar("Date"), mark: "getTime" }],
  ["URL", { read: scalar("URL"), mark: "href" }],
  ["RegExp", { read: scalar("RegExp"), mark: "exec" }],
  ["Uint8Array", { read: scalar("Uint8Array"), mark: "byteOffset" }],
  ["Set", { read: readSet, mark: "has" }],
  ["ReadonlySet", { read: readSet, mark: "has" }],
  ["Map", { read: readMap, mark: "has" }],
  ["ReadonlyMap", { read: readMap, mark: "has" }],
  ["Array", { read: readArray, mark: "length" }],
  ["ReadonlyArray", { read: readArray, mark: "length" }],
  ["String", { read: constant({ kind: "string" }) }],
  ["Number", { read: constant({ kind: "number" }) }],
  ["Boolean", { read: constant({ kind: "boolean" }) }],
  ["Object", { read: constant({ kind: "object", properties: [], indexes: [] }) }],
  ["Promise", { read: refused("A Promise", "Use Awaited<…> for its result"), mark: "then" }],
  ["PromiseLike", { read: refused("A Promise", "Use Awaited<…> for its result"), mark: "then" }],
  ["WeakMap", { read: refused("A WeakMap", "Use a Map"), mark: "has" }],
  ["WeakSet", { read: refused("A WeakSet", "Use a Set"), mark: "has" }],
  [
    "Error",
    { read: refused("An Error, whose name and message are not enumerable,", "Give it a toJSON()"), mark: "stack" },
  ],
]);

const MARKS = new Set([...BUILTINS.values()].map(({ mark }) => mark));

const builtinOf = memoIn((checker: Checker, type: Type): { read: Read; isSubclass?: boolean } | undefined => {
  const symbol = checker.symbolOf(type);
  const isNamed = symbol && symbol.flags & (checker.flags.symbol.Class | checker.flags.symbol.Interface);
  const own = isNamed && isStandard(checker, symbol) ? BUILTINS.get(symbol.name) : undefined;
  if (own) return own;

  // A type's own `toJSON` decides its form, whatever it extends.
  const toJSON = propertyNamed(checker, type, "toJSON");
  if (toJSON && !standardOwner(checker, toJSON)) return undefined;
  for (const property of checker.properties(type)) {
    const row = MARKS.has(property.escapedName) ? standardOwner(checker, property) : undefined;
    if (!row || row.mark !== property.name) continue;
    // `Pick<URL, "href">` has the mark, but `Readonly<URL>` has the methods too.
    const isWhole =
      isNamed || checker.properties(type).some(({ name }) => /^(?:toJSON|forEach|test|catch)$/.test(name));
    if (isWhole) return { read: row.read, isSubclass: Boolean(symbol && symbol.flags & checker.flags.symbol.Class) };
  }
  return isPlatformObject(checker, type) ? { read: refused(symbol!.name) } : undefined;
});

/** A standard type that is all behaviour, such as `EventTarget` or `ArrayBuffer`. */
export function isPlatformObject(checker: Checker, type: Type): boolean {
  const symbol = shapeOf(checker, type) === "object" ? checker.symbolOf(type) : undefined;
  const { Class, Interface, Method } = checker.flags.symbol;
  if (!symbol || !(symbol.flags & (Class | Interface)) || BUILTINS.has(symbol.name) || !isStandard(checker, symbol))
    return false;
  return !propertyNamed(checker, type, "toJSON") && checker.properties(type).some(({ flags }) => flags & Method);
}

function standardOwner(checker: Checker, property: Symbol): { read: Read; mark?: string } | undefined {
  if (!isStandard(checker, property)) return undefined;
  const owner = checker.parentOf(property)?.name ?? checker.declarations(property)[0]!.parent.name?.text;
  return owner === undefined ? undefined : BUILTINS.get(owner);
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
  const written = standardArguments(checker, form)[position];
  if (symbol && BUILTINS.has(symbol.name) && isStandard(checker, symbol)) {
    return readType(reader, checker.typeArguments(type)[position]!, written);
  }
  const property = propertyNamed(checker, type, method);
  const iterator = property && checker.returnType(checker.typeOfSymbol(property));
  const isGeneric = iterator && (iterator.objectFlags ?? 0) & checker.flags.object.Reference;
  if (!isGeneric) return noJsonForm(checker.typeText(type), "Use a plain Set or Map");
  return readType(reader, checker.typeArguments(iterator)[0]!, written);
}

/** The arguments that were written for the standard type that `form` is, extends or maps. */
function standardArguments(checker: Checker, form: Form): readonly Form[] {
  if (form.kind === "array") return [form.element];
  if (form.kind === "reference" && isStandard(checker, form.symbol)) return form.args;
  const source = form.kind === "mapped" ? mappedSource(checker, form) : undefined;
  const bases = form.kind === "reference" ? basesOf(checker, form) : source ? [source] : [];
  const found = bases.flatMap((base) => alternatives(checker, base)).map((base) => standardArguments(checker, base));
  return found.find((args) => args.length > 0) ?? [];
}
