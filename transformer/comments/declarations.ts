import { memoIn } from "../../support/index.js";
import { sourceOf, type Checker, type Node } from "../compiler/index.js";
import type { Doc } from "../model/index.js";
import { docOf, mayHaveDoc, NO_DOC } from "./doc.js";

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
