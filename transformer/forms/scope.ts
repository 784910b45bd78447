import { cached, memoIn } from "../../support/index.js";
import { sourceOf, textOf, walk, type Checker, type Node, type Symbol, type Type } from "../compiler/index.js";
import type { Form, SyntaxForm } from "./form.js";

const NONE: ReadonlySet<string> = new Set();

/** The names of the type parameters that the children of `node` can see. */
const parametersInside: (checker: Checker, node: Node) => ReadonlySet<string> = memoIn((checker, node) => {
  const kind = checker.kindName(node.kind);
  const outer = parametersAt(checker, node);
  const own =
    kind === "MappedType"
      ? [node.typeParameter!]
      : kind === "ConditionalType"
        ? inferredParameters(checker, node)
        : node.typeParameters;
  return own?.length ? new Set([...outer, ...own.map((parameter) => parameter.name!.text!)]) : outer;
});

/** The commonest parents of a type, none of which declares a parameter. */
const PLAIN_PARENTS = new Set(["PropertySignature", "UnionType", "ArrayType", "TypeReference", "IntersectionType"]);
/** A chain of operators or calls may be deeper than the stack. */
const CHAINED = new Set(["Other", "CallExpression", "PropertyAccessExpression"]);

function declaresNone(checker: Checker, node: Node): boolean {
  const kind = checker.kindName(node.kind);
  return PLAIN_PARENTS.has(kind) || (CHAINED.has(kind) && !node.typeParameters && node.parent !== undefined);
}

export function parametersAt(checker: Checker, node: Node): ReadonlySet<string> {
  let { parent } = node;
  // A module's type is declared by its file.
  if (!parent) return NONE;
  while (declaresNone(checker, parent)) parent = parent.parent;
  return parametersInside(checker, parent);
}

/** The parameters that a conditional type declares with `infer`. */
export const inferredParameters = memoIn((checker: Checker, conditional: Node): Node[] => {
  const found: Node[] = [];
  walk(conditional.extendsType!, (node) => {
    if (checker.kindName(node.kind) === "InferType") found.push(node.typeParameter!);
  });
  return found;
});

/** The type parameters from outside a type node that it mentions. With none, it means the same wherever it is used. */
export function freeParameters(checker: Checker, root: Node): readonly string[] {
  const mayHaveAny = parametersAt(checker, root).size > 0 || indexesThis(checker, root.getSourceFile());
  return mayHaveAny ? mentionedParameters(checker, root) : NO_NAMES;
}

/** The type that a declaration is written with, if that mentions no type parameter. */
export function closedTypeOf(checker: Checker, { type }: Node): Type | undefined {
  return type && freeParameters(checker, type).length === 0 ? checker.typeOfTypeNode(type) : undefined;
}

/** The forms that a node has been given for the parameters that it mentions, its own among them. */
export function givenForms(checker: Checker, { node, scope }: SyntaxForm): Form[] {
  const own = Array.from(node.typeParameters ?? [], ({ name }) => name!.text!);
  return [...freeParameters(checker, node), ...own].flatMap((name) => scope.get(name) ?? []);
}

/** In `this["id"]`, `this` is a parameter that each subtype fills in with itself. */
export const THIS = "this";

export const indexesThis = memoIn((_: Checker, file: Node): boolean => /\bthis\s*\[/.test(sourceOf(file).text));

export function isIndexedThis(checker: Checker, node: Node): boolean {
  return checker.kindName(node.kind) === "ThisType" && checker.kindName(node.parent.kind) === "IndexedAccessType";
}

const NO_NAMES: readonly string[] = [];

const mentionedParameters = memoIn((checker: Checker, root: Node): readonly string[] => {
  const visible = parametersAt(checker, root);
  const free = new Set<string>();
  walk(root, (node) => {
    const kind = checker.kindName(node.kind);
    const name = kind === "TypeReference" ? node.typeName : kind === "InferType" ? node.typeParameter!.name : undefined;
    const text = name?.text;
    if (text !== undefined && visible.has(text)) free.add(text);
    if (isIndexedThis(checker, node)) free.add(THIS);
  });
  return [...free];
});

const mentionsInBlock = memoIn((_: Checker, _block: Node) => new Map<string, Node>());
const symbolOfMention = memoIn((checker: Checker, name: Node) => checker.symbolAt(name));

/** A type's name means the same throughout a block, so the compiler is asked only about its first mention. */
export function firstMention(checker: Checker, name: Node): Node {
  const text = checker.kindName(name.kind) === "Identifier" ? name.text! : textOf(name);
  return cached(mentionsInBlock(checker, enclosingBlock(checker, name)), text, () => name);
}

export function symbolOfTypeName(checker: Checker, name: Node): Symbol | undefined {
  return symbolOfMention(checker, firstMention(checker, name));
}

const BLOCKS = new Set(["SourceFile", "ModuleBlock", "Block", "CaseClause", "DefaultClause"]);

function enclosingBlock(checker: Checker, node: Node): Node {
  while (!BLOCKS.has(checker.kindName(node.kind))) node = node.parent;
  return node;
}

/** For the modifiers that only a class's members have. */
export function hasClassModifier(checker: Checker, node: Node, ...kinds: string[]): boolean {
  if (checker.kindName(node.kind) === "PropertySignature") return false;
  return node.modifiers?.some((modifier) => kinds.includes(checker.kindName(modifier.kind))) ?? false;
}
