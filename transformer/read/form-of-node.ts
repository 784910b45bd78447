import type { Checker, Symbol, Type } from "../checker/checker.js";
import type { Node, NodeKind } from "../checker/nodes.js";
import { docOf, NO_DOC } from "../comments/doc.js";
import { cached, memoIn } from "../memo.js";
import { NO_SCOPE, UNKNOWN, type AliasForm, type Form, type Scope } from "./form.js";
import { indexedAccess } from "./lookup.js";
import { freeParameters, parametersAt, symbolOfTypeName } from "./scope.js";
import { sharedForm } from "./shared-forms.js";
import { isStandard, shapeOf, type LiteralValue, type Shape } from "./shapes.js";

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

/** Indexed access types can refer to each other without end. */
const MAX_NESTING = 200;
let nesting = 0;

/** A node's form for some arguments, and its forms for one more. */
interface Instances {
  form?: Form;
  next?: Map<Form | undefined, Instances>;
}

interface Written extends Instances {
  readonly free: readonly string[];
  /** Whether the node is no more than the name of its one free parameter. */
  readonly isParameter: boolean;
}

const writtenAt = memoIn((checker: Checker, node: Node): Written => {
  const free = freeParameters(checker, node);
  const isParameter = free.length === 1 && node.typeName?.text === free[0];
  return { form: undefined, next: undefined, free, isParameter };
});

/** The same node with the same arguments gives the same object, so that what is learnt about it is learnt once. */
export function formOf(checker: Checker, node: Node | undefined, scope: Scope = NO_SCOPE): Form {
  if (!node || nesting > MAX_NESTING) return UNKNOWN;
  const atom = atomAt(checker, node);
  if (atom) return sharedForm(checker, node, atom)!;
  const written = writtenAt(checker, node);
  if (written.isParameter) return scope.get(written.free[0]!) ?? UNKNOWN;
  const instance = instanceIn(written, scope);
  if (instance.form) return instance.form;
  nesting++;
  try {
    return (instance.form = written.free.length === 0 ? closedForm(checker, node) : readForm(checker, node, scope));
  } finally {
    nesting--;
  }
}

function atomAt(checker: Checker, node: Node): Form | undefined {
  const kind = checker.kindName(node.kind);
  if (kind !== "LiteralType") {
    const shape = KEYWORD_SHAPES.get(kind);
    return shape && { kind: "keyword", shape };
  }
  const literal = node.literal!;
  if (checker.kindName(literal.kind) === "NullKeyword") return { kind: "keyword", shape: "null" };
  const value = literalOfNode(checker, literal);
  return value === undefined ? undefined : { kind: "literal", value };
}

function instanceIn(written: Written, scope: Scope): Instances {
  let instance: Instances = written;
  for (const name of written.free) {
    const argument = scope.get(name);
    // A key is made anew for each look at a property, so it never comes again.
    if (argument?.kind === "key") return noInstances();
    instance = cached((instance.next ??= new Map()), argument, noInstances);
  }
  return instance;
}

function noInstances(): Instances {
  return { form: undefined, next: undefined };
}

function closedForm(checker: Checker, node: Node): Form {
  const form = readForm(checker, node, NO_SCOPE);
  // A heritage clause is no type node in the classic tree.
  if (form.closed || checker.kindName(node.parent.kind) === "HeritageClause") return form;
  return sharedForm(checker, node, form) ?? { ...form, closed: node };
}

/** The checker's type for a form, where that can be had without instantiating anything. */
export function typeOfForm(checker: Checker, form: Form): Type | undefined {
  if (form.kind === "documented") return typeOfForm(checker, form.inner);
  if (form.type) return form.type;
  if ((form.kind === "alias" || form.kind === "reference") && form.args.length === 0) {
    return checker.declaredType(form.symbol);
  }
  return form.closed && checker.typeOfTypeNode(form.closed);
}

export const aliasBody = memoIn((checker: Checker, alias: AliasForm): Form => {
  return formOf(checker, alias.declaration.type, scopeOf(checker, alias.declaration, alias.args));
});

export function scopeOf(checker: Checker, declaration: Node, args: readonly Form[]): Scope {
  const names = parameterNames(checker, declaration);
  return names.length > 0 ? new Map(names.map((name, i) => [name, args[i] ?? UNKNOWN])) : NO_SCOPE;
}

const parameterNames = memoIn((_: Checker, { typeParameters }: Node): readonly string[] =>
  Array.from(typeParameters ?? [], ({ name }) => name!.text!),
);

/** The form of a reference to `symbol`, with defaults for the arguments that were left out. */
export function formOfSymbol(checker: Checker, symbol: Symbol, given: readonly Form[]): Form {
  const is = checker.flags.symbol;
  if (symbol.flags & is.TypeAlias) {
    const declaration = checker
      .declarations(symbol)
      .find(({ kind }) => checker.kindName(kind) === "TypeAliasDeclaration");
    if (!declaration) return UNKNOWN;
    return { kind: "alias", symbol, declaration, args: withDefaults(checker, declaration, given) };
  }
  if (!(symbol.flags & (is.Class | is.Interface | is.Enum))) return UNKNOWN;
  if (isStandard(checker, symbol)) {
    const isArray = symbol.name === "Array" || symbol.name === "ReadonlyArray";
    if (isArray) return { kind: "array", element: given[0] ?? UNKNOWN };
    // Some gain defaulted parameters in later libraries, and their declarations are costly to fetch.
    return { kind: "reference", symbol, args: symbol.name === "Uint8Array" ? [UNKNOWN] : given };
  }
  const generic = checker.declarations(symbol).find((declaration) => declaration.typeParameters);
  return { kind: "reference", symbol, args: generic ? withDefaults(checker, generic, given) : [] };
}

export function literalOfNode(checker: Checker, node: Node): LiteralValue | undefined {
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

function withDefaults(checker: Checker, declaration: Node, given: readonly Form[]): readonly Form[] {
  const args: Form[] = [];
  for (const parameter of declaration.typeParameters ?? []) {
    args.push(
      given[args.length] ??
        formOf(checker, parameter.default ?? parameter.defaultType, scopeOf(checker, declaration, args)),
    );
  }
  return args;
}

function readForm(checker: Checker, node: Node, scope: Scope): Form {
  const child = (inner: Node | undefined): Form => formOf(checker, inner, scope);
  const other: Form = { kind: "other", node, scope };

  switch (checker.kindName(node.kind)) {
    case "TypeReference":
      return readReference(checker, node, node.typeName!, scope);
    case "ExpressionWithTypeArguments":
      return readReference(checker, node, node.expression!, scope);
    case "ImportType":
      return node.qualifier && !node.isTypeOf ? readReference(checker, node, node.qualifier, scope) : other;
    case "ParenthesizedType":
      return child(node.type);
    case "TypeOperator": {
      const operand = child(node.type);
      if (checker.kindName(node.operator) === "ReadonlyKeyword") return { ...operand, closed: undefined };
      return firstUnresolved(checker, [operand]) ?? other;
    }
    case "ArrayType":
      return { kind: "array", element: child(node.elementType) };
    case "TupleType":
      return { kind: "tuple", elements: node.elements!.map((element) => readElement(checker, element, scope)) };
    case "UnionType": {
      let from = node.pos;
      const parts = node.types!.map((member) => {
        const part = documented(child(member), member, from);
        from = member.end;
        return part;
      });
      return firstUnresolved(checker, parts) ?? { kind: "union", parts };
    }
    case "IntersectionType": {
      const all = node.types!.map(child);
      const parts = all.filter((part) => part.kind !== "members" || part.node.members!.length > 0);
      if (parts.length === 1 && all.length > 1) return { kind: "choice", parts, withoutNull: true };
      return firstUnresolved(checker, parts) ?? { kind: "intersection", parts: all };
    }
    case "TypeLiteral":
      return { kind: "members", node, scope };
    case "MappedType":
      return firstUnresolved(checker, [child(node.typeParameter!.constraint)]) ?? { kind: "mapped", node, scope };
    case "ConditionalType":
      return firstUnresolved(checker, [child(node.checkType)]) ?? { kind: "conditional", node, scope };
    case "FunctionType":
      return { kind: "function", node, scope };
    case "IndexedAccessType": {
      const [object, index] = [child(node.objectType), child(node.indexType)];
      const found = firstUnresolved(checker, [object, index]) ?? indexedAccess(checker, object, index);
      return found.kind === "unknown" ? other : found;
    }
    case "TypeQuery":
      return readTypeQuery(checker, node) ?? other;
    default:
      return other;
  }
}

function readReference(checker: Checker, node: Node, name: Node, scope: Scope): Form {
  const isImport = checker.kindName(node.kind) === "ImportType";
  const isIdentifier = checker.kindName(name.kind) === "Identifier";
  const visible = parametersAt(checker, node);
  if (visible.size > 0 && !isImport && isIdentifier && visible.has(name.text!)) return scope.get(name.text!) ?? UNKNOWN;

  const isHeritage = checker.kindName(node.parent.kind) === "HeritageClause";
  // A class may extend any expression, such as a call to a mixin.
  if (isHeritage && checker.kindName(name.kind) === "CallExpression") return UNKNOWN;
  const isExpression = checker.kindName(node.kind) === "ExpressionWithTypeArguments";
  const symbol = isImport || isExpression ? checker.symbolAt(name) : symbolOfTypeName(checker, name);
  if (!symbol) return isIdentifier || !isHeritage || name.name ? { kind: "unresolved", node: name } : UNKNOWN;

  const args = node.typeArguments?.map((argument) => formOf(checker, argument, scope)) ?? [];
  const form = args.length === 0 ? plainReference(checker, symbol) : formOfSymbol(checker, symbol, args);
  return firstUnresolved(checker, args) ?? (form.kind === "unknown" ? { kind: "other", node, scope } : form);
}

const plainReference = memoIn((checker: Checker, symbol: Symbol): Form => formOfSymbol(checker, symbol, []));

function readElement(checker: Checker, element: Node, scope: Scope): { form: Form; spread: boolean } {
  const kind = checker.kindName(element.kind);
  const isWrapped = kind === "NamedTupleMember" || kind === "RestType" || kind === "OptionalType";
  const form = documented(formOf(checker, isWrapped ? element.type : element, scope), element);
  return { form, spread: kind === "RestType" || (kind === "NamedTupleMember" && element.dotDotDotToken !== undefined) };
}

/** `typeof x` is written where `x` is declared. Narrowing may have removed some of it. */
function readTypeQuery(checker: Checker, node: Node): Form | undefined {
  const symbol = checker.symbolAt(node.exprName!);
  const declarations = symbol && !isStandard(checker, symbol) ? checker.declarations(symbol) : [];
  const declaration = declarations.find(({ kind }) =>
    /^(?:Variable|Function)Declaration$/.test(checker.kindName(kind)),
  );
  if (!declaration) return undefined;
  if (checker.kindName(declaration.kind) === "FunctionDeclaration") {
    return declarations.length === 1 ? { kind: "function", node: declaration, scope: NO_SCOPE } : undefined;
  }
  if (declaration.type) return { kind: "choice", parts: [formOf(checker, declaration.type)] };
  const { initializer } = declaration;
  const isFunction = /^(?:ArrowFunction|FunctionExpression)$/.test(checker.kindName(initializer?.kind));
  return isFunction ? { kind: "function", node: initializer!, scope: NO_SCOPE } : undefined;
}

function documented(inner: Form, node: Node, from?: number): Form {
  const doc = docOf(node, from);
  return doc === NO_DOC || inner.kind === "unresolved" ? inner : { kind: "documented", inner, doc, node };
}

/** The checker makes `Partial<Missing>` an open record and `Missing | X` any, so the fault is carried outwards here. */
export function firstUnresolved(checker: Checker, forms: readonly Form[]): Form | undefined {
  for (const form of forms) {
    if (form.kind === "unresolved") return { kind: "unresolved", node: form.node };
    if (form.kind === "alias" && shapeOf(checker, checker.declaredType(form.symbol)) === "unresolved") {
      return { kind: "unresolved", node: form.declaration.type! };
    }
  }
  return undefined;
}
