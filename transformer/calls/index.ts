// Takes a source file, and finds what asks for a schema: calls, or for the command line its exported types.
// Gives a request for each, with its type and its options.

export {
  declaredTypes,
  exportedTypes,
  globalTypes,
  isGeneric,
  prepareTypes,
  requestOf,
  requestOfNode,
  siteOfType,
  whyNotDerivable,
  type NamedType,
} from "./exports.js";
export { findCalls, hasCodecs, isCodec, type Call, type FileCalls, type Request } from "./find.js";
export { unresolvedExports } from "./re-exports.js";
export { CODE_OPTIONS, ownCodeIn, type OwnCode } from "./own-code.js";
export { functionsOf } from "./tools.js";
