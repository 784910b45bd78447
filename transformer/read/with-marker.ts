import { isRecord } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";
import { docOfKeywords } from "../comments/index.js";
import { membersOf, propertyNamed, shapeOf, siteOf, type Checker, type Type } from "../compiler/index.js";
import type { FormChecker } from "../forms/index.js";
import { error, type Doc, type Model } from "../model/index.js";
import { constantOfType } from "./constant.js";

/** The optional property by which `With<T, Keywords>` carries its keywords. */
export const WITH_MARKER = "~schemafor.with";

export function isMarker(checker: Checker, part: Type): boolean {
  if (shapeOf(checker, part) !== "object") return false;
  const properties = checker.properties(part);
  return properties.length === 1 && properties[0]!.name === WITH_MARKER;
}

const markerDoc = memoIn((checker: FormChecker, marker: Type): Doc => {
  const property = propertyNamed(checker, marker, WITH_MARKER)!;
  const [type, ...others] = membersOf(checker, checker.typeOfSymbol(property));
  const keywords = type && others.length === 0 ? constantOfType(checker, type) : undefined;
  const written = type && checker.properties(type)[0];
  const site = siteOf(checker.declarations(written ?? property)[0] ?? checker.declarations(property)[0]!);
  if (isRecord(keywords)) return docOfKeywords(keywords, site);
  const message = "With<…> needs keywords whose values are literal types, such as { minimum: 1 }.";
  return { tags: [], problems: [error("bad-tag-value", message, site)] };
});

/** Applies the keywords that `holder` carries in its marker property. */
export function applyMarker(checker: FormChecker, inner: Model, holder: Type): Model {
  return { kind: "annotated", inner, doc: markerDoc(checker, holder) };
}
