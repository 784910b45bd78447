// The entry point `schemafor/codec`.

export {
  CodecError,
  conversion,
  type Codec,
  type Conversion,
  type Decoder,
  type Issue,
  type Result,
  type WireOf,
} from "./codec/base/index.js";
export { codecFor, decoderFor, type CodecOptions, type DerivedCodec } from "./codec/index.js";
