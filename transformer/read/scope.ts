import type { Checker, Symbol } from "../checker/checker.js";
import { sourceOf, textOf, walk, type Node } from "../checker/nodes.js";
import { cached, memoIn } from "../memo.js";
import type { Site } from "../model/problem.js";

const NONE: ReadonlySet<string> = new Set();

/** The names of the type parameters that the children of `node` can see. */
const parametersInside: (checker: Checker, node: Node) => ReadonlySet<string> = memoIn((checker, node) => {
  const kind = checker.kindName(node.kind);
  if (kind === "SourceFile") return NONE;
  const outer = parametersInside(checker, node.parent);
  const own =
    kind === "MappedType"
      ? [node.typeParameter!]
      : kind === "ConditionalType"
        ? inferredParameters(checker, node)
        : node.typeParameters;
  return own?.length ? new Set([...outer, ...own.map((parameter) => parameter.name!.text!)]) : outer;
});

export function parametersAt(checker: Checker, node: Node): ReadonlySet<string> {
  return parametersInside(checker, node.parent);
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
export const freeParameters = memoIn((checker: Checker, root: Node): ReadonlySet<string> => {
  const visible = parametersAt(checker, root);
  if (visible.size === 0) return NONE;
  const free = new Set<string>();
  walk(root, (node) => {
    const kind = checker.kindName(node.kind);
    const name = kind === "TypeReference" ? node.typeName : kind === "InferType" ? node.typeParameter!.name : undefined;
    if (name?.text !== undefined && visible.has(name.text)) free.add(name.text);
  });
  return free;
});

const namesInBlock = memoIn((_: Checker, _block: Node) => new Map<string, Symbol | undefined>());

/** A type's name means the same throughout a block, so the compiler is asked once for each. */
export function symbolOfTypeName(checker: Checker, name: Node): Symbol | undefined {
  const text = checker.kindName(name.kind) === "Identifier" ? name.text! : textOf(name);
  const block = enclosingBlock(checker, name);
  const names = namesInBlock(checker, block);
  const isWorthAsking = names.size === Math.ceil((block.end - block.pos) / CHARACTERS_PER_QUESTION);
  if (checker.symbolsAt && isWorthAsking && !names.has(text)) {
    const unknown = [...typeNamesIn(checker, block)].filter(([other]) => !names.has(other));
    checker.symbolsAt(unknown.map(([, node]) => node)).forEach((symbol, i) => names.set(unknown[i]![0], symbol));
  }
  return cached(names, text, () => checker.symbolAt(name));
}

/** Searching this much text for names costs about as much as asking for one name alone. */
const CHARACTERS_PER_QUESTION = 20_000;

/** One mention of each plain name that the block's types refer to. */
function typeNamesIn(checker: Checker, block: Node): Map<string, Node> {
  const found = new Map<string, Node>();
  walk(block, (node) => {
    const kind = checker.kindName(node.kind);
    if (node !== block && BLOCKS.has(kind)) return false;
    const name = kind === "TypeReference" ? node.typeName! : undefined;
    if (!name || checker.kindName(name.kind) !== "Identifier") return true;
    if (!found.has(name.text!) && !parametersAt(checker, node).has(name.text!)) found.set(name.text!, name);
    return true;
  });
  return found;
}

const BLOCKS = new Set(["SourceFile", "ModuleBlock", "Block", "CaseClause", "DefaultClause"]);

function enclosingBlock(checker: Checker, node: Node): Node {
  while (!BLOCKS.has(checker.kindName(node.kind))) node = node.parent;
  return node;
}

export function siteOf(node: Node): Site {
  const { file, text } = sourceOf(node);
  return { file, text, start: node.pos, end: node.end };
}

export function hasModifier(checker: Checker, node: Node, ...kinds: string[]): boolean {
  return node.modifiers?.some((modifier) => kinds.includes(checker.kindName(modifier.kind))) ?? false;
}
