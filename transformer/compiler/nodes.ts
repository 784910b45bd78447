import type { Site } from "../model/index.js";

/** The syntax that schemafor looks at. Both compilers use these names, under different numbers. */
// prettier-ignore
const NODE_KINDS = [
  "AccessorKeyword", "AnyKeyword", "ArrayLiteralExpression", "ArrayType", "ArrowFunction", "AsExpression", "BigIntKeyword", "Block",
  "BindingElement", "BooleanKeyword", "CallExpression", "CaseClause", "ClassDeclaration", "ClassExpression", "ConditionalType",
  "Constructor", "DefaultClause", "EnumDeclaration", "EnumMember", "ExpressionStatement",
  "ExpressionWithTypeArguments", "ExtendsKeyword", "FalseKeyword", "FunctionDeclaration", "FunctionExpression",
  "FunctionType", "GetAccessor", "HeritageClause", "Identifier", "ImportDeclaration", "ImportEqualsDeclaration",
  "ImportSpecifier", "ImportType", "IndexedAccessType", "IndexSignature", "InferType", "InterfaceDeclaration", "IntersectionType",
  "JSDocNonNullableType", "JSDocNullableType", "JSDocOptionalType", "ModuleDeclaration", "Decorator",
  "KeyOfKeyword", "LiteralType", "MappedType", "MethodDeclaration", "MethodSignature", "MinusToken", "ModuleBlock",
  "NamedTupleMember", "NamespaceImport", "NeverKeyword", "NewExpression", "NoSubstitutionTemplateLiteral",
  "NullKeyword", "NumberKeyword", "NumericLiteral", "ObjectKeyword", "ObjectLiteralExpression", "OptionalType",
  "Parameter", "ParenthesizedExpression", "ParenthesizedType", "PrefixUnaryExpression", "PrivateKeyword",
  "PropertyAccessExpression", "PropertyAssignment", "PropertyDeclaration", "PropertySignature", "ProtectedKeyword",
  "ReadonlyKeyword", "RestType", "ReturnStatement", "SatisfiesExpression", "SetAccessor",
  "ShorthandPropertyAssignment", "SourceFile", "SpreadAssignment", "SpreadElement", "StaticKeyword", "StringKeyword",
  "StringLiteral", "TemplateLiteralType", "ThisType", "TrueKeyword", "TupleType", "TypeAssertionExpression", "TypeAliasDeclaration", "TypeLiteral",
  "TypeOperator", "TypeQuery", "TypeReference", "UndefinedKeyword", "UnionType", "UnknownKeyword",
  "VariableDeclaration", "VoidKeyword",
  "ConstructorType", "ConstructSignature", "ExportAssignment", "ExportDeclaration", "ExportSpecifier", "NonNullExpression",
] as const;

export type NodeKind = (typeof NODE_KINDS)[number] | "Other";

export type NodeList = readonly Node[];

/** The fields that the two syntax trees have in common. Which are present depends on the kind. */
export interface Node {
  readonly kind: number;
  /** Where the node's leading white space and comments begin. */
  readonly pos: number;
  readonly end: number;
  readonly parent: Node;
  readonly text?: string;
  readonly operator?: number;
  readonly token?: number;
  readonly isTypeOf?: boolean;
  readonly argument?: Node;
  readonly body?: Node;
  readonly checkType?: Node;
  readonly constraint?: Node;
  /** A type parameter's default: `default` in the classic tree, `defaultType` in the native one. */
  readonly default?: Node;
  readonly defaultType?: Node;
  readonly dotDotDotToken?: Node;
  readonly elementType?: Node;
  readonly exportClause?: Node;
  readonly exprName?: Node;
  readonly expression?: Node;
  readonly extendsType?: Node;
  readonly falseType?: Node;
  readonly head?: Node;
  readonly importClause?: Node;
  readonly indexType?: Node;
  readonly initializer?: Node;
  readonly literal?: Node;
  readonly moduleReference?: Node;
  readonly moduleSpecifier?: Node;
  readonly name?: Node;
  readonly namedBindings?: Node;
  readonly nameType?: Node;
  readonly objectType?: Node;
  readonly operand?: Node;
  readonly propertyName?: Node;
  readonly qualifier?: Node;
  readonly trueType?: Node;
  readonly type?: Node;
  readonly typeName?: Node;
  readonly typeParameter?: Node;
  readonly arguments?: NodeList;
  readonly elements?: NodeList;
  readonly heritageClauses?: NodeList;
  readonly members?: NodeList;
  readonly modifiers?: NodeList;
  readonly parameters?: NodeList;
  readonly properties?: NodeList;
  readonly statements?: NodeList;
  readonly templateSpans?: NodeList;
  readonly typeArguments?: NodeList;
  readonly typeParameters?: NodeList;
  readonly types?: NodeList;
  getStart(): number;
  getSourceFile(): SourceFile;
  forEachChild<Result>(visit: (child: Node) => Result | undefined): Result | undefined;
}

export interface SourceFile extends Node {
  readonly fileName: string;
  readonly text: string;
  readonly isDeclarationFile: boolean;
  readonly statements: NodeList;
}

/** Makes the function that names a kind, from a compiler's `SyntaxKind` enum. */
export function kindNames(syntaxKind: object): (kind: number | undefined) => NodeKind {
  const numbers = syntaxKind as Record<string, number>;
  const names: NodeKind[] = [];
  for (const name of NODE_KINDS) names[numbers[name]!] = name;
  if (numbers.JSTypeAliasDeclaration !== undefined) names[numbers.JSTypeAliasDeclaration] = "TypeAliasDeclaration";
  return (kind) => (kind === undefined ? "Other" : (names[kind] ?? "Other"));
}

/** Visits `root` and all below it in source order, without recursion. Returning `false` skips a node's children. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const stack = [root];
  const children: Node[] = [];
  const collect = (child: Node): undefined => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    while (children.length > 0) stack.push(children.pop()!);
  }
}

/** Visits only the nodes that span a match of `pattern`, which spares decoding the rest of a native tree. */
export function walkMatches(file: SourceFile, pattern: RegExp, visit: (node: Node) => boolean | void): void {
  const places = Array.from(sourceOf(file).text.matchAll(pattern), ({ index }) => index);
  if (places.length === 0) return;
  let next = 0;
  walk(file, (node) => {
    const { pos } = node;
    while (next < places.length && places[next]! < pos) next++;
    return next < places.length && places[next]! < node.end ? visit(node) : false;
  });
}

const sources = new WeakMap<SourceFile, { readonly file: string; readonly text: string }>();

/** The name and text of a node's file. The native tree decodes the name anew at each access. */
export function sourceOf(node: Node): { readonly file: string; readonly text: string } {
  const sourceFile = node.getSourceFile();
  let source = sources.get(sourceFile);
  if (!source) sources.set(sourceFile, (source = { file: sourceFile.fileName, text: sourceFile.text }));
  return source;
}

export function textOf(node: Node): string {
  return sourceOf(node).text.slice(node.getStart(), node.end);
}

export function siteOf(node: Node): Site {
  const { file, text } = sourceOf(node);
  return { file, text, start: node.pos, end: node.end };
}

export function isMarkedOptional(member: Node): boolean {
  return /^\s*\?/.test(sourceOf(member).text.slice(member.name!.end, member.end));
}
