import type { Node, NodeKind } from "./nodes.js";

/** A compiler's own type object. Only the fields that both compilers share are named. */
export interface Type {
  readonly id: number;
  readonly flags: number;
  readonly objectFlags?: number;
}

export interface Symbol {
  readonly name: string;
  readonly escapedName: string;
  readonly flags: number;
}

export interface IndexInfo {
  readonly keyType: Type;
  readonly valueType: Type;
}

export interface Signature {
  readonly declaration: Node;
  parameterType(index: number): Type | undefined;
}

export interface CallSignature {
  readonly declaration: Node;
  readonly returnType: Type;
  /** Whether it has type parameters that are still to be filled in. */
  readonly isGeneric: boolean;
  /** Without that of `this`. A rest parameter has its array type. */
  parameterTypes(): readonly Type[];
}

/** The parts of a mapped type, with all but its own parameter filled in. */
export interface Mapping {
  readonly parameter: Type;
  /** What follows `as`. */
  readonly name: Type | undefined;
  readonly value: Type;
}

/** A type that waits for a parameter: `A[B]`, `A extends B ? … : …`, `keyof A`, or an `A` that a condition has narrowed. */
export type Deferred =
  | { readonly kind: "access" | "conditional"; readonly operands: readonly [Type, Type] }
  | { readonly kind: "keyof" | "narrowed"; readonly operands: readonly [Type] };

type FlagTable<Name extends string> = Readonly<Record<Name, number>>;

/** The numbers differ between compiler versions, so each adaptor hands over its compiler's enums. */
// prettier-ignore
export interface Flags {
  readonly type: FlagTable<
    | "Any" | "Unknown" | "Never" | "Undefined" | "Void" | "Null" | "String" | "Number" | "BigInt" | "ESSymbolLike"
    | "StringLiteral" | "NumberLiteral" | "BooleanLiteral" | "BigIntLiteral" | "Enum" | "EnumLiteral" | "Union"
    | "Intersection" | "TemplateLiteral" | "StringMapping" | "NonPrimitive" | "Object" | "TypeParameter"
  >;
  readonly object: FlagTable<"Reference">;
  readonly element: FlagTable<"Required" | "Optional">;
  readonly symbol: FlagTable<
    "Optional" | "Method" | "Accessor" | "Prototype" | "Class" | "Interface" | "TypeAlias" | "Enum" | "EnumMember" | "Type" | "Namespace"
  >;
}

/** Hints to an adaptor for which questions are costly, so that it asks many at once. None changes an answer. */
export interface Prefetch {
  /** These types and all that they refer to. Returns the aliases, interfaces and classes that it met. */
  types(types: readonly Type[]): Symbol[];
  declaredTypes(symbols: readonly Symbol[]): void;
  /** `symbolAt`. Returns the symbols that it found. */
  names(names: readonly Node[]): Symbol[];
  typeNodes(nodes: readonly Node[]): void;
  signatures(calls: readonly Node[]): void;
  parameterTypes(parameters: readonly { readonly call: Node; readonly index: number }[]): void;
  assignability(sources: readonly Type[], target: Type): void;
}

/** All that schemafor asks of a compiler. An adaptor only answers; what the answers mean is decided in `read/`. */
export interface Checker {
  readonly flags: Flags;
  readonly strictNullChecks: boolean;
  kindName(kind: number | undefined): NodeKind;
  readonly prefetch?: Prefetch;

  typeOfTypeNode(node: Node): Type;
  typeOfExpression(node: Node): Type;
  /** The symbol that a name stands for, seen through imports; `undefined` if it does not resolve. */
  symbolAt(name: Node): Symbol | undefined;
  /** The variable that the `a` of `{ a }` reads, seen through imports. */
  shorthandValue(property: Node): Symbol | undefined;
  /** The type or namespace that `name` means at `location`, seen through imports. */
  resolveName(name: string, location: Node): Symbol | undefined;
  /** `undefined` for the standard library's, which asks for no schemas. */
  resolvedSignature(call: Node): Signature | undefined;

  declarations(symbol: Symbol): readonly Node[];
  /** Answered without the file's syntax tree, which is large for the standard library. */
  declaringFiles(symbol: Symbol): readonly string[];
  parentOf(symbol: Symbol): Symbol | undefined;
  /** The declared properties that one was mapped or combined from; itself, if it was declared. */
  originsOf(property: Symbol): readonly Symbol[];
  /** A module's or namespace's exports by name, seen through re-exports. */
  exportsOf(symbol: Symbol): ReadonlyMap<string, Symbol>;
  typeOfSymbol(symbol: Symbol): Type;
  declaredType(symbol: Symbol): Type;

  symbolOf(type: Type): Symbol | undefined;
  aliasOf(type: Type): Symbol | undefined;
  aliasArguments(type: Type): readonly Type[];
  /** The members of a union or intersection, the holes of a template, or the operand of a string mapping. */
  constituents(type: Type): readonly Type[];
  typeArguments(type: Type): readonly Type[];
  /** What a mapped type maps over; `undefined` for any other type. */
  mappedKeys(type: Type): Type | undefined;
  /** The type whose properties a mapped type copies, if it copies any. */
  mappedSource(type: Type): Type | undefined;
  /** `undefined` for any type but a mapped one. */
  mapping(type: Type): Mapping | undefined;
  deferred(type: Type): Deferred | undefined;
  /** The two results of a deferred conditional type. */
  branches(conditional: Type): readonly [Type, Type];
  /** A type parameter's default, or else its constraint. */
  defaultOf(parameter: Type): Type | undefined;
  /** The texts around a template's holes. */
  templateTexts(type: Type): readonly string[];
  literalValue(type: Type): string | number | boolean | bigint;
  /** Whether it is the `undefined` that `exactOptionalPropertyTypes` adds for an absent property. */
  isAbsence(type: Type): boolean;
  isErrorType(type: Type): boolean;
  isArray(type: Type): boolean;
  /** The flags of a tuple's elements; `undefined` for any other type. */
  tupleFlags(type: Type): readonly number[] | undefined;
  /** Whether an intersection is empty because its tags conflict. */
  reducesToNever(type: Type): boolean;
  properties(type: Type): readonly Symbol[];
  indexes(type: Type): readonly IndexInfo[];
  isCallable(type: Type): boolean;
  callSignatures(type: Type): readonly CallSignature[];
  /** What `await` makes of a value of this type. */
  awaited(type: Type): Type;
  isAssignable(source: Type, target: Type): boolean;
  typeText(type: Type): string;
  moduleSymbol(file: Node): Symbol | undefined;
  hasSyntaxErrors(fileName: string): boolean;
  isLibraryFile(fileName: string): boolean;
}
