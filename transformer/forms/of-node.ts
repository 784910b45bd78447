import { memoIn } from "../../support/index.js";
import { commentSettings, declarationDoc, docOf, isJavaScript, NO_DOC } from "../comments/index.js";
import {
  isMarkedOptional,
  isStandard,
  shapeOf,
  siteOf,
  sourceOf,
  type LiteralValue,
  type Node,
  type NodeKind,
  type Shape,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import { findTag, type Doc } from "../model/index.js";
import { deeper, NEW_FORM, remembered, spend } from "./budget.js";
import { aliasDeclaration } from "./declarations.js";
import type { FormChecker } from "./form-checker.js";
import { GUESSED, NO_SCOPE, UNKNOWN, type AliasForm, type Form, type Scope, type TupleForm } from "./form.js";
import { constraintsIn, cutFrom } from "./reach.js";
import { freeParameters, isIndexedThis, parametersAt, symbolOfTypeName, THIS } from "./scope.js";
import { isRecursiveMention, isSpread } from "./utilities.js";

const KEYWORD_SHAPES = new Map<NodeKind, Shape | "boolean">([
  ["StringKeyword", "string"],
  ["NumberKeyword", "number"],
  ["BooleanKeyword", "boolean"],
  ["BigIntKeyword", "bigint"],
  ["ObjectKeyword", "nonPrimitive"],
  ["AnyKeyword", "any"],
  ["UnknownKeyword", "any"],
  ["NeverKeyword", "never"],
  ["UndefinedKeyword", "undefined"],
  ["VoidKeyword", "undefined"],
]);

/** In JSDoc these mean something else than the types of their names, if there are any. */
const JSDOC_NAMES = /^(?:Object|String|Number|Boolean|BigInt|Void|Undefined|Null|array|function|promise)$/;

/** Makes a node's form for the type parameters that it is given. */
type FormMaker = (scope: Scope) => Form;

/** TypeScript 7 parses types far deeper than our stack reaches. One past this is left unresolved, with the `limit`. */
const MAX_NESTING = 500;
let nesting = 0;

export function formOf(checker: FormChecker, node: Node | undefined, scope: Scope = NO_SCOPE): Form {
  if (!node) return UNKNOWN;
  if (nesting > MAX_NESTING) return { kind: "unresolved", node, limit: MAX_NESTING };
  nesting++;
  try {
    const known = knownAt(checker, node);
    return typeof known === "function" ? known(scope) : known;
  } finally {
    nesting--;
  }
}

/** A generic's nodes are met once for each instance, so their syntax is read only the first time. */
const knownAt = remembered((checker: FormChecker, node: Node): Form | FormMaker => {
  const shape = KEYWORD_SHAPES.get(checker.kindName(node.kind));
  if (shape) return { kind: "keyword", shape, closed: node };
  const read = readNode(checker, node);
  if (freeParameters(checker, node).length > 0) return read;
  const form = typeof read === "function" ? read(NO_SCOPE) : read;
  // A heritage clause is no type node in the classic tree.
  if (form.closed || checker.kindName(node.parent.kind) === "HeritageClause") return form;
  return { ...form, closed: node };
});

/** The checker's type for a form, where that can be had without instantiating anything. */
export function typeOfForm(checker: FormChecker, form: Form): Type | undefined {
  if (form.kind === "documented") return typeOfForm(checker, form.inner);
  if (form.type) return form.type;
  if ((form.kind === "alias" || form.kind === "reference") && form.args.length === 0) {
    return checker.declaredType(form.symbol);
  }
  return form.closed && checker.typeOfTypeNode(form.closed);
}

export const aliasBody = remembered((checker: FormChecker, alias: AliasForm): Form => {
  if (alias.args.length > 0) spend(checker, NEW_FORM);
  return formOf(checker, alias.declaration.type, scopeOf(checker, alias.declaration, alias.args));
});

export function scopeOf(checker: FormChecker, declaration: Node, args: readonly Form[]): Scope {
  const names = parameterNames(checker, declaration);
  return names.length > 0 ? new Map(names.map((name, i) => [name, args[i] ?? UNKNOWN])) : NO_SCOPE;
}

const parameterNames = memoIn((_: FormChecker, { typeParameters }: Node): readonly string[] =>
  Array.from(typeParameters ?? [], ({ name }) => name!.text!),
);

/** The form of a reference to `symbol`, with defaults for the arguments that were left out. */
export function formOfSymbol(checker: FormChecker, symbol: Symbol, given: readonly Form[]): Form {
  const is = checker.flags.symbol;
  const declaration = aliasDeclaration(checker, symbol);
  if (declaration) return { kind: "alias", symbol, declaration, args: withDefaults(checker, declaration, given) };
  if (!(symbol.flags & (is.Class | is.Interface | is.Enum))) return UNKNOWN;
  if (isStandard(checker, symbol)) {
    const isArray = symbol.name === "Array" || symbol.name === "ReadonlyArray";
    if (isArray) return { kind: "array", element: given[0] ?? UNKNOWN };
    // Some gain defaulted parameters in later libraries, and their declarations are costly to fetch.
    return { kind: "reference", symbol, args: symbol.name === "Uint8Array" ? [UNKNOWN] : given };
  }
  const generic = checker.declarations(symbol).find((node) => parameterNames(checker, node).length > 0);
  return { kind: "reference", symbol, args: generic ? withDefaults(checker, generic, given) : [] };
}

export function literalOfNode(checker: FormChecker, node: Node): LiteralValue | undefined {
  switch (checker.kindName(node.kind)) {
    case "StringLiteral":
    case "NoSubstitutionTemplateLiteral":
      return node.text;
    case "NumericLiteral":
      return Number(node.text);
    case "TrueKeyword":
      return true;
    case "FalseKeyword":
      return false;
    case "PrefixUnaryExpression": {
      const operand = literalOfNode(checker, node.operand!);
      return checker.kindName(node.operator) === "MinusToken" && typeof operand === "number" ? 0 - operand : undefined;
    }
    default:
      return undefined;
  }
}

function withDefaults(checker: FormChecker, declaration: Node, given: readonly Form[]): readonly Form[] {
  if (given.length === parameterNames(checker, declaration).length) return given;
  const args: Form[] = [];
  for (const parameter of declaration.typeParameters ?? []) {
    const written = parameter.default ?? parameter.defaultType;
    // A default may mention the type that it is a default of.
    const byDefault = (): Form => formOf(checker, written, scopeOf(checker, declaration, args));
    args.push(given[args.length] ?? deeper(checker, byDefault) ?? UNKNOWN);
  }
  return args;
}

function readNode(checker: FormChecker, node: Node): Form | FormMaker {
  const other: FormMaker = (scope) => ({ kind: "other", node, scope });

  switch (checker.kindName(node.kind)) {
    case "TypeReference":
      return readReference(checker, node, node.typeName!);
    case "ExpressionWithTypeArguments":
      return readReference(checker, node, node.expression!);
    case "ImportType":
      return node.qualifier && !node.isTypeOf ? readReference(checker, node, node.qualifier) : other;
    case "LiteralType": {
      const literal = node.literal!;
      if (checker.kindName(literal.kind) === "NullKeyword") return { kind: "keyword", shape: "null", closed: node };
      const value = literalOfNode(checker, literal);
      return value === undefined ? other : { kind: "literal", value, closed: node };
    }
    case "JSDocNullableType": {
      const parts = (scope: Scope): Form[] => [formOf(checker, node.type, scope), { kind: "keyword", shape: "null" }];
      return (scope) => ({ kind: "union", parts: parts(scope) });
    }
    case "JSDocNonNullableType":
    case "JSDocOptionalType":
    case "ParenthesizedType": {
      const { type } = node;
      return (scope) => formOf(checker, type, scope);
    }
    case "TypeOperator": {
      const { type } = node;
      if (checker.kindName(node.operator) === "ReadonlyKeyword")
        return (scope) => ({ ...formOf(checker, type, scope), closed: undefined });
      return (scope) => firstUnresolved(checker, [formOf(checker, type, scope)]) ?? other(scope);
    }
    case "ArrayType": {
      const { elementType } = node;
      return (scope) => ({ kind: "array", element: formOf(checker, elementType, scope) });
    }
    case "TupleType":
      return (scope) => ({
        kind: "tuple",
        elements: node.elements!.map((element) => readElement(checker, element, scope)),
      });
    case "UnionType":
      return readUnionNode(checker, node);
    case "IntersectionType":
      return readIntersectionNode(checker, node);
    case "TypeLiteral":
      return (scope) => ({ kind: "members", node, scope });
    case "MappedType": {
      const { constraint } = node.typeParameter!;
      return (scope) =>
        firstUnresolved(checker, [formOf(checker, constraint, scope)]) ?? { kind: "mapped", node, scope };
    }
    case "ConditionalType": {
      const { checkType } = node;
      return (scope) =>
        firstUnresolved(checker, [formOf(checker, checkType, scope)]) ?? { kind: "conditional", node, scope };
    }
    case "FunctionType":
      return (scope) => ({ kind: "function", node, scope });
    case "IndexedAccessType": {
      const { objectType, indexType } = node;
      return (scope) => {
        const object = formOf(checker, objectType, scope);
        const index = formOf(checker, indexType, scope);
        const found =
          firstUnresolved(checker, [object, index]) ?? checker.computed.indexedAccess(checker, object, index);
        return found.kind === "unknown" && !found.isCut ? other(scope) : found;
      };
    }
    case "ThisType":
      return isIndexedThis(checker, node) ? (scope) => scope.get(THIS) ?? UNKNOWN : other;
    case "TypeQuery":
      return (scope) => deeper(checker, () => readTypeQuery(checker, node, scope)) ?? other(scope);
    default:
      return other;
  }
}

function readUnionNode(checker: FormChecker, union: Node): FormMaker {
  let from = union.pos;
  const members = union.types!.map((node) => {
    const doc = docOf(checker, node, from);
    from = node.end;
    return { node, doc };
  });
  return (scope) => {
    const parts = members.map(({ node, doc }) => documented(formOf(checker, node, scope), doc, node));
    return firstUnresolved(checker, parts) ?? { kind: "union", parts };
  };
}

function readIntersectionNode(checker: FormChecker, intersection: Node): FormMaker {
  const members = [...intersection.types!];
  return (scope) => {
    const all = members.map((member) => formOf(checker, member, scope));
    const parts = all.filter((part) => part.kind !== "members" || part.node.members!.length > 0);
    if (parts.length === 1 && all.length > 1) return { kind: "choice", parts, without: ["null", "undefined"] };
    return firstUnresolved(checker, parts) ?? { kind: "intersection", parts: all };
  };
}

function readReference(checker: FormChecker, node: Node, name: Node): Form | FormMaker {
  const kind = checker.kindName(node.kind);
  const nameKind = checker.kindName(name.kind);
  const visible = parametersAt(checker, node);
  if (visible.size > 0 && kind !== "ImportType" && nameKind === "Identifier") {
    const text = name.text!;
    if (visible.has(text)) return (scope) => scope.get(text) ?? UNKNOWN;
  }

  if (JSDOC_NAMES.test(name.text ?? "") && isJavaScript(sourceOf(node).file))
    return (scope) => ({ kind: "other", node, scope });

  const symbol =
    kind === "TypeReference"
      ? symbolOfTypeName(checker, name)
      : nameKind === "CallExpression"
        ? undefined
        : checker.symbolAt(name);
  if (!symbol) {
    // A class may extend any expression, such as a call to a mixin.
    const isName = kind !== "ExpressionWithTypeArguments" || nameKind === "Identifier" || name.name;
    return isName ? { kind: "unresolved", node: name } : UNKNOWN;
  }
  const written = [...(node.typeArguments ?? [])];
  const recurs = written.length > 0 && visible.size > 0 && isRecursiveMention(checker, node);
  return (scope) => {
    const args = written.map((argument) => formOf(checker, argument, scope));
    const form =
      args.length === 0
        ? plainReference(checker, symbol)
        : withStated(formOfSymbol(checker, symbol, args), args.length);
    // The compiler's recursion ended, so ours does too while it takes the same branches. After a guess it need not.
    if (recurs && form.kind === "alias") return scope.has(GUESSED) ? cutFrom(checker, form) : { ...form, recurs };
    return firstUnresolved(checker, args) ?? (form.kind === "unknown" ? { kind: "other", node, scope } : form);
  };
}

const plainReference = remembered((checker: FormChecker, symbol: Symbol): Form => formOfSymbol(checker, symbol, []));

function readElement(checker: FormChecker, element: Node, scope: Scope): TupleForm["elements"][number] {
  const kind = checker.kindName(element.kind);
  const isWrapped = kind === "NamedTupleMember" || kind === "RestType" || kind === "OptionalType";
  const form = documented(
    formOf(checker, isWrapped ? element.type : element, scope),
    elementDoc(checker, element),
    element,
  );
  const optional = kind === "OptionalType" || (kind === "NamedTupleMember" && isMarkedOptional(element));
  return { form, spread: isSpread(checker, element), optional };
}

/** The comment of a tuple's element or of a parameter. For an editor, its label is its title. */
export function elementDoc(checker: FormChecker, element: Node): Doc {
  const doc =
    checker.kindName(element.kind) === "Parameter" ? declarationDoc(checker, element) : docOf(checker, element);
  const label = commentSettings(checker).forEditor ? element.name?.text : undefined;
  if (label === undefined || findTag(doc.tags, "title")) return doc;
  return { ...doc, tags: [{ name: "title", value: label, depth: 0, site: siteOf(element) }, ...doc.tags] };
}

/** `typeof x` is written where `x` is declared. Narrowing may have removed some of it. */
function readTypeQuery(checker: FormChecker, node: Node, outer: Scope): Form | undefined {
  const symbol = checker.symbolAt(node.exprName!);
  const declarations = symbol && !isStandard(checker, symbol) ? checker.declarations(symbol) : [];
  const declaration = declarations.find(({ kind }) =>
    /^(?:Variable|Function)Declaration$/.test(checker.kindName(kind)),
  );
  if (!declaration) return undefined;
  // The arguments of `typeof make<User>` are followed where they have constraints to lose.
  const args = Array.from(node.typeArguments ?? [], (argument) => formOf(checker, argument, outer));
  const isAtStake = args.some((argument) => constraintsIn(checker, argument).length > 0);
  const functionAt = (at: Node): Form => ({
    kind: "function",
    node: at,
    scope: isAtStake ? scopeOf(checker, at, args) : NO_SCOPE,
  });
  if (checker.kindName(declaration.kind) === "FunctionDeclaration")
    return declarations.length === 1 ? functionAt(declaration) : undefined;
  if (declaration.type) return { kind: "choice", parts: [formOf(checker, declaration.type)] };
  const { initializer } = declaration;
  const isFunction = /^(?:ArrowFunction|FunctionExpression)$/.test(checker.kindName(initializer?.kind));
  return isFunction ? functionAt(initializer!) : undefined;
}

export function documented(inner: Form, doc: Doc, node: Node): Form {
  return doc === NO_DOC || inner.kind === "unresolved" ? inner : { kind: "documented", inner, doc, node };
}

/** The checker makes `Partial<Missing>` an open record and `Missing | X` any, so the fault is carried outwards here. */
export function firstUnresolved(checker: FormChecker, forms: readonly Form[]): Form | undefined {
  for (const form of forms) {
    if (form.kind === "unresolved") return { kind: "unresolved", node: form.node, limit: form.limit };
    if (form.kind === "alias" && shapeOf(checker, checker.declaredType(form.symbol)) === "unresolved") {
      return { kind: "unresolved", node: form.declaration.type! };
    }
  }
  return undefined;
}

function withStated(form: Form, stated: number): Form {
  return form.kind === "alias" || form.kind === "reference" ? { ...form, stated } : form;
}
