import { propertyNamed, type Node } from "../compiler/index.js";
import {
  ANY,
  findTag,
  isBinding,
  TYPE_REFERENCE,
  type Candidate,
  type Doc,
  type Model,
  type Tag,
} from "../model/index.js";
import { constantOfType } from "./constant.js";
import type { Reader } from "./reader.js";
import { readTypeName } from "./type-name.js";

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
