// The formats that a codec checks: those of JSON Schema, and the others that ajv-formats knows, such as OpenAPI's.

export const STRING_FORMATS: readonly string[] = `date time date-time iso-time iso-date-time duration uri uri-reference
  uri-template url email hostname ipv4 ipv6 regex uuid json-pointer json-pointer-uri-fragment relative-json-pointer byte
  binary password iri iri-reference idn-email idn-hostname`.split(/\s+/);

export const NUMBER_FORMATS: readonly string[] = ["int32", "int64", "float", "double"];

export const FORMATS: readonly string[] = [...STRING_FORMATS, ...NUMBER_FORMATS];
