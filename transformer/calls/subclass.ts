import { isRecord } from "../../runtime/core/index.js";
import {
  isStandard,
  partsOf,
  sourceOf,
  textOf,
  walk,
  type Checker,
  type Node,
  type Symbol,
} from "../compiler/index.js";
import {
  formOf,
  formOfSymbol,
  freeParameters,
  scopeOf,
  typeOfForm,
  type Form,
  type FormChecker,
  type Scope,
} from "../forms/index.js";
import { warning, type Problem } from "../model/index.js";
import { constantOfType } from "../read/index.js";
import { derivedMember, labelOf, markedForm, markedType, OPTIONS_MARKER, productOf } from "./derived.js";
import type { Call, Request } from "./find.js";

function baseOf(checker: Checker, declaration: Node): Node | undefined {
  return declaration.heritageClauses?.find(({ token }) => checker.kindName(token) === "ExtendsKeyword")?.types![0];
}

/** Where an `extends` clause has type arguments outside a call: at its end, or inside it, as in `mix(Store<User>)`. */
export function instantiatedBases(checker: Checker, declaration: Node): Node[] {
  const base = baseOf(checker, declaration);
  const found: Node[] = [];
  if (base)
    walk(base, (node) => {
      const kind = checker.kindName(node.kind);
      if (kind === "ExpressionWithTypeArguments" && node.typeArguments?.length) found.push(node);
      return kind !== "Block" && !isClass(checker, node);
    });
  return found;
}

/** These leave the value inside them as it is. */
const WRAPPERS = new Set(["ParenthesizedExpression", "AsExpression", "SatisfiesExpression", "NonNullExpression"]);

/** Whether a class extends this very value. A function that takes it must be given the class itself, not one that fills it in. */
function isExtended(checker: Checker, { parent }: Node): boolean {
  const kind = checker.kindName(parent.kind);
  return WRAPPERS.has(kind) || kind === "ExpressionWithTypeArguments"
    ? isExtended(checker, parent)
    : kind === "HeritageClause";
}

/** A class's base, inside any parentheses. */
function extendedBy(checker: Checker, declaration: Node): Node | undefined {
  return (
    instantiatedBases(checker, declaration).find((base) => isExtended(checker, base)) ?? baseOf(checker, declaration)
  );
}

/** `class Users extends Repo<User> {}` is where the `Derived` parameter of `Repo`'s constructor gets its type. */
export function readSubclass(checker: FormChecker, base: Node, callees: Set<string>): Call | undefined {
  // A generic subclass is given its schema where it is constructed.
  if (freeParameters(checker, base).length > 0) return undefined;
  const found = inheritedConstructor(checker, base, callees);
  const appended: (Request | undefined)[] = [];
  const problems: Problem[] = [];
  found?.declaration.parameters!.forEach((parameter, i) => {
    const derived = parameter.type && derivedMember(checker, checker.typeOfTypeNode(parameter.type));
    if (!derived) return;
    const name = parameter.name?.text ?? "a Derived parameter";
    if (!isExtended(checker, base)) {
      const message = `The build cannot fill in ${name} where ${textOf(base)} is only a part of the base. Put the type arguments last, as in mix(Store)<User>, or extend a class that extends ${textOf(base)}.`;
      return void problems.push(warning("bad-call", message));
    }
    const form = (reading: FormChecker): Form =>
      markedForm(reading, parameter, inheritedConstructor(reading, base, callees)!.scope);
    const type = typeOfForm(checker, form(checker));
    const options = constantOfType(checker, markedType(checker, derived, OPTIONS_MARKER));
    const product = productOf(checker, derived);
    if (type && isRecord(options))
      appended[i] = { product, type, form, label: labelOf(base.typeArguments![0]!), options: [options] };
    else {
      const message = `The build cannot fill in ${name} for a subclass. Unless its callers do, pass it to super(…), as in super(schemaFor<…>()).`;
      problems.push(warning("bad-call", message));
    }
  });
  return appended.length + problems.length > 0
    ? { node: base, appended: [...appended], problems, isBase: true }
    : undefined;
}

function inheritedConstructor(
  checker: FormChecker,
  first: Node,
  callees: Set<string>,
): { declaration: Node; scope: Scope } | undefined {
  const seen = new Set<Node>();
  let scope: Scope | undefined;
  for (let base: Node | undefined = first; base && !seen.has(base);) {
    seen.add(base);
    const args = Array.from(base.typeArguments ?? [], (argument) => formOf(checker, argument, scope));
    const { symbol, owner } = constructedBy(checker, base) ?? {};
    if (!symbol || !owner) return undefined;
    callees.add(sourceOf(owner).file);
    if (!isClass(checker, owner)) return { declaration: owner, scope: scopeOf(checker, owner, args) };
    const form = formOfSymbol(checker, symbol, args);
    scope = scopeOf(checker, owner, form.kind === "reference" ? form.args : args);
    const declaration = owner.members!.find(({ kind }) => checker.kindName(kind) === "Constructor");
    if (declaration) return { declaration, scope };
    base = extendedBy(checker, owner);
  }
  return undefined;
}

function isClass(checker: Checker, node: Node): boolean {
  return checker.kindName(node.kind).startsWith("Class");
}

/**
 * The class or construct signature that takes a base's type arguments. The base may be any expression, so its type
 * tells. That of `mix(Store)` is `typeof Mixin & typeof Store`.
 */
function constructedBy(checker: Checker, base: Node): { symbol: Symbol; owner: Node } | undefined {
  const constructs = (node: Node): boolean =>
    isClass(checker, node) || /^Construct(?:orType|Signature)$/.test(checker.kindName(node.kind));
  const owners = partsOf(checker, checker.typeOfExpression(base.expression!)).flatMap((part) => {
    const symbol = checker.symbolOf(part);
    if (!symbol || isStandard(checker, symbol)) return [];
    const nodes = checker.declarations(symbol).flatMap((node) => [node, ...(node.members ?? [])]);
    return nodes.filter(constructs).map((owner) => ({ symbol, owner }));
  });
  return owners.find(({ owner }) => (owner.typeParameters?.length ?? 0) >= (base.typeArguments?.length ?? 0));
}
