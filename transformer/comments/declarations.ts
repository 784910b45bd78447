import { memoIn } from "../../support/index.js";
import { siteOf, sourceOf, type Checker, type Node } from "../compiler/index.js";
import { checkTag, type Doc } from "../model/index.js";
import { NO_DOC, passageAt, readDoc, type Passage } from "./doc.js";
import { findDocComments, mayHaveComment } from "./find.js";
import {
  declaresType,
  declaringPassage,
  isJavaScript,
  parameterPassage,
  unreadProperties,
  withTypeDescription,
} from "./jsdoc.js";
import { commentSettings } from "./settings.js";

/** The doc comment of a declaration, or of a union member if `from` says where the text before its `|` begins. */
export function docOf(checker: Checker, node: Node, from?: number): Doc {
  const source = sourceOf(node);
  const settings = commentSettings(checker);
  const declaring = isJavaScript(source.file) ? declaringPassage(source, node.pos, settings) : undefined;
  if (!declaring) return readDoc(passagesOf(checker, node, from), settings);
  const doc = readDoc([declaring], settings);
  const isType = checker.kindName(node.kind) === "TypeAliasDeclaration";
  return isType ? { ...doc, problems: [...doc.problems, ...unreadProperties(declaring, node, settings)] } : doc;
}

function passagesOf(checker: Checker, node: Node, from?: number): Passage[] {
  const { file, text } = sourceOf(node);
  const ranges = findDocComments(text, from ?? node.pos, from !== undefined);
  if (from === undefined && checker.kindName(node.kind) !== "PropertySignature") {
    const afterDecorators = (node.modifiers ?? []).flatMap(({ end }) => findDocComments(text, end));
    ranges.push(...afterDecorators.map((range) => ({ ...range, trailing: false })));
  }
  const passages = ranges.map(({ start, end, trailing }) => ({
    ...passageAt({ file, text, start, end }, commentSettings(checker)),
    trailing,
  }));
  return isJavaScript(file) ? passages.filter((one) => !declaresType(one)).map(withTypeDescription) : passages;
}

/** The standard library's comments change with the compiler, and a schema must not. */
export function declarationDoc(checker: Checker, node: Node): Doc {
  const kind = checker.kindName(node.kind);
  const isInClass = kind === "Parameter" || kind === "PropertyDeclaration" || kind === "ClassDeclaration";
  const mayHaveDoc = isInClass || mayHaveComment(sourceOf(node).text, node.pos);
  const doc = mayHaveDoc ? writtenDoc(checker, node) : NO_DOC;
  const isType = /^(?:TypeAlias|Interface|Class|Enum)Declaration$/;
  return commentSettings(checker).checked && isType.test(kind) ? withChecks(checker, node, doc) : doc;
}

function withChecks(checker: Checker, node: Node, doc: Doc): Doc {
  const tags = commentSettings(checker).checked!.flatMap((place, i) =>
    place?.pos === node.pos && place.file === sourceOf(node).file ? checkTag(i, siteOf(node.name ?? node)) : [],
  );
  return tags.length > 0 ? { ...doc, tags: [...doc.tags, ...tags] } : doc;
}

const writtenDoc = memoIn((checker: Checker, node: Node): Doc => {
  if (checker.isLibraryFile(sourceOf(node).file)) return NO_DOC;
  const own = docOf(checker, node);
  if (checker.kindName(node.kind) !== "Parameter" || own.description !== undefined) return own;
  const passages = passagesOf(checker, node.parent).flatMap(
    (one) => parameterPassage(one, node.name?.text ?? "") ?? [],
  );
  return passages.length === 0 ? own : mergeDocs([own, readDoc(passages, commentSettings(checker))]);
});

export function mergeDocs(docs: readonly Doc[]): Doc {
  if (docs.length < 2) return docs[0] ?? NO_DOC;
  return {
    description: docs.find(({ description }) => description !== undefined)?.description,
    tags: docs.flatMap(({ tags }) => tags),
    problems: docs.flatMap(({ problems }) => problems),
  };
}

/** JavaScript has no modifier for it. */
export function isTaggedPrivate(checker: Checker, node: Node): boolean {
  if (!isJavaScript(sourceOf(node).file)) return false;
  return passagesOf(checker, node).some(({ tags }) => tags.some(({ name }) => /^(?:private|protected)$/.test(name)));
}

/** What a declaration of this package is to the transformer: the word after its `@schemafor`. */
export function intrinsicRole(node: Node): string | undefined {
  const { text } = sourceOf(node);
  const comment = findDocComments(text, node.pos).at(-1);
  return comment && /@schemafor (\w+)/.exec(text.slice(comment.start, comment.end))?.[1];
}
