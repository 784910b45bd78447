import { memoIn, perContext } from "../../support/index.js";
import { isStandard, walk, type Checker, type Node, type Symbol, type Type } from "../compiler/index.js";
import type { FormChecker } from "./form-checker.js";
import { firstMention, freeParameters, parametersAt } from "./scope.js";

/** The types lead to most declarations. Names lead on to the bases and aliases that the checker erases, and to much else. */
const MAX_ROUNDS = 5;

const BEHAVIOUR = /^(?:Method|Function|Constructor$|Block$|ArrowFunction$)|Accessor$/;
const NAMELESS = new Set(["StringKeyword", "NumberKeyword", "BooleanKeyword", "LiteralType"]);
const COMPUTED = new Set(["TypeOperator", "IndexedAccessType", "TypeQuery"]);

const symbolsMet = perContext(() => new Set<Symbol>());

/**
 * Where questions are costly, asks in a few batches what reading `types` is likely to ask one by one. `written` are the
 * nodes that they were written as. It changes no answer.
 */
export function lookAhead(checker: FormChecker, types: readonly Type[], written: readonly Node[] = []): void {
  const { prefetch } = checker;
  if (!prefetch) return;
  const met = symbolsMet(checker);
  const is = checker.flags.symbol;
  const isRead = (symbol: Symbol): boolean =>
    Boolean(symbol.flags & is.TypeAlias) ||
    Boolean(symbol.flags & (is.Interface | is.Class) && !isStandard(checker, symbol));

  let symbols = prefetch.types(types);
  const typeNodes: Node[] = [];
  for (let round = 0; round < MAX_ROUNDS && (round === 0 || symbols.length > 0); round++) {
    const fresh = symbols.filter((symbol) => !met.has(symbol) && met.add(symbol) && isRead(symbol));
    prefetch.declaredTypes(fresh);
    const roots = [...(round === 0 ? written : []), ...fresh.flatMap((symbol) => checker.declarations(symbol))];
    const names = new Set<Node>();
    for (const root of roots) collect(checker, root, names, typeNodes);
    symbols = prefetch.names([...names]);
  }
  lookAtTypeNodes(checker, typeNodes);
}

/** The checker is only ever asked about a node that mentions no type parameter. */
function lookAtTypeNodes(checker: Checker, nodes: readonly Node[]): void {
  checker.prefetch?.typeNodes(nodes.filter((node) => freeParameters(checker, node).length === 0));
}

/** A condition on one property's type is usually part of a mapped type, which goes on to ask it of the others. */
export function lookAtSiblings(checker: Checker, { parent }: Node): void {
  if (checker.kindName(parent.kind) === "PropertySignature") lookAtMembers(checker, parent.parent);
}

const lookAtMembers = memoIn((checker: Checker, owner: Node): void => {
  const written = (owner.members ?? []).flatMap(({ type }) => type ?? []);
  lookAtTypeNodes(checker, written);
});

/** Finds the names in a declaration's data, and the nodes whose types no name gives. */
function collect(checker: Checker, root: Node, names: Set<Node>, typeNodes: Node[]): void {
  walk(root, (node) => {
    const kind = checker.kindName(node.kind);
    if (kind === "PropertySignature") return !NAMELESS.has(checker.kindName(node.type?.kind));
    if (kind === "Identifier" || NAMELESS.has(kind)) return false;
    if (kind === "TypeReference") {
      const name = node.typeName!;
      if (!parametersAt(checker, node).has(name.text!)) names.add(firstMention(checker, name));
      const args = node.typeArguments;
      if (!args) return false;
      typeNodes.push(node, ...args.filter((argument) => checker.kindName(argument.kind) !== "TypeReference"));
    } else if (kind === "ExpressionWithTypeArguments") {
      if (checker.kindName(node.expression!.kind) !== "CallExpression") names.add(node.expression!);
    } else if (kind === "ImportType") {
      if (node.qualifier && !node.isTypeOf) names.add(node.qualifier);
    } else if (kind === "IndexSignature") {
      typeNodes.push(node.parameters![0]!.type!);
    } else if (kind === "ConditionalType") {
      typeNodes.push(node.extendsType!);
    } else if (COMPUTED.has(kind)) {
      typeNodes.push(node);
      if (kind === "TypeQuery") names.add(node.exprName!);
    }
    return !BEHAVIOUR.test(kind);
  });
}
