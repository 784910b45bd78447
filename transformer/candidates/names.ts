// A call asks for a schema through one of schemafor's functions, or through a `Derived` parameter.

const NAMES = "schemas?For|codecFor|decoderFor|toolsFor|customResource|Derived(?:Codec|Decoder)?";
export const OWN_NAME = new RegExp(`^(?:${NAMES})$`);
/** A letter may be written as an escape. */
export const MENTIONS = new RegExp(String.raw`\b(?:${NAMES})\b|\\u\{?0*[4-7][\da-fA-F]`, "g");
/** A package may bundle our declarations into its own, under other names. */
export const COPIES = /~schemafor\.type|@schemafor (?!transparent)/;

export function namesSchemafor(text: string): boolean {
  return text.search(MENTIONS) >= 0 || COPIES.test(text);
}
