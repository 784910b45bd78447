import { memoIn } from "../../support/index.js";
import { intrinsicRole, NO_DOC } from "../comments/index.js";
import { propertyNamed, sourceOf, type Checker, type Node, type Symbol } from "../compiler/index.js";
import { computes, formOfSymbol, fullDoc, isPrivateUtility, isUtility, type AliasForm } from "../forms/index.js";
import {
  ANY,
  findTag,
  isBinding,
  isInstalled,
  KEYWORD_TAG,
  NULL,
  problemModel,
  tagProblem,
  TYPE_REFERENCE,
  warning,
  type Candidate,
  type Doc,
  type Model,
  type Tag,
} from "../model/index.js";
import { constantOfType } from "./constant.js";
import type { Reader } from "./reader.js";
import { readType, unionOf } from "./union.js";

/** Puts a doc comment on a model. `location` is where the type that `@with` names is looked up. */
export function withDoc(reader: Reader, inner: Model, doc: Doc, location: Node, inherited?: boolean): Model {
  if (doc.description === undefined && doc.tags.length + doc.problems.length === 0) return inner;
  const tag = findTag(doc.tags, "with");
  const replacement =
    tag && readTypeName(reader, (tag.value as string).replace(/^\{(.*)\}$/, "$1"), tag, location, inner);
  const tags = doc.tags.map((one) =>
    one.prose ? withConstant(reader, one, location) : withTypes(reader, one, location),
  );
  const isUnchanged = tags.every((one, i) => one === doc.tags[i]);
  return { kind: "annotated", inner, doc: isUnchanged ? doc : { ...doc, tags }, inherited, replacement };
}

/** `@default Level.Low`, where `Level` is an `as const` object and the type of its values. */
function withConstant({ checker }: Reader, tag: Tag, location: Node): Tag {
  const candidates = tag.prose!.candidates.map((candidate): Candidate => {
    const [, owner, member] = (candidate.kind !== "json" && /^([\w$]+)\.([\w$]+)$/.exec(candidate.text)) || [];
    const symbol = owner === undefined ? undefined : checker.resolveName(owner, location);
    const isObject =
      symbol && checker.declarations(symbol).some(({ kind }) => checker.kindName(kind) === "VariableDeclaration");
    const property = isObject && propertyNamed(checker, checker.typeOfSymbol(symbol), member!);
    const value = property ? constantOfType(checker, checker.typeOfSymbol(property)) : undefined;
    return value === undefined ? candidate : { ...candidate, kind: "code", value, text: String(value), isGuess: false };
  });
  return { ...tag, prose: { ...tag.prose!, candidates } };
}

function withTypes(reader: Reader, tag: Tag, location: Node): Tag {
  if (!tag.value || typeof tag.value !== "object") return tag;
  const names = [...JSON.stringify(tag.value).matchAll(new RegExp(`"\\$ref":"${TYPE_REFERENCE}([^"]*)"`, "g"))].map(
    ([, name]) => name!,
  );
  if (names.length === 0) return tag;
  return {
    ...tag,
    types: new Map(names.map((name) => [TYPE_REFERENCE + name, readTypeName(reader, name, tag, location, ANY)])),
  };
}

/** What of a comment still holds for a part of its type: not the name, the description or the default. */
export function bindingPart(doc: Doc): Doc {
  return { tags: doc.tags.filter(isBinding), problems: doc.problems };
}

const isBuiltInAlias = memoIn(
  (checker: Checker, declaration: Node): boolean =>
    checker.isLibraryFile(sourceOf(declaration).file) || intrinsicRole(declaration) === "transparent",
);

/** `Partial`, `With` and private helpers say how a type was made, and are no name for it. */
export function isTransparent(checker: Checker, { declaration, recurs }: AliasForm): boolean {
  return recurs || isBuiltInAlias(checker, declaration) || isPrivateUtility(checker, declaration);
}

const DOCUMENTATION = new Set(["description", "title", "example", "examples", "deprecated", "$comment"]);

/** What an alias's comment says of its values. A utility's prose is about the utility. */
export const aliasDoc = memoIn((checker: Checker, declaration: Node): Doc => {
  const doc = fullDoc(checker, [declaration]);
  if (doc === NO_DOC || isBuiltInAlias(checker, declaration)) return NO_DOC;
  if (!isUtility(checker, declaration) && !isPrivateUtility(checker, declaration)) return doc;
  const isOfValues = ({ name, site }: Tag): boolean =>
    !DOCUMENTATION.has(name) && !name.startsWith(KEYWORD_TAG) && !(name === "default" && isInstalled(site));
  // TypeDoc's users hide helpers from the manual with the same tag.
  const hiding = doc.tags.find(({ name }) => name === "ignore" && computes(checker, declaration));
  const advice = `${declaration.name!.text} is a utility type, so hiding it hides none of the data that passes through it. To leave a property out, tag the property.`;
  const doubts = hiding && !isInstalled(hiding.site) ? [warning("misplaced-tag", advice, hiding.site)] : [];
  return { tags: doc.tags.filter((tag) => tag !== hiding && isOfValues(tag)), problems: [...doc.problems, ...doubts] };
});

const KEYWORD_MODELS = new Map<string, Model>([
  ["string", { kind: "string" }],
  ["number", { kind: "number" }],
  ["boolean", { kind: "boolean" }],
  ["bigint", { kind: "builtin", name: "bigint" }],
  ["object", { kind: "nonPrimitive" }],
  ["null", NULL],
  ["unknown", ANY],
  ["any", ANY],
]);

/** A comment is no code, so the compiler resolves only names in it: a union of names, each with any number of `[]`. */
function readTypeName(reader: Reader, written: string, tag: Tag, location: Node, fallback: Model): Model {
  const { checker } = reader;
  const read = (text: string): Model | undefined => {
    if (text.endsWith("[]")) {
      const element = read(text.slice(0, -2));
      return element && { kind: "array", element };
    }
    const keyword = KEYWORD_MODELS.get(text);
    if (keyword) return keyword;
    const [first, ...path] = text.split(".");
    const step = (outer: Symbol | undefined, name: string) => outer && checker.exportsOf(outer).get(name);
    const symbol = path.reduce(step, checker.resolveName(first!, location));
    const form = symbol && formOfSymbol(checker, symbol, []);
    if (!form || (form.kind !== "alias" && form.kind !== "reference")) return undefined;
    const isGeneric = form.args.length > 0 && form.symbol.name !== "Uint8Array";
    return isGeneric ? undefined : readType(reader, checker.declaredType(form.symbol), form);
  };

  const models = written.split("|").map((part) => read(part.trim()));
  if (!models.includes(undefined)) return unionOf(models as Model[]);
  const message = `@${tag.name} needs the name of a type that is in scope here, not "${written}". Import it, or declare an alias for it if it is generic or has no name.`;
  return problemModel(tagProblem("bad-tag-value", message, tag.site), fallback);
}
