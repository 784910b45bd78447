import { memoIn, perContext } from "../../support/index.js";
import { isStandard, sourceOf, walk, type Checker, type Node } from "../compiler/index.js";
import { concernsData, hidesData, isBinding, type Tag } from "../model/index.js";
import { declarationsNamedBy, ownerOf } from "./declarations.js";
import type { Form } from "./form.js";
import { fullDoc } from "./inherited-docs.js";
import { constraintsIn, NO_VALUE, nodesOf, partsOfForm } from "./reach.js";

// The properties that have something to lose in a computed type.

const PROPERTY = /^Property(?:Signature|Declaration|Assignment)$/;

export function isTagged(checker: Checker, declaration: Node): boolean {
  return fullDoc(checker, [declaration]).tags.some(concernsData);
}

/** What a property leaves behind where only its type travels: its tags, those of erased aliases, and its key's style. */
export const tagsAtStake = memoIn((checker: Checker, property: Node): readonly Tag[] => {
  const owner = ownerOf(checker, property);
  const named = checker.kindName(owner.parent?.kind) === "TypeAliasDeclaration" ? owner.parent : owner;
  const ofAliases = erasedAliases(checker, property).flatMap((alias) => fullDoc(checker, [alias]).tags);
  return [
    ...fullDoc(checker, [property]).tags.filter(concernsData),
    ...ofAliases.filter((tag) => isBinding(tag) || hidesData(tag)),
    ...fullDoc(checker, [named]).tags.filter(({ name }) => name === "renameAll"),
  ];
});

/** The tagged aliases in a property's own type that the checker does not remember, such as one of `string`. */
function erasedAliases(checker: Checker, property: Node): Node[] {
  const holders = new Set([property]);
  for (const { type } of holders) {
    if (!type) continue;
    walk(type, (node) => {
      for (const next of declarationsNamedBy(checker, node))
        if (checker.kindName(next.kind) === "TypeAliasDeclaration" && !next.typeParameters?.length) holders.add(next);
      return checker.kindName(node.kind) !== "TypeLiteral";
    });
  }
  return [...holders]
    .slice(1)
    .filter((alias) => isTagged(checker, alias) && !checker.aliasOf(checker.typeOfTypeNode(alias.type!)));
}

/** The tagged properties that a form's text leads to, by any name of a type or of one of the user's values. */
export const taggedIn = memoIn((checker: Checker, root: Form): readonly Node[] => {
  const forms = new Set([root]);
  for (const form of forms) for (const part of partsOfForm(checker, form)) forms.add(part);
  const nodes = new Set([...forms].flatMap((form) => [...nodesOf(checker, form), form.closed ?? []].flat()));
  const bare = leadingToNoTag(checker);
  for (const node of nodes) for (const next of leadsOf(checker, node).mentions) if (!bare.has(next)) nodes.add(next);
  const tagged = [...new Set([...nodes].flatMap((node) => leadsOf(checker, node).tagged))];
  if (tagged.length === 0) for (const node of nodes) bare.add(node);
  return tagged;
});

/** Where each type reaches all the others, as in schema-dts, every search would cover them all again. */
const leadingToNoTag = perContext(() => new Set<Node>());

/** The tagged properties in a node's text, and the declarations that it names. */
const leadsOf = memoIn((checker: Checker, text: Node): { tagged: readonly Node[]; mentions: ReadonlySet<Node> } => {
  const tagged: Node[] = [];
  const mentions = new Set<Node>();
  const isOwn = !sourceOf(text).file.includes("/node_modules/");
  const mayBeValue = (name: Node): boolean =>
    name.parent.typeName !== name && checker.kindName(name.parent.kind) !== "PropertySignature";
  walk(text, (node) => {
    const kind = checker.kindName(node.kind);
    if (PROPERTY.test(kind) && tagsAtStake(checker, node).length > 0) tagged.push(node);
    const symbol = isOwn && kind === "Identifier" && mayBeValue(node) ? checker.symbolAt(node) : undefined;
    const values = symbol && !isStandard(checker, symbol) ? checker.declarations(symbol) : [];
    for (const next of values)
      if (/^(?:Variable|Function)Declaration$/.test(checker.kindName(next.kind))) mentions.add(next);
    for (const next of declarationsNamedBy(checker, node)) mentions.add(next);
    return isOwn || !NO_VALUE.test(kind);
  });
  return { tagged, mentions };
});

/**
 * The tagged properties whose written types a form has been given, as `Record<K, T[K]>` is given that of `T[K]`. A
 * condition on one key is not worked out, and may have read any of its inputs.
 */
export const takenFrom: (checker: Checker, form: Form) => readonly Node[] = memoIn((checker, form) => {
  if (form.kind === "conditional" && partsOfForm(checker, form).some(({ kind }) => kind === "key"))
    return taggedIn(checker, form);
  const holder = form.closed?.parent;
  const isOfTagged = holder && PROPERTY.test(checker.kindName(holder.kind)) && isTagged(checker, holder);
  return isOfTagged ? [holder] : [...new Set(partsOfForm(checker, form).flatMap((part) => takenFrom(checker, part)))];
});

/** The constrained declarations that only a form leads to. The checker finds a property, unless just its value is left. */
export const erasedIn: (checker: Checker, form: Form) => readonly Node[] = memoIn((checker, form) => {
  const parts = partsOfForm(checker, form);
  const holdsValue = form.kind === "documented" || parts.some((part) => part.kind === "key" && part.key.carriesTags);
  const own = constraintsIn(checker, form)
    .map(({ node }) => node)
    .filter((node) => holdsValue || !PROPERTY.test(checker.kindName(node.kind)));
  return [...new Set([...own, ...parts.flatMap((part) => erasedIn(checker, part))])];
});
