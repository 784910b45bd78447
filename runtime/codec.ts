// The entry point `schemafor/codec`.

export {
  CodecError,
  codecFor,
  conversion,
  type Codec,
  type CodecOptions,
  type Conversion,
  type DerivedCodec,
  type Issue,
  type Result,
  type WireOf,
} from "./codec/index.js";
