import { CodecError, createCodec, strippingStringify, type Codec } from "../codec/base/index.js";
import { jsonEqual } from "../core/index.js";
import { partsOfCodec } from "./codecs.js";

export const CHECK = Symbol.for("schemafor.checkString");
export const HAND_ON = Symbol.for("schemafor.handOn");

export interface Serializer {
  (value: unknown): string;
  /** Gives what to send for a string, or throws. */
  readonly [CHECK]?: (text: string, isJson: boolean) => string;
  /** Calls `next` with the JSON that the codec writes for a value, or throws. */
  readonly [HAND_ON]?: <Result>(value: unknown, next: (json: unknown) => Result) => Result;
}

export type ByType = Record<string, Serializer>;

/** `own` is the application's serializer, which then makes the text from what the codec writes. */
export function serializerOf(codec: Codec<unknown>, own?: Serializer): Serializer {
  const stringify = strippingStringify(codec);
  const parts = partsOfCodec(codec);
  // Serialised text has its wire form already, so it is checked and stripped, but not converted.
  const rewrite = parts
    ? strippingStringify(createCodec({ ...parts, encode: undefined, approve: undefined }))
    : (json: unknown) => stringify(codec.decode(json));

  function asSerialised(text: string): string {
    const json = parsed(text);
    if (json === undefined)
      throw new CodecError([{ path: [], keyword: "type", message: "must be a value of its type, or the JSON of one" }]);
    const stripped = rewrite(json);
    // The user's checks need a value in memory. What only reading would refuse is no fault here.
    const refused = parts?.verify && codec.tryDecode(json).issues?.filter(({ keyword }) => keyword === "check");
    if (refused?.length) throw new CodecError(refused);
    return stripped === text || jsonEqual(json, JSON.parse(stripped)) ? text : stripped;
  }

  function check(text: string, isJson: boolean): string {
    if (text === "" && codec.is(null)) return text;
    if (!codec.is(text)) return parsed(text) === undefined && !isJson ? stringify(text) : asSerialised(text);
    if (!isJson) {
      const json = codec.encode(text);
      return typeof json === "string" ? json : stringify(text);
    }
    try {
      return asSerialised(text);
    } catch {
      return stringify(text);
    }
  }

  function handOn<Result>(value: unknown, next: (json: unknown) => Result): Result {
    const json: unknown = JSON.parse(stringify(value));
    // An application's serializer may call the codec itself.
    if (parts) parts.isEncoded = (given) => given === json;
    try {
      return next(json);
    } finally {
      if (parts) parts.isEncoded = undefined;
    }
  }

  const serialize = own ? (value: unknown) => handOn(value, own) : (value: unknown) => stringify(value);
  return Object.assign(serialize, { [CHECK]: check, [HAND_ON]: handOn });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
