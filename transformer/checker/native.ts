import type * as Native from "typescript7/sync";
import { memo } from "../memo.js";
import type { Checker, Symbol, Type } from "./checker.js";
import { createPrefetcher } from "./native-prefetch.js";
import { kindNames, type Node } from "./nodes.js";

/** The user's TypeScript 7: its `typescript/sync` module, its `SyntaxKind`, and a running server. */
export interface NativeApi {
  readonly sync: typeof Native;
  readonly syntaxKind: object;
  readonly api: Native.API;
}

/** Answers from a TypeScript 7 program. Every question is a round trip to its process, so none is asked twice. */
export function nativeChecker({ sync, syntaxKind, api }: NativeApi, program: Native.Program): Checker {
  const { checker } = program.getProject();
  const options = program.getCompilerOptions();
  const { TypeFlags, ObjectFlags, SymbolFlags } = sync;

  // The interface's handles are the API's own objects, so crossing it is only a change of type.
  const nativeType = <Kind extends Native.Type = Native.Type>(type: Type) => type as unknown as Kind;
  const nativeSymbol = (symbol: Symbol) => symbol as unknown as Native.Symbol;
  const nativeNode = (node: Node) => node as never;

  // Library files all sit in one folder, and the program lists them first.
  const libraryFolder = options.noLib ? undefined : folderOf(program.getSourceFileNames()[0] ?? "").toLowerCase();
  const isLibraryFile = memo(
    (file: string) => /\/lib\.[^/]*d\.ts$/.test(file) && folderOf(file).toLowerCase() === libraryFolder,
  );
  const known = createPrefetcher(sync, api, checker, isLibraryFile);

  const throughImports = memo((symbol: Native.Symbol | undefined): Symbol | undefined => {
    const target = symbol && symbol.flags & SymbolFlags.Alias ? known.aliased(symbol) : symbol;
    return target?.declarations.length ? (target.getExportSymbol() as Symbol) : undefined;
  });
  const targetOf = (type: Type): Native.Type | undefined =>
    (type.objectFlags ?? 0) & ObjectFlags.Reference ? nativeType<Native.TypeReference>(type).getTarget() : undefined;
  const isArrayTarget = memo((target: Native.Type): boolean => {
    const symbol = target.getSymbol();
    const isNamedSo = symbol?.name === "Array" || symbol?.name === "ReadonlyArray";
    return isNamedSo && checker.isArrayType(target);
  });
  const brokenFiles = memo(
    (_: null) => new Set<string | undefined>(program.getSyntacticDiagnostics().map(({ fileName }) => fileName)),
  );
  const assignableFrom = memo((target: Type) =>
    memo((source: Type) => checker.isTypeAssignableTo(nativeType(source), nativeType(target))),
  );

  return {
    flags: { type: TypeFlags, object: ObjectFlags, element: sync.ElementFlags, symbol: SymbolFlags },
    strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
    kindName: kindNames(syntaxKind),
    prefetch: (types) => known.prefetch(types.map((type) => nativeType(type))),

    typeOfTypeNode: memo((node) => checker.getTypeFromTypeNode(nativeNode(node))),
    typeOfExpression: (node) =>
      checker.getTypeAtLocation(nativeNode(node) as Parameters<typeof checker.getResolvedSignature>[0]),
    symbolAt: memo((name) =>
      throughImports(
        checker.getSymbolAtLocation(nativeNode(name) as Parameters<typeof checker.getResolvedSignature>[0]),
      ),
    ),
    symbolsAt(names) {
      const symbols = checker.getSymbolAtLocation(names.map(nativeNode) as readonly never[]);
      known.prefetchSymbols(symbols.filter((symbol) => symbol !== undefined));
      return symbols.map(throughImports);
    },
    resolveName: (name, location) =>
      throughImports(checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace, nativeNode(location))),
    resolvedSignature(call) {
      const signature = checker.getResolvedSignature(nativeNode(call));
      const path = signature.declaration?.path;
      // The standard library asks for no schemas, and its syntax trees are large.
      if (path === undefined || isLibraryFile(path)) return undefined;
      return {
        declaration: signature.declaration!.resolve() as Node | undefined,
        parameterType: (index) => checker.getParameterType(signature, index),
      };
    },

    declarations: memo((symbol) =>
      nativeSymbol(symbol).declarations.map((handle) => handle.resolve() as unknown as Node),
    ),
    declaringFiles: (symbol) => nativeSymbol(symbol).declarations.map(({ path }) => path),
    parentOf: (symbol) => nativeSymbol(symbol).getParent() as Symbol | undefined,
    exportsOf(symbol) {
      const exports = new Map<string, Symbol>();
      for (const exported of checker.getExportsOfModule(nativeSymbol(symbol))) {
        const target = throughImports(exported);
        if (target) exports.set(exported.name, target);
      }
      return exports;
    },
    typeOfSymbol: (symbol) => known.typeOfSymbol(nativeSymbol(symbol)),
    declaredType: (symbol) => known.declaredType(nativeSymbol(symbol)),

    symbolOf: memo((type) => nativeType(type).getSymbol() as Symbol | undefined),
    aliasOf: memo((type) => nativeType(type).getAliasSymbol() as Symbol | undefined),
    aliasArguments: (type) => nativeType(type).getAliasTypeArguments(),
    constituents: (type) =>
      type.flags & TypeFlags.StringMapping
        ? [nativeType<Native.StringMappingType>(type).getTarget()]
        : nativeType<Native.UnionType>(type).getTypes(),
    typeArguments: (type) => known.typeArguments(nativeType(type)),
    mappedKeys: (type) =>
      (type.objectFlags ?? 0) & ObjectFlags.Mapped
        ? nativeType<Native.MappedType>(type).getConstraintType()
        : undefined,
    literalValue: (type) => nativeType<Native.LiteralType>(type).value,
    isErrorType: (type) => ["error", "unresolved"].includes(nativeType<Native.IntrinsicType>(type).intrinsicName),
    isArray(type) {
      const target = targetOf(type);
      return target !== undefined && isArrayTarget(target);
    },
    tupleFlags: (type) => (targetOf(type) as Native.TupleType | undefined)?.elementFlags,
    reducesToNever: (type) => Boolean(nativeType(type).getReducedType().flags & TypeFlags.Never),
    properties: (type) => known.members(nativeType(type)).properties as readonly Symbol[],
    indexes: (type) => known.members(nativeType(type)).indexes,
    isCallable: (type) => known.members(nativeType(type)).isCallable,
    returnType: (type) => nativeType(type).getCallSignatures()[0]?.getReturnType(),
    isAssignable: (source, target) => assignableFrom(target)(source),
    typeText: (type) => checker.typeToString(nativeType(type)),
    moduleSymbol: (file) => checker.getSymbolOfSourceFile(file.getSourceFile().fileName) as Symbol | undefined,
    hasSyntaxErrors: (fileName) => brokenFiles(null).has(fileName),
    isLibraryFile,
  };
}

function folderOf(file: string): string {
  return file.slice(0, file.lastIndexOf("/"));
}
