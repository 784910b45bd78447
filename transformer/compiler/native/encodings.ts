import { isUtf8 } from "node:buffer";
import { bytesOf, decodeLoosely, stampOf } from "../../../support/files/index.js";

// TypeScript 7 counts positions in a file's bytes, and its API decodes the text apart from that. The two disagree after a
// byte that is not UTF-8, and after a second byte-order mark. So it is given such a file as TypeScript 6 would read it.

const TWO_MARKS = Buffer.from("\uFEFF\uFEFF");

/** The API would drop a mark at the start. A space means the same, and keeps every position. */
export function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, " ");
}

/** Makes the function that gives the texts to stand in for those of some files that need it. It reads a file once. */
export function createRecoder(): (files: readonly string[]) => Map<string, string> {
  const known = new Map<string, { readonly stamp: string; readonly text: string | undefined }>();
  function recoded(file: string): string | undefined {
    const stamp = stampOf(file);
    if (known.get(file)?.stamp !== stamp) {
      const bytes = bytesOf(file);
      const isOdd = bytes && (!isUtf8(bytes) || TWO_MARKS.equals(bytes.subarray(0, TWO_MARKS.length)));
      known.set(file, { stamp, text: isOdd ? decodeLoosely(bytes) : undefined });
    }
    return known.get(file)!.text;
  }
  return (files) => {
    const texts = new Map<string, string>();
    for (const file of files) {
      const text = recoded(file);
      if (text !== undefined) texts.set(file, text);
    }
    return texts;
  };
}
