import type { FastifyReply } from "fastify";
import { isCodec } from "../codec/base/index.js";
import { internal } from "./internals.js";
import { CHECK, serializerOf, type ByType } from "./serializer.js";

// An application's own serializers know nothing of codecs, so they are given what a codec has checked and stripped.

interface Route {
  readonly schema?: { readonly response?: Record<string, { readonly content?: Record<string, { schema: unknown }> }> };
  preSerialization: readonly Hook[] | null;
}

type Hook = (
  request: unknown,
  reply: FastifyReply,
  payload: unknown,
  done: (error: null, json: unknown) => void,
) => void;
type Step = (reply: FastifyReply, payload: unknown, next: (json: unknown) => void) => void;

const guarded = new WeakSet<Route>();

const routeOf = (reply: FastifyReply): Route => internal(reply.request, "fastify.context");
const hasDefault = (route: Route): boolean => Boolean(internal(route, "fastify.replySerializerDefault"));

/** Whether the serializer from `setReplySerializer` will write this reply. */
export function hasReplySerializer(reply: FastifyReply): boolean {
  return hasDefault(routeOf(reply)) && !internal(reply, "fastify.reply.serializer");
}

/** This waits for a route's first reply, because no hook sees the routes that were added while the plugin was loading. */
export function guardRoute(reply: FastifyReply, beforeReplySerializer: Step): void {
  const route = routeOf(reply);
  if (!route.schema?.response || guarded.has(route)) return;
  for (const [key, response] of Object.entries(route.schema.response)) {
    const status = key.toLowerCase();
    // Fastify compiles nothing for a not-found handler.
    if (!reply.getSerializationFunction(status)) continue;
    const compiled = internal<Record<string, ByType> & ByType>(route, "response-schema");
    guard(compiled, status, response);
    for (const [type, { schema }] of Object.entries(response.content ?? {})) guard(compiled[status]!, type, schema);
  }
  // It comes last, since the application's hooks expect the value as the handler gave it.
  const hook: Hook = (_, current, payload, done) => beforeReplySerializer(current, payload, (json) => done(null, json));
  if (hasDefault(route)) route.preSerialization = [...(route.preSerialization ?? []), hook];
  guarded.add(route);
}

function guard(serializers: ByType, key: string, schema: unknown): void {
  if (isCodec(schema) && !serializers[key]?.[CHECK]) serializers[key] = serializerOf(schema, serializers[key]);
}
