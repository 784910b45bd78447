// The entry point `schemafor/codec`.

export {
  check,
  CodecError,
  conversion,
  issuesByField,
  type Check,
  type Codec,
  type Conversion,
  type Decoder,
  type Issue,
  type IssueParams,
  type Messages,
  type Result,
  type WireOf,
} from "./codec/base/index.js";
export { codecFor, decoderFor, type CodecOptions, type DerivedCodec } from "./codec/index.js";
