import type { FastifyInstance, FastifyReply } from "fastify";
import { classOf } from "../codec/base/index.js";
import { guardRoute, hasReplySerializer } from "./own-serializers.js";
import { CHECK, HAND_ON, type ByType, type Serializer } from "./serializer.js";

const JSON_TYPE = /^application\/(?:.+\+)?json$/;

/**
 * Fastify gives no string to a serializer, nor a value whose content type the route does not list. By the time of a hook
 * it has chosen that type.
 */
export function checkReplies(app: FastifyInstance): void {
  if (app.hasReplyDecorator(CHECK)) return;
  let base: FastifyReply | undefined;
  app.decorateReply(CHECK, () => {});
  app.decorateReply("send", function (this: FastifyReply, payload?: unknown) {
    guardRoute(this, beforeReplySerializer);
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
  app.decorateReply("serialize", function (this: FastifyReply, payload: unknown) {
    guardRoute(this, beforeReplySerializer);
    return beforeReplySerializer(this, payload, (json) => (base ??= basePrototype(this)).serialize.call(this, json));
  });
}

/** Fastify prefers the serializer from `setReplySerializer` to those of a route, so the codec has to come before it. */
function beforeReplySerializer<Result>(reply: FastifyReply, payload: unknown, next: (json: unknown) => Result): Result {
  const found = hasReplySerializer(reply) ? serializersOf(reply) : undefined;
  const type = String(reply.getHeader("content-type") ?? "application/json");
  const serializer = typeof found === "object" ? (found[type] ?? found[mediaTypeOf(type)] ?? found["*/*"]) : found;
  return serializer?.[HAND_ON] ? serializer[HAND_ON](payload, next) : next(payload);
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
