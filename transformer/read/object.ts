import { declarationDoc, docOf } from "../comments/index.js";
import {
  isMarkedOptional,
  membersOf,
  propertyNamed,
  shapeOf,
  siteOf,
  type Checker,
  type Node,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import { traceProperty } from "../forms/computed/index.js";
import {
  alternatives,
  basesOf,
  firstUnresolved,
  formOfType,
  fullDoc,
  keptIn,
  lookUp,
  lostFrom,
  narrowedTo,
  numberOf,
  ownerOf,
  ownMembers,
  sortMembers,
  sortProperties,
  typeDeclarations,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import {
  CHECK_TAG,
  findTag,
  hidesData,
  isInstalled,
  tagRow,
  warning,
  type Index,
  type Model,
  type ObjectModel,
  type Problem,
  type Property,
  type Tag,
} from "../model/index.js";
import { instanceChecks } from "./additions.js";
import { withDoc } from "./annotate.js";
import { isBrand } from "./is-data.js";
import { readProperty } from "./property.js";
import type { Reader } from "./reader.js";
import { givesItself, readToJson } from "./to-json.js";
import { readType } from "./type.js";
import { readUnion } from "./union.js";
import { applyMarker, WITH_MARKER } from "./with-marker.js";
import { unshownNames } from "./withheld.js";

/** Defines an object type under the name and comment of its interface or class, if it has one. */
export function declare(reader: Reader, type: Type, form: Form, readBody: () => Model): Model {
  const { checker } = reader;
  return reader.define([type], form, () => {
    const body = readBody();
    const symbol = checker.symbolOf(type);
    const lineage = (): string =>
      `${symbol && numberOf(checker, symbol)} ${checker.properties(type).map((p) => p.name)}`;
    const declarations = form.kind === "reference" ? typeDeclarations(checker, form.symbol) : [];
    const [first] = declarations;
    if (form.kind !== "reference" || !first) return { naming: "anonymous", lineage: lineage(), body };

    const isGeneric = form.args.length > 0;
    return {
      naming: isGeneric ? "instance" : "declared",
      declared: { name: first.name?.text ?? form.symbol.name, site: siteOf(first.name ?? first) },
      lineage: isGeneric ? lineage() : undefined,
      body: withDoc(reader, body, fullDoc(checker, declarations), first),
    };
  });
}

export function defineObject(reader: Reader, type: Type, form: Form): Model {
  return declare(reader, type, form, () => readObject(reader, type, narrowedTo(reader.checker, type, form)));
}

function readObject(reader: Reader, type: Type, form: Form): Model {
  const { checker } = reader;
  const missing = unresolvedBase(checker, form);
  if (missing) return readType(reader, type, missing);

  const readOwn = (): Model => readProperties(reader, type, form);
  return readToJson(reader, type, form, readOwn) ?? readOwn();
}

function readProperties(reader: Reader, type: Type, form: Form): Model {
  const { checker } = reader;
  const properties: Property[] = [];
  const owners = new Set<Node>();
  const borrows = form.kind === "reference" ? basesOf(checker, form).length > 0 : form.kind !== "members";
  const values = form.kind === "intersection" ? keptIn(checker, form, [type]) : form;
  let behaviour: string | undefined;
  for (const symbol of sortProperties(checker, checker.properties(type), form)) {
    if (symbol.escapedName === WITH_MARKER) continue;
    const property = readProperty(reader, symbol, type, values, borrows);
    if (property) properties.push(property);
    else if (!(symbol.flags & checker.flags.symbol.Optional) && !isBrand(checker, symbol)) behaviour ??= symbol.name;
    for (const declaration of declarationsUnder(checker, type, symbol)) owners.add(ownerOf(checker, declaration));
  }
  const indexes = readIndexes(reader, type, values);
  const object: ObjectModel = {
    kind: "object",
    properties,
    indexes,
    behaviour,
    ...unshownNames(checker, type, { properties, indexes }),
    ...(givesItself(checker, type) && { givesItself: true }),
  };
  const model = inheritConstraints(reader, type, object, owners, form);
  const hasMarker = shapeOf(checker, type) === "object" && propertyNamed(checker, type, WITH_MARKER);
  return hasMarker ? applyMarker(checker, model, type) : model;
}

/** Where a property was declared under its present name. */
function declarationsUnder(checker: Checker, holder: Type, property: Symbol): readonly Node[] {
  const own = checker.declarations(property);
  return own.length > 0
    ? own
    : traceProperty(checker, holder, property).sources.filter(({ name }) => name?.text === property.name);
}

function unresolvedBase(checker: FormChecker, root: Form): Form | undefined {
  if (root.kind !== "reference") return undefined;
  const seen = new Set<Symbol>();
  const pending: Form[] = [root];
  for (let form = pending.pop(); form; form = pending.pop()) {
    if (form.kind !== "reference" || seen.has(form.symbol)) continue;
    seen.add(form.symbol);
    const bases = basesOf(checker, form);
    const missing = firstUnresolved(checker, bases);
    if (missing) return missing;
    pending.push(...bases.flatMap((base) => alternatives(checker, base)));
  }
  return undefined;
}

function readIndexes(reader: Reader, type: Type, form: Form): Index[] {
  const { checker } = reader;
  const infos = checker.indexes(type).filter(({ keyType }) => shapeOf(checker, keyType) !== "symbol");
  return sortMembers(
    checker,
    infos.map(({ keyType }) => keyType),
  ).flatMap((keyType) => {
    const found = lookUp(checker, form, { index: keyType, declarations: [] });
    const written =
      found && (found.member ?? (found.value.kind === "documented" ? found.value.node : found.value.closed?.parent));
    const isSignature = checker.kindName(written?.kind) === "IndexSignature";
    if (isSignature && findTag(docOf(checker, written!).tags, "ignore")) return [];
    const value = readType(
      reader,
      infos.find((info) => info.keyType === keyType)!.valueType,
      found?.value ?? lostFrom(checker, form),
    );
    return {
      key: readUnion(reader, membersOf(checker, keyType), found?.key ?? formOfType(checker, keyType), "maybe"),
      value: found?.member ? withDoc(reader, value, docOf(checker, found.member), found.member) : value,
    };
  });
}

/**
 * A type that extends, intersects or maps another keeps that one's constraints while it has all its properties
 * as they were, and stays closed in any case.
 */
function inheritConstraints(reader: Reader, type: Type, object: ObjectModel, owners: Set<Node>, form: Form): Model {
  const { checker } = reader;
  const own =
    form.kind === "reference" ? typeDeclarations(checker, form.symbol) : form.kind === "members" ? [form.node] : [];
  const { properties } = object;
  let model: Model = object;
  for (const owner of owners) {
    if (own.includes(owner)) continue;
    const isAliased = checker.kindName(owner.parent?.kind) === "TypeAliasDeclaration";
    if (!(isAliased || /^(?:Interface|Class)/.test(checker.kindName(owner.kind)))) continue;
    const isWhole = (): boolean =>
      [...ownMembers(checker, owner).named].every(([name, member]) => {
        const property = properties.find((one) => one.name === name);
        if (!property) return checker.kindName(member.kind) !== "PropertySignature";
        return form.kind !== "mapped" || !property.optional || isMarkedOptional(member);
      });
    const holds = (tag: Tag): boolean =>
      tag.name === CHECK_TAG
        ? isWhole() && checker.isAssignable(type, reader.checks[tag.value as number]!.type)
        : tag.name === "additionalProperties" || (tagRow(tag.name)!.role === "constraint" && isWhole());
    const named = isAliased ? owner.parent : owner;
    const { tags } = declarationDoc(checker, named);
    const problems = hiddenBase(checker, named, findTag(tags, "ignore"), properties);
    const kept = [...tags, ...instanceChecks(reader.checks, named)].filter(holds);
    model = withDoc(reader, model, { tags: kept, problems }, owner, true);
  }
  return model;
}

/** Hiding a type hides the properties that have it, which is easily taken to mean those that it declares. */
function hiddenBase(checker: Checker, base: Node, tag: Tag | undefined, properties: readonly Property[]): Problem[] {
  if (!tag || isInstalled(tag.site)) return [];
  const { named } = ownMembers(checker, base.type ?? base);
  const shown = properties.filter(({ name, tags }) => named.has(name) && !tags.some(hidesData));
  if (shown.length === 0) return [];
  const message = `${base.name?.text ?? "A base type"} is hidden, but the properties that other types take from it are not: ${shown.map(({ name }) => name).join(", ")}. Tag each of them @ignore, or leave them out with Omit<…>.`;
  return [warning("misplaced-tag", message, tag.site)];
}
