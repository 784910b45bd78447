import { memoIn, perContext } from "../../support/index.js";
import { sourceOf, walk, type Checker, type Node, type Symbol } from "../compiler/index.js";
import { aliasDeclaration, declarationsNamedBy, symbolMentioned } from "./declarations.js";
import { freeParameters } from "./scope.js";

// What an alias's text says about it, whatever its arguments are.

/** A utility, such as `DeepPartial<T>`, makes its result out of its arguments. `Page<T>` only holds its argument. */
export function isUtility(checker: Checker, declaration: Node): boolean {
  return passedParameters(checker, declaration).length > 0;
}

const passedByAlias = perContext(() => new Map<Node, readonly string[]>());

function passedParameters(checker: Checker, declaration: Node): readonly string[] {
  if (checker.kindName(declaration.kind) !== "TypeAliasDeclaration" || !declaration.typeParameters?.length) return [];
  const known = passedByAlias(checker);
  if (!known.has(declaration)) {
    // An alias that is its own body is an error of the compiler's, and must not hang us.
    known.set(declaration, []);
    known.set(declaration, passedBy(checker, declaration.type!));
  }
  return known.get(declaration)!;
}

/** The arguments of a reference that a utility makes its result out of. */
function passedArguments(checker: Checker, reference: Node): Node[] {
  const target = aliasDeclaration(checker, symbolMentioned(checker, reference));
  const passed = target ? passedParameters(checker, target) : [];
  if (passed.length === 0) return [];
  return (reference.typeArguments ?? []).filter((_, i) =>
    passed.includes(target!.typeParameters![i]?.name!.text ?? ""),
  );
}

function passedBy(checker: Checker, node: Node): readonly string[] {
  const all = (): readonly string[] => freeParameters(checker, node);
  switch (checker.kindName(node.kind)) {
    case "ParenthesizedType":
    case "RestType":
    case "TypeOperator":
      return passedBy(checker, node.type!);
    case "UnionType":
    case "IntersectionType":
      return node.types!.flatMap((part) => passedBy(checker, part));
    case "TupleType":
      return node.elements!.filter((one) => isSpread(checker, one)).flatMap((one) => passedBy(checker, one.type!));
    case "TemplateLiteralType":
      // `${Prefix}_${string}` only holds its argument.
      return node.templateSpans!.flatMap(({ type }) => (type!.typeArguments ? passedBy(checker, type!) : []));
    case "IndexedAccessType":
      return all();
    case "ConditionalType":
      return choosesOwnObject(checker, node) ? [] : all();
    case "MappedType":
      return contains(node, ({ kind }) => /^(?:TypeOperator|IndexedAccessType)$/.test(checker.kindName(kind)))
        ? all()
        : [];
    case "TypeReference":
      if (!symbolMentioned(checker, node)) return all();
      // A tuple is how one utility hands several arguments to another.
      return passedArguments(checker, node).flatMap((one) =>
        checker.kindName(one.kind) === "TupleType" ? freeParameters(checker, one) : passedBy(checker, one),
      );
    default:
      return [];
  }
}

export function isSpread(checker: Checker, element: Node): boolean {
  const kind = checker.kindName(element.kind);
  return kind === "RestType" || (kind === "NamedTupleMember" && element.dotDotDotToken !== undefined);
}

/** As `T extends void ? { ok: true } : { ok: true; value: T }` does. */
function choosesOwnObject(checker: Checker, node: Node): boolean {
  const kind = checker.kindName(node.kind);
  if (kind !== "ConditionalType")
    return kind === "NeverKeyword" || (kind === "TypeLiteral" && node.members!.length > 0);
  return choosesOwnObject(checker, node.trueType!) && choosesOwnObject(checker, node.falseType!);
}

/** Whether an alias puts named properties of its own beside its argument, as `T & { id: string }` does. */
export function addsProperties(checker: Checker, declaration: Node): boolean {
  const nodes = new Set([declaration]);
  for (const node of nodes) {
    const kind = checker.kindName(node.kind);
    if (node.members?.some(({ name }) => name?.text !== undefined) && kind !== "EnumDeclaration") return true;
    const isWrapper = kind === "TypeAliasDeclaration" || kind === "ParenthesizedType";
    for (const next of isWrapper ? [node.type!] : (node.types ?? declarationsNamedBy(checker, node))) nodes.add(next);
  }
  return false;
}

function contains(root: Node, isWanted: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= isWanted(node)));
  return found;
}

/** A helper of another utility, whose name means nothing to those who use that one. */
export const isPrivateUtility = memoIn((checker: Checker, declaration: Node): boolean => {
  if (!declaration.typeParameters?.length) return false;
  if (
    !isUtility(checker, declaration) &&
    (addsProperties(checker, declaration) || !mentionsUtility(checker, declaration))
  )
    return false;
  const name = declaration.name!;
  if (name.text!.startsWith("_")) return true;
  const { file } = sourceOf(declaration);
  const [, ...packages] = file.split("/node_modules/");
  if (packages.length === 0) return false;
  if (/\/internals?[/.]/.test(packages.at(-1)!)) return true;
  const module = checker.kindName(declaration.parent.kind) === "SourceFile" && checker.moduleSymbol(declaration.parent);
  return Boolean(module) && !exportedBy(checker, module as Symbol).has(checker.symbolAt(name)!);
});

/** Whether a utility works on its argument. `Secret<T> = T` only marks it. */
export function computes(checker: Checker, declaration: Node): boolean {
  const isOperation = ({ kind }: Node): boolean =>
    /^(?:Mapped|Conditional|IndexedAccess)Type$/.test(checker.kindName(kind));
  return contains(declaration.type!, isOperation) || mentionsUtility(checker, declaration);
}

function mentionsUtility(checker: Checker, declaration: Node): boolean {
  return contains(declaration, (node) =>
    declarationsNamedBy(checker, node).some((target) => target !== declaration && isUtility(checker, target)),
  );
}

const exportedBy = memoIn((checker: Checker, module: Symbol) => new Set(checker.exportsOf(module).values()));

/**
 * The aliases that must be worked out to learn what kind of type an alias is, by their mention. Those inside an object
 * or array are not among them, since they are looked at only where the checker has found such a member.
 */
const neededAliases = memoIn((checker: Checker, declaration: Node): ReadonlyMap<Node, Node> => {
  const needed = new Map<Node, Node>();
  const pending = [declaration.type!];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const kind = checker.kindName(node.kind);
    if (kind === "TypeReference") {
      const target = node.typeArguments && aliasDeclaration(checker, symbolMentioned(checker, node));
      if (target) needed.set(node, target);
      if (target) pending.push(...passedArguments(checker, node));
    } else if (kind === "TupleType") {
      pending.push(...node.elements!.filter((element) => isSpread(checker, element)));
    } else if (kind === "MappedType" && !isIndexed(checker, node)) {
      pending.push(node.typeParameter!.constraint!);
    } else if (
      kind !== "ArrayType" &&
      kind !== "FunctionType" &&
      (kind !== "TypeLiteral" || isIndexed(checker, node))
    ) {
      node.forEachChild((child) => void pending.push(child));
    }
  }
  return needed;
});

function isIndexed(checker: Checker, { parent }: Node): boolean {
  return checker.kindName(parent.kind) === "IndexedAccessType";
}

/** Whether working out a reference leads to the alias that it stands in, with no object or array in between. */
export function isRecursiveMention(checker: Checker, reference: Node): boolean {
  let owner = reference;
  while (owner.parent && checker.kindName(owner.kind) !== "TypeAliasDeclaration") owner = owner.parent;
  const target = owner.parent && neededAliases(checker, owner).get(reference);
  if (!target) return false;
  const reached = new Set([target]);
  for (const alias of reached) for (const next of neededAliases(checker, alias).values()) reached.add(next);
  return reached.has(owner);
}
