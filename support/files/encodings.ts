import { memo, UserError } from "../index.js";

export interface Decoded {
  readonly text: string;
  /** Encodes other text in the way that this was. */
  encode(text: string): Buffer;
}

const decoderFor = memo((encoding: string) => new TextDecoder(encoding, { fatal: true, ignoreBOM: true }));

/** Decodes a file as editors save them: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decode(bytes: Buffer, name: string): Decoded {
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && Boolean(second));
  const isLittleEndian = (first === 0xff && second === 0xfe) || (Boolean(first) && second === 0);
  const encoding = isBigEndian ? "utf-16be" : isLittleEndian ? "utf-16le" : "utf-8";
  let whole: string;
  try {
    whole = decoderFor(encoding).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split("\uFFFD")[0]!.split("\n").length;
    throw new UserError(`${name}(${line}): the text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
  const mark = whole.startsWith("\uFEFF") ? "\uFEFF" : "";
  return {
    text: whole.slice(mark.length),
    encode(text) {
      const encoded = Buffer.from(mark + text, encoding === "utf-8" ? "utf8" : "utf16le");
      return isBigEndian ? encoded.swap16() : encoded;
    },
  };
}

/** Decodes a source as TypeScript 5 and 6 do: one byte-order mark names the encoding, and a bad byte becomes U+FFFD. */
export function decodeLoosely(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  return new TextDecoder(mark === "feff" ? "utf-16be" : mark === "fffe" ? "utf-16le" : "utf-8").decode(bytes);
}
