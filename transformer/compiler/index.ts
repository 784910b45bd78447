// The one interface through which the other folders see TypeScript: programs, types, symbols and syntax.
// `classic/` and `native/` answer it.

export type { CallSignature, Checker, Deferred, Mapping, Prefetch, Signature, Symbol, Type } from "./checker.js";
export {
  defaultOptions,
  formatCompilerDiagnostic,
  pickTranspileOptions,
  type Begun,
  type Changes,
  type Compiler,
  type Config,
  type Emitted,
  type Emitter,
  type CompilerDiagnostic,
  type FileToEmit,
  type Lookup,
  type OnLookup,
  type Program,
  type Script,
  type Sources,
  type TextOf,
  type Ts,
} from "./compiler.js";
export {
  isMarkedOptional,
  kindNames,
  siteOf,
  sourceOf,
  textOf,
  walk,
  walkMatches,
  type Node,
  type NodeKind,
  type SourceFile,
} from "./nodes.js";
export { EDITOR_PLUGIN, isOwnEntry, optionsOfEntry, TRANSFORMER } from "./plugin-entry.js";
export {
  allowsUndefined,
  enumSymbolOf,
  isCopiedFunction,
  isFunction,
  isParameterOfToJson,
  isPlatformFile,
  isStandard,
  mayBeAbsentOnly,
  membersOf,
  partsOf,
  primitiveOf,
  propertyNamed,
  shapeOf,
  type LiteralValue,
  type Shape,
} from "./shapes.js";
