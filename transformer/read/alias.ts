import { memoIn } from "../../support/index.js";
import { declarationDoc, intrinsicRole, NO_DOC } from "../comments/index.js";
import { partsOf, shapeOf, siteOf, sourceOf, type Checker, type Node, type Type } from "../compiler/index.js";
import {
  addsProperties,
  computes,
  decorates,
  fullDoc,
  isPrivateUtility,
  isUtility,
  UNKNOWN,
  unwrap,
  type AliasForm,
} from "../forms/index.js";
import { isInstalled, KEYWORD_TAG, warning, type Doc, type Model, type Tag } from "../model/index.js";
import { withDoc } from "./annotate.js";
import { isBuiltin } from "./builtins.js";
import type { Reader } from "./reader.js";
import { readUnion, readUnwritten } from "./union.js";

export function defineAlias(reader: Reader, members: readonly Type[], alias: AliasForm): Model {
  const { checker } = reader;
  const { declaration } = alias;
  const isGeneric = alias.args.length > 0;
  const readBody = (): Model =>
    isUtility(checker, declaration) && !decorates(checker, alias)
      ? readUnwritten(reader, members, UNKNOWN, alias)
      : readUnion(reader, members, unwrap(checker, alias)!, "whole", alias);
  // Beside a primitive, added properties are only a brand.
  const isObject = (member: Type): boolean =>
    partsOf(checker, member).every((part) => shapeOf(checker, part) === "object" && !isBuiltin(checker, part));
  const readDoc = (): Doc =>
    isGeneric && members.some(isObject) && addsProperties(checker, declaration)
      ? declarationDoc(checker, declaration)
      : aliasDoc(checker, declaration);
  return reader.define(members, alias, () => ({
    naming: isTransparent(checker, alias) ? "anonymous" : isGeneric ? "instance" : "declared",
    declared: { name: alias.symbol.name, site: siteOf(declaration.name!) },
    body: withDoc(reader, readBody(), readDoc(), declaration, isGeneric),
  }));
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
