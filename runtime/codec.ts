// The entry point `schemafor/codec`.

export { CodecError, codecFor, type Codec, type DerivedCodec, type Issue, type Result } from "./codec/index.js";
