import { memoIn } from "../../support/index.js";
import { isTaggedPrivate } from "../comments/index.js";
import { isCopiedFunction, type Checker, type Node, type Symbol, type Type } from "../compiler/index.js";
import { hasClassModifier } from "../forms/index.js";

function isSymbolKeyed(symbol: Symbol): boolean {
  return symbol.escapedName.startsWith("__@");
}

export function isBrand(checker: Checker, symbol: Symbol): boolean {
  return isSymbolKeyed(symbol) && !(symbol.flags & checker.flags.symbol.Method);
}

export function isData(checker: Checker, symbol: Symbol, declarations: readonly Node[], owner: Type): boolean {
  const is = checker.flags.symbol;
  if (isSymbolKeyed(symbol) || symbol.escapedName.startsWith("__#") || symbol.flags & is.Method) return false;
  return declarations.every((declaration) => {
    if (isMethod(checker, declaration)) return !isCopiedFunction(checker, checker.typeOfSymbol(symbol));
    // A class's accessors are on its prototype. A mapped copy's are plain, unless only an instance can be such a copy.
    if (isClassAccessor(checker, declaration)) return !(symbol.flags & is.Accessor) && !keepsMethods(checker, owner);
    return !isPrivate(checker, declaration);
  });
}

export function isPrivate(checker: Checker, member: Node): boolean {
  return hasClassModifier(checker, member, "PrivateKeyword", "ProtectedKeyword") || isTaggedPrivate(checker, member);
}

function isMethod(checker: Checker, declaration: Node): boolean {
  return checker.kindName(declaration.kind).startsWith("Method");
}

function isClassAccessor(checker: Checker, declaration: Node): boolean {
  if (!checker.kindName(declaration.kind).endsWith("Accessor"))
    return hasClassModifier(checker, declaration, "AccessorKeyword");
  return checker.kindName(declaration.parent.kind).startsWith("Class");
}

const keepsMethods = memoIn((checker: Checker, type: Type): boolean =>
  checker
    .properties(type)
    .some((property) =>
      checker.declarations(property).some(({ kind }) => checker.kindName(kind) === "MethodDeclaration"),
    ),
);
