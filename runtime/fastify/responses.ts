import type { FastifyInstance, FastifyReply } from "fastify";
import { CodecError, createCodec, strippingStringify, type Codec } from "../codec/base/index.js";
import { jsonEqual } from "../core/index.js";
import { partsOfCodec } from "./codecs.js";

const CHECK = Symbol.for("schemafor.checkString");
const JSON_TYPE = /^application\/(?:.+\+)?json$/;

interface Serializer {
  (value: unknown): string;
  /** Gives what to send for a string, or throws. */
  readonly [CHECK]?: (text: string, isJson: boolean) => string;
}

export function serializerOf(codec: Codec<unknown>): Serializer {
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
  return Object.assign((value: unknown) => stringify(value), { [CHECK]: check });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Fastify gives no string to a serializer, and by the time of a hook it has chosen the content type. */
export function checkStrings(app: FastifyInstance): void {
  if (app.hasReplyDecorator(CHECK)) return;
  let base: FastifyReply | undefined;
  app.decorateReply(CHECK, () => {});
  app.decorateReply("send", function (this: FastifyReply, payload?: unknown) {
    if (typeof payload === "string") {
      try {
        payload = checked(this, payload);
      } catch (error) {
        payload = error;
      }
    }
    return (base ??= basePrototype(this)).send.call(this, payload);
  });
}

function basePrototype(reply: FastifyReply): FastifyReply {
  const above = Object.getPrototypeOf(reply) as FastifyReply;
  return "send" in (above as object) ? basePrototype(above) : reply;
}

function checked(reply: FastifyReply, text: string): string {
  const status = String(reply.statusCode);
  const find = (key: string) =>
    reply.getSerializationFunction(key) as Serializer | Record<string, Serializer> | undefined;
  const found = find(status) ?? find(`${status[0]}xx`) ?? find("default");
  if (!found || status === "204" || status === "304") return text;
  const type = String(reply.getHeader("content-type") ?? "")
    .split(";")[0]!
    .trim()
    .toLowerCase();
  const isJson = JSON_TYPE.test(type);
  // Text of another type, such as CSV, is not what the codec describes, unless the route says so.
  const isOther = type !== "" && !isJson;
  const serializer =
    typeof found === "function"
      ? !isOther && found
      : (found[type || "text/plain"] ?? (!isOther && (found["*/*"] ?? (!type && found["application/json"]))));
  return serializer && serializer[CHECK] ? serializer[CHECK](text, isJson) : text;
}
