import type * as Native from "typescript7/sync";
import { memo } from "../../../support/index.js";
import { kindNames, type Checker, type Node, type Prefetch, type Symbol, type Type } from "../index.js";
import { inBatch, question } from "./batch.js";
import { nativeDeferred } from "./deferred.js";
import { createLinks } from "./links.js";
import { nativeMembers } from "./members.js";
import type { Server } from "./server.js";
import { nativeSyntax } from "./syntax.js";
import { nativeText } from "./text.js";
import { nativeTypes } from "./types.js";
import { isWritten } from "./written.js";

/** Answers from a TypeScript 7 program. Every question is a round trip to its process, so none is asked twice. */
export function nativeChecker(server: Server, syntaxKind: object, program: Native.Program): Checker {
  const { sync, api } = server;
  const { checker } = program.getProject();
  const options = program.getCompilerOptions();
  const { TypeFlags, ObjectFlags, SymbolFlags } = sync;

  // The interface's types, symbols and nodes are the API's own objects, so for them crossing it is only a change of type.
  const nativeType = <Kind extends Native.Type = Native.Type>(type: Type) => type as unknown as Kind;
  const nativeSymbol = (symbol: Symbol) => symbol as unknown as Native.Symbol;
  const nativeNode = (node: Node) => node as never;

  // Library files all sit in one folder, and the program lists them first.
  const libraryFolder = options.noLib ? undefined : folderOf(program.getSourceFileNames()[0] ?? "").toLowerCase();
  const isLibraryFile = memo(
    (file: string) => /\/lib\.[^/]*d\.ts$/.test(file) && folderOf(file).toLowerCase() === libraryFolder,
  );
  const kindName = kindNames(syntaxKind);
  const syntax = nativeSyntax(server, kindName);
  const text = nativeText(checker, syntax);
  const links = createLinks();
  const members = nativeMembers(sync, api, checker, links, kindName, syntax, text, isLibraryFile);
  const known = nativeTypes(sync, api, checker, links, members, isLibraryFile);
  const aliased = question(api, checker.getAliasedSymbol);
  const typeOfNode = question(api, checker.getTypeFromTypeNode);
  const signatureOf = question(api, checker.getResolvedSignature);
  const symbolOfName = question<never, Native.Symbol | undefined>(api, checker.getSymbolAtLocation, (names) =>
    checker.getSymbolAtLocation(names),
  );

  const throughImports = memo((symbol: Native.Symbol | undefined): Symbol | undefined => {
    const target = symbol && symbol.flags & SymbolFlags.Alias ? aliased.of(symbol) : symbol;
    return target?.declarations.length ? (target.getExportSymbol() as Symbol) : undefined;
  });
  const targetOf = (type: Type): Native.Type | undefined =>
    (type.objectFlags ?? 0) & ObjectFlags.Reference ? links.target.of(nativeType(type)) : undefined;
  const isArrayTarget = memo((target: Native.Type): boolean => {
    const symbol = links.symbol.of(target);
    const isNamedSo = symbol?.name === "Array" || symbol?.name === "ReadonlyArray";
    return isNamedSo && checker.isArrayType(target);
  });
  const undefinedId = memo((_: null) => checker.getUndefinedType().id);
  const brokenFiles = memo(
    (_: null) => new Set<string | undefined>(program.getSyntacticDiagnostics().map(({ fileName }) => fileName)),
  );
  const assignableTo = memo((target: Native.Type) =>
    question(
      api,
      Object.assign((source: Native.Type) => checker.isTypeAssignableTo(source, target), {
        gen: (source: Native.Type) => checker.isTypeAssignableTo.gen(source, target),
      }),
    ),
  );

  const parameterTypes = memo((_: Native.Signature): Native.Type[] => []);

  const prefetch: Prefetch = {
    types(types) {
      // Every definition that is read needs this, and by then the compiler may be busy.
      if (types.length > 0) brokenFiles(null);
      return known.prefetch(types.map(nativeType)) as Symbol[];
    },
    declaredTypes: (symbols) => known.prefetchDeclared(symbols.map(nativeSymbol)),
    names(names) {
      const symbols = symbolOfName.ofEach(names.map(nativeNode)).filter((symbol) => symbol !== undefined);
      aliased.ofEach(symbols.filter(({ flags }) => flags & SymbolFlags.Alias));
      return symbols.map(throughImports).filter((symbol) => symbol !== undefined);
    },
    typeNodes: (nodes) => known.prefetchShapes(typeOfNode.ofEach(nodes.map(nativeNode))),
    signatures: (calls) => void signatureOf.ofEach(calls.map(nativeNode)),
    parameterTypes(parameters) {
      const types = inBatch(api, parameters, function* ({ call, index }) {
        const signature = signatureOf.of(nativeNode(call));
        return (parameterTypes(signature)[index] ??= yield* checker.getParameterType.gen(signature, index));
      });
      known.prefetchShapes(types);
    },
    assignability: (sources, target) => void assignableTo(nativeType(target)).ofEach(sources.map(nativeType)),
  };

  return {
    flags: { type: TypeFlags, object: ObjectFlags, element: sync.ElementFlags, symbol: SymbolFlags },
    strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
    kindName,
    prefetch,

    typeOfTypeNode: (node) => typeOfNode.of(nativeNode(node)),
    typeOfExpression: (node) =>
      checker.getTypeAtLocation(nativeNode(node) as Parameters<typeof checker.getResolvedSignature>[0]),
    symbolAt: (name) => throughImports(symbolOfName.of(nativeNode(name))),
    shorthandValue: (property) => throughImports(checker.getShorthandAssignmentValueSymbol(nativeNode(property))),
    resolveName: (name, location) =>
      throughImports(checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace, nativeNode(location))),
    resolvedSignature(call) {
      const signature = signatureOf.of(nativeNode(call));
      const path = signature.declaration?.path;
      if (path === undefined || isLibraryFile(path)) return undefined;
      return {
        declaration: syntax.nodeOf(signature.declaration!),
        parameterType: (index) => (parameterTypes(signature)[index] ??= checker.getParameterType(signature, index)),
      };
    },

    declarations: (symbol) => (isWritten(symbol) ? [symbol.node] : syntax.declarations(nativeSymbol(symbol))),
    declaringFiles: (symbol) =>
      (isWritten(symbol) ? symbol.owner : nativeSymbol(symbol)).declarations.map(({ path }) => path),
    parentOf: (symbol) => (isWritten(symbol) ? symbol.owner : nativeSymbol(symbol).getParent()) as Symbol | undefined,
    originsOf: (property) => members.originsOf(nativeSymbol(property)) as readonly Symbol[],
    exportsOf(symbol) {
      const exports = new Map<string, Symbol>();
      for (const exported of checker.getExportsOfModule(nativeSymbol(symbol))) {
        const target = throughImports(exported);
        if (target) exports.set(exported.name, target);
      }
      return exports;
    },
    typeOfSymbol: (symbol) => members.typeOfSymbol(nativeSymbol(symbol)),
    declaredType: (symbol) => known.declaredType(nativeSymbol(symbol)),

    symbolOf: (type) => links.symbol.of(nativeType(type)) as Symbol | undefined,
    aliasOf: (type) => links.alias.of(nativeType(type)) as Symbol | undefined,
    aliasArguments: (type) => nativeType(type).getAliasTypeArguments(),
    constituents: (type) =>
      type.flags & TypeFlags.StringMapping ? [links.target.of(nativeType(type))] : links.parts.of(nativeType(type)),
    typeArguments: (type) => known.typeArguments(nativeType(type)),
    mappedKeys: (type) => ((type.objectFlags ?? 0) & ObjectFlags.Mapped ? links.keys.of(nativeType(type)) : undefined),
    mappedSource: memo((type) => (nativeType(type).isMappedType() ? indexedByKey(nativeType(type)) : undefined)),
    ...nativeDeferred(),
    defaultOf: (parameter) =>
      checker.getDefaultFromTypeParameter(nativeType(parameter)) ??
      checker.getConstraintOfTypeParameter(nativeType(parameter)),
    templateTexts: (type) => text.ofTemplate(nativeType(type)),
    literalValue: (type) => text.ofLiteral(nativeType(type)),
    isAbsence: (type) =>
      Boolean(options.exactOptionalPropertyTypes && type.flags & TypeFlags.Undefined) && type.id !== undefinedId(null),
    isErrorType: (type) => ["error", "unresolved"].includes(nativeType<Native.IntrinsicType>(type).intrinsicName),
    isArray(type) {
      const target = targetOf(type);
      return target !== undefined && isArrayTarget(target);
    },
    tupleFlags: (type) => (targetOf(type) as Native.TupleType | undefined)?.elementFlags,
    reducesToNever: (type) => Boolean(links.reduced.of(nativeType(type)).flags & TypeFlags.Never),
    properties: (type) => known.properties(nativeType(type)) as readonly Symbol[],
    indexes: (type) => known.indexes(nativeType(type)),
    isCallable: (type) => known.isCallable(nativeType(type)),
    callSignatures: (type) =>
      links.calls
        .of(nativeType(type))
        .filter(({ declaration }) => declaration)
        .map((signature) => ({
          declaration: syntax.nodeOf(signature.declaration!),
          returnType: signature.getReturnType(),
          isGeneric: Boolean(signature.typeParameters?.length),
          parameterTypes: () => signature.getParameters().map((parameter) => members.typeOfSymbol(parameter)),
        })),
    awaited: (type) => checker.getAwaitedType(nativeType(type)) ?? type,
    isAssignable: (source, target) => assignableTo(nativeType(target)).of(nativeType(source)),
    typeText: (type) => checker.typeToString(nativeType(type)),
    moduleSymbol: (file) => checker.getSymbolOfSourceFile(file.getSourceFile().fileName) as Symbol | undefined,
    hasSyntaxErrors: (fileName) => brokenFiles(null).has(fileName),
    isLibraryFile,
  };
}

/** The API does not give a mapped type's source, but its values mention it as the `T` of `T[K]`. */
function indexedByKey(mapped: Native.MappedType): Native.Type | undefined {
  const types = new Set([mapped.getTemplateType()]);
  for (const type of types) {
    if (type.isIndexedAccessType() && type.getIndexType().isTypeParameter()) return type.getObjectType();
    const parts = type.isUnionType() || type.isIntersectionType() ? type.getTypes() : [];
    const checked = type.isConditionalType() ? [type.getCheckType()] : [];
    const keys = type.isMappedType() ? [type.getConstraintType()] : type.isIndexType() ? [type.getTarget()] : [];
    for (const next of [...type.getAliasTypeArguments(), ...parts, ...checked, ...keys]) types.add(next);
  }
  return undefined;
}

function folderOf(file: string): string {
  return file.slice(0, file.lastIndexOf("/"));
}
