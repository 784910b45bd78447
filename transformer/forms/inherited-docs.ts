import { cached, memoIn, paragraphs } from "../../support/index.js";
import { declarationDoc, mergeDocs } from "../comments/index.js";
import { propertyNamed, type Checker, type Node, type NodeKind } from "../compiler/index.js";
import { REMARKS_TAG, tagRow, type Doc, type Tag } from "../model/index.js";
import { declarationsNamedBy, declarationsOfProperty, ownerOf, ownMembers } from "./declarations.js";

const MEMBERS = new Set<NodeKind>(["PropertySignature", "PropertyDeclaration", "Parameter", "GetAccessor"]);

/** A declaration's doc, with what it inherits: by `@inheritDoc`, or as a redeclared property with no comment. */
export function fullDoc(checker: Checker, declarations: readonly Node[]): Doc {
  const written = declarations.map((node) => declarationDoc(checker, node));
  const own = mergeDocs(written);
  const at = written.findIndex(({ inherits }) => inherits !== undefined);
  const isSilent = own.description === undefined && own.tags.length === 0;
  let base: Doc | undefined;
  if (at >= 0) base = inheritedDoc(checker, declarations[at]!, written[at]!.inherits);
  else if (isSilent) for (const heir of declarations) base ??= inheritedDoc(checker, heir, undefined);
  if (!base) return own;
  const isOverridden = ({ name, depth }: Tag): boolean =>
    own.tags.some((tag) => tag.name === name && tag.depth === depth);
  return {
    description: paragraphs(base.description, own.description),
    tags: [...base.tags.filter((tag) => !isOverridden(tag)), ...own.tags],
    problems: own.problems,
  };
}

/** A default or a key's name would change how values that already exist are read, so those stay with the base. */
function passesOn({ name, value }: Tag): boolean {
  const isProse = name === "description" || name === "title" || name === "message" || name === REMARKS_TAG;
  return isProse || tagRow(name)!.role === "constraint" || (name === "asType" && value === "integer");
}

/** Comments may name each other in a circle. */
const underway = new Set<Node>();

function inheritedDoc(checker: Checker, heir: Node, inherits: Doc["inherits"]): Doc | undefined {
  const sources = sourcesOf(checker, heir, inherits);
  if (sources.length === 0 || underway.has(heir)) return undefined;
  underway.add(heir);
  try {
    for (const declarations of sources) {
      const { description, tags } = fullDoc(checker, declarations);
      const kept = tags.filter(passesOn).map((tag) => ({ ...tag, inherited: true }));
      if (description !== undefined || kept.length > 0) return { description, tags: kept, problems: [] };
    }
    return undefined;
  } finally {
    underway.delete(heir);
  }
}

/** The declarations that one may inherit from, nearest first. */
function sourcesOf(checker: Checker, heir: Node, inherits: Doc["inherits"]): readonly (readonly Node[])[] {
  const named = inherits ? declarationsAt(checker, inherits.replace(/^.*!|^[^.]*#(?=\w+\.)/, ""), heir) : [];
  if (named.length > 0) return [named];
  const kind = checker.kindName(heir.kind);
  if (!MEMBERS.has(kind))
    return inherits === undefined ? [] : supertypes(heir).map((base) => declarationsNamedBy(checker, base));
  return overridden(checker, heir);
}

/** The declarations of a member in each type that its own extends or implements. */
export function overridden(checker: Checker, heir: Node): readonly (readonly Node[])[] {
  const owner = ownerOf(checker, heir);
  const name = owner.heritageClauses ? heir.name?.text : undefined;
  return name === undefined ? [] : (inheritedMembers(checker, owner).get(name) ?? []);
}

function supertypes({ heritageClauses }: Node): Node[] {
  return (heritageClauses ?? []).flatMap(({ types }) => [...types!]);
}

const inheritedMembers = memoIn((checker: Checker, owner: Node) => {
  const own = ownMembers(checker, owner).named;
  const found = new Map<string, (readonly Node[])[]>();
  for (const base of supertypes(owner)) {
    for (const property of checker.properties(checker.typeOfExpression(base))) {
      if (own.has(property.name))
        cached(found, property.name, () => []).push(declarationsOfProperty(checker, property));
    }
  }
  return found;
});

/** What a name such as `Options.port` or `api.Options` refers to. */
function declarationsAt(checker: Checker, path: string, location: Node): readonly Node[] {
  const [first, ...steps] = path.split(/[.#]/);
  const is = checker.flags.symbol;
  let symbol = checker.resolveName(first!, location);
  for (const step of steps) {
    if (!symbol) return [];
    const isType = symbol.flags & (is.Class | is.Interface | is.TypeAlias);
    const member = isType ? propertyNamed(checker, checker.declaredType(symbol), step) : undefined;
    symbol = member ?? (symbol.flags & is.Namespace ? checker.exportsOf(symbol).get(step) : undefined);
  }
  return symbol ? checker.declarations(symbol) : [];
}
