import type { Checker, Symbol } from "../checker/checker.js";
import { sourceOf, type Node } from "../checker/nodes.js";
import { docOf, intrinsicRole, mayHaveDoc, NO_DOC } from "../comments/doc.js";
import { memoIn } from "../memo.js";
import { ANY, findTag, NULL, problemModel, type Doc, type Model, type Tag } from "../model/model.js";
import { isBinding, tagProblem, TYPE_REFERENCE } from "../model/tags.js";
import { formOfSymbol } from "./form-of-node.js";
import type { AliasForm } from "./form.js";
import type { Reader } from "./reader.js";
import { readType, unionOf } from "./union.js";

/** Puts a doc comment on a model. `location` is where the type that `@with` names is looked up. */
export function withDoc(reader: Reader, inner: Model, doc: Doc, location: Node, inherited?: boolean): Model {
  if (doc.description === undefined && doc.tags.length + doc.problems.length === 0) return inner;
  if (doc.tags.length === 0) return { kind: "annotated", inner, doc, inherited, replacement: undefined };
  const tag = findTag(doc.tags, "with");
  const replacement =
    tag && readTypeName(reader, (tag.value as string).replace(/^\{(.*)\}$/, "$1"), tag, location, inner);
  const tags = doc.tags.map((one) => withTypes(reader, one, location));
  const isUnchanged = tags.every((one, i) => one === doc.tags[i]);
  return { kind: "annotated", inner, doc: isUnchanged ? doc : { ...doc, tags }, inherited, replacement };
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

/** The standard library's comments change with the compiler, and a schema must not. */
export function declarationDoc(checker: Checker, node: Node): Doc {
  return mayHaveDoc(node) ? writtenDoc(checker, node) : NO_DOC;
}

const writtenDoc = memoIn((checker: Checker, node: Node): Doc =>
  checker.isLibraryFile(sourceOf(node).file) ? NO_DOC : docOf(node),
);

export function mergedDoc(checker: Checker, declarations: readonly Node[]): Doc {
  if (declarations.length < 2) return declarations[0] ? declarationDoc(checker, declarations[0]) : NO_DOC;
  const docs = declarations.map((declaration) => declarationDoc(checker, declaration));
  return {
    description: docs.find(({ description }) => description !== undefined)?.description,
    tags: docs.flatMap(({ tags }) => tags),
    problems: docs.flatMap(({ problems }) => problems),
  };
}

const isTransparentDeclaration = memoIn(
  (checker: Checker, declaration: Node): boolean =>
    checker.isLibraryFile(sourceOf(declaration).file) || intrinsicRole(declaration) === "transparent",
);

/** `Partial`, `With` and their like say how a type was made, and are no name for it. */
export function isTransparent(checker: Checker, alias: AliasForm): boolean {
  return isTransparentDeclaration(checker, alias.declaration);
}

export function aliasDoc(checker: Checker, alias: AliasForm): Doc {
  return isTransparent(checker, alias) ? NO_DOC : declarationDoc(checker, alias.declaration);
}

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
