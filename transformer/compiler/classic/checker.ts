import type * as TypeScript from "typescript";
import { memo } from "../../../support/index.js";
import { kindNames, type Checker, type Node, type Symbol, type Ts, type Type } from "../index.js";
import { classicDeferred } from "./deferred.js";
import { javaScriptView } from "./javascript.js";

/** Answers from a TypeScript 5 or 6 program. `ts` must be the instance that made it. */
export function classicChecker(ts: Ts, program: TypeScript.Program): Checker {
  const checker = program.getTypeChecker();
  const options = program.getCompilerOptions();
  const strictByDefault = Number.parseInt(ts.version) >= 6;

  const view = javaScriptView(ts);

  // The interface's handles are the compiler's own objects, so crossing it is only a change of type.
  const tsType = (type: Type) => type as unknown as TypeScript.Type;
  const tsSymbol = (symbol: Symbol) => symbol as unknown as TypeScript.Symbol;
  const tsNode = <Kind extends TypeScript.Node>(node: Node) => view.original(node) as Kind;
  const asType = (type: TypeScript.Type) => type as unknown as Type;
  const asTypes = (types: readonly TypeScript.Type[] = []) => types as unknown as readonly Type[];
  const asSymbol = (symbol: TypeScript.Symbol | undefined) => symbol as unknown as Symbol | undefined;

  function throughImports(symbol: TypeScript.Symbol | undefined): Symbol | undefined {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return target?.declarations?.length ? asSymbol(checker.getExportSymbolOfSymbol(target)) : undefined;
  }

  const isLibraryFile = memo((fileName: string): boolean => {
    const file = program.getSourceFile(fileName);
    return file !== undefined && program.isSourceFileDefaultLibrary(file);
  });

  return {
    flags: { type: ts.TypeFlags, object: ts.ObjectFlags, element: ts.ElementFlags, symbol: ts.SymbolFlags },
    strictNullChecks: options.strictNullChecks ?? options.strict ?? strictByDefault,
    kindName: kindNames(ts.SyntaxKind),

    typeOfTypeNode: (node) => asType(checker.getTypeFromTypeNode(tsNode(node))),
    typeOfExpression: (node) => asType(checker.getTypeAtLocation(tsNode(node))),
    symbolAt(name) {
      const node = tsNode(name);
      // The same answer, by code that the type check has already warmed.
      if (ts.isIdentifier(node) && ts.isTypeReferenceNode(node.parent))
        return throughImports(checker.resolveName(node.text, node, ts.SymbolFlags.Type, false));
      return throughImports(checker.getSymbolAtLocation(node));
    },
    shorthandValue: (property) => throughImports(checker.getShorthandAssignmentValueSymbol(tsNode(property))),
    resolveName(name, location) {
      const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Namespace;
      return throughImports(checker.resolveName(name, tsNode(location), meaning, false));
    },
    resolvedSignature(call) {
      const signature = checker.getResolvedSignature(tsNode(call));
      if (!signature?.declaration || isLibraryFile(signature.declaration.getSourceFile().fileName)) return undefined;
      return {
        declaration: signature.declaration as unknown as Node,
        parameterType(index) {
          const parameter = signature.parameters[index];
          return parameter && asType(checker.getTypeOfSymbol(parameter));
        },
      };
    },

    declarations(symbol) {
      const all = tsSymbol(symbol).declarations ?? [];
      // An intersection of two copies of a type lists one declaration twice, unlike in TypeScript 7.
      const nodes = all.length > 1 ? [...new Set(all)] : all;
      return options.allowJs || options.checkJs ? nodes.map(view.of) : (nodes as unknown as Node[]);
    },
    declaringFiles: (symbol) => (tsSymbol(symbol).declarations ?? []).map((node) => node.getSourceFile().fileName),
    parentOf: (symbol) => (symbol as { parent?: Symbol }).parent,
    originsOf: (property) => checker.getRootSymbols(tsSymbol(property)) as unknown as Symbol[],
    exportsOf(symbol) {
      const exports = new Map<string, Symbol>();
      for (const exported of checker.getExportsOfModule(tsSymbol(symbol))) {
        const target = throughImports(exported);
        if (target) exports.set(exported.name, target);
      }
      return exports;
    },
    typeOfSymbol: (symbol) => asType(checker.getTypeOfSymbol(tsSymbol(symbol))),
    declaredType: (symbol) => asType(checker.getDeclaredTypeOfSymbol(tsSymbol(symbol))),

    symbolOf: (type) => asSymbol(tsType(type).symbol),
    aliasOf: (type) => asSymbol(tsType(type).aliasSymbol),
    aliasArguments: (type) => asTypes(tsType(type).aliasTypeArguments),
    constituents(type) {
      if (type.flags & ts.TypeFlags.StringMapping)
        return asTypes([(tsType(type) as TypeScript.StringMappingType).type]);
      return asTypes((tsType(type) as TypeScript.UnionType).types);
    },
    typeArguments: (type) => asTypes(checker.getTypeArguments(tsType(type) as TypeScript.TypeReference)),
    mappedKeys(type) {
      if (!((type.objectFlags ?? 0) & ts.ObjectFlags.Mapped)) return undefined;
      // No method gives it, but it is filled in once the members are resolved.
      checker.getPropertiesOfType(tsType(type));
      return (type as { constraintType?: Type }).constraintType;
    },
    mappedSource(type) {
      if (!((type.objectFlags ?? 0) & ts.ObjectFlags.Mapped)) return undefined;
      checker.getPropertiesOfType(tsType(type));
      const { modifiersType } = type as { modifiersType?: Type };
      return modifiersType && modifiersType.flags & ts.TypeFlags.StructuredType ? modifiersType : undefined;
    },
    ...classicDeferred(ts, checker),
    defaultOf: (parameter) => (tsType(parameter).getDefault() ?? tsType(parameter).getConstraint()) as Type | undefined,
    templateTexts: (type) => (tsType(type) as TypeScript.TemplateLiteralType).texts,
    literalValue(type) {
      if (type.flags & ts.TypeFlags.BooleanLiteral) return intrinsicName(type) === "true";
      const { value } = tsType(type) as TypeScript.LiteralType;
      return typeof value === "object" ? BigInt(`${value.negative ? "-" : ""}${value.base10Value}`) : value;
    },
    isAbsence: (type) =>
      Boolean(options.exactOptionalPropertyTypes && type.flags & ts.TypeFlags.Undefined) &&
      tsType(type) !== checker.getUndefinedType(),
    isErrorType: (type) => intrinsicName(type) === "error" || intrinsicName(type) === "unresolved",
    isArray: (type) => checker.isArrayType(tsType(type)),
    tupleFlags(type) {
      if (!checker.isTupleType(tsType(type))) return undefined;
      return (tsType(type) as TypeScript.TupleTypeReference).target.elementFlags;
    },
    // The public checker reduces a type only on the way to its properties, and `never` has none.
    reducesToNever(type) {
      const hasProperties = (part: TypeScript.Type) => checker.getPropertiesOfType(part).length > 0;
      return !hasProperties(tsType(type)) && (tsType(type) as TypeScript.IntersectionType).types.some(hasProperties);
    },
    properties: (type) => checker.getPropertiesOfType(tsType(type)) as unknown as Symbol[],
    indexes: (type) =>
      checker
        .getIndexInfosOfType(tsType(type))
        .map((info) => ({ keyType: asType(info.keyType), valueType: asType(info.type) })),
    isCallable: (type) => tsType(type).getCallSignatures().length + tsType(type).getConstructSignatures().length > 0,
    callSignatures: (type) =>
      tsType(type)
        .getCallSignatures()
        .filter(({ declaration }) => declaration)
        .map((signature) => ({
          declaration: signature.declaration as unknown as Node,
          returnType: asType(signature.getReturnType()),
          isGeneric: Boolean(signature.typeParameters?.length),
          parameterTypes: () => asTypes(signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter))),
        })),
    awaited: (type) => asType(checker.getAwaitedType(tsType(type)) ?? tsType(type)),
    isAssignable: (source, target) => checker.isTypeAssignableTo(tsType(source), tsType(target)),
    typeText: (type) => checker.typeToString(tsType(type)),
    moduleSymbol: (file) => asSymbol(checker.getSymbolAtLocation(tsNode(file))),
    hasSyntaxErrors: memo((fileName) => program.getSyntacticDiagnostics(program.getSourceFile(fileName)).length > 0),
    isLibraryFile,
  };
}

function intrinsicName(type: Type): string | undefined {
  return (type as { intrinsicName?: string }).intrinsicName;
}
