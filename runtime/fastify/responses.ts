import type { FastifyInstance, FastifyReply } from "fastify";
import { classOf, CodecError, createCodec, strippingStringify, type Codec } from "../codec/base/index.js";
import { jsonEqual } from "../core/index.js";
import { partsOfCodec } from "./codecs.js";

const CHECK = Symbol.for("schemafor.checkString");
const JSON_TYPE = /^application\/(?:.+\+)?json$/;

interface Serializer {
  (value: unknown): string;
  /** Gives what to send for a string, or throws. */
  readonly [CHECK]?: (text: string, isJson: boolean) => string;
}

type ByType = Record<string, Serializer>;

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

/**
 * Fastify gives no string to a serializer, nor a value whose content type the route does not list. By the time of a hook
 * it has chosen that type.
 */
export function checkReplies(app: FastifyInstance): void {
  if (app.hasReplyDecorator(CHECK)) return;
  let base: FastifyReply | undefined;
  app.decorateReply(CHECK, () => {});
  app.decorateReply("send", function (this: FastifyReply, payload?: unknown) {
    const found = serializersOf(this);
    if (found && typeof payload === "string") {
      try {
        payload = checked(this, found, payload);
      } catch (error) {
        payload = error;
      }
    } else if (typeof found === "object" && isSerialised(payload)) chooseType(this, found);
    return (base ??= basePrototype(this)).send.call(this, payload);
  });
}

function basePrototype(reply: FastifyReply): FastifyReply {
  const above = Object.getPrototypeOf(reply) as FastifyReply;
  return "send" in (above as object) ? basePrototype(above) : reply;
}

function mediaTypeOf(contentType: string): string {
  return contentType.split(";")[0]!.trim().toLowerCase();
}

/** The route's serializer for the reply's status, or one for each media type. */
function serializersOf(reply: FastifyReply): Serializer | ByType | undefined {
  const status = reply.statusCode;
  if (status === 204 || status === 304) return undefined;
  const find = (key: string) => reply.getSerializationFunction(key) as Serializer | ByType | undefined;
  const found = find(`${status}`) ?? find(`${Math.floor(status / 100)}xx`) ?? find("default");
  if (typeof found !== "object") return found;
  // Fastify looks only for the bare type, and would miss the codec of `application/json; charset=utf-8`.
  for (const type in found) if (found[type]![CHECK]) found[mediaTypeOf(type)] ??= found[type]!;
  return found;
}

function chooseType(reply: FastifyReply, found: ByType): void {
  const stated = reply.getHeader("content-type");
  const type = stated === undefined ? defaultTypeOf(found) : String(stated);
  const serializer = type === undefined ? undefined : found[type];
  if (!serializer?.[CHECK]) return;
  reply.type(type!);
  if (serializer === found[mediaTypeOf(type!)]) return;
  // Types that differ only in a parameter are one to Fastify. An error handler's reply must not get this serializer too.
  reply.serializer((value) => (reply.serializer(null as never), serializer(value)));
}

/** The first JSON type that a route lists, if it has nothing for the one that Fastify would choose. */
function defaultTypeOf(found: ByType): string | undefined {
  if (found["application/json"] ?? found["*/*"]) return undefined;
  return Object.keys(found).find((type) => mediaTypeOf(type).includes("json"));
}

/** Whether Fastify writes a payload as JSON, as it does not an error, bytes, a stream or a `Response`. */
function isSerialised(payload: unknown): boolean {
  if (payload === undefined || payload instanceof Error || ArrayBuffer.isView(payload)) return false;
  const { pipe, getReader } = (payload ?? {}) as Record<string, unknown>;
  return typeof pipe !== "function" && typeof getReader !== "function" && classOf(payload) !== "Response";
}

function checked(reply: FastifyReply, found: Serializer | ByType, text: string): string {
  const stated = String(reply.getHeader("content-type") ?? "");
  const type = mediaTypeOf(stated);
  const isJson = JSON_TYPE.test(type);
  // Text of another type, such as CSV, is not what the codec describes, unless the route says so.
  const isOther = type !== "" && !isJson;
  const serializer =
    typeof found === "function"
      ? !isOther && found
      : (found[stated] ??
        found[type || "text/plain"] ??
        (!isOther && (found["*/*"] ?? (!type && found[defaultTypeOf(found) ?? "application/json"]))));
  return serializer && serializer[CHECK] ? serializer[CHECK](text, isJson) : text;
}
