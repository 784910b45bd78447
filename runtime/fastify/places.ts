import type { FastifySchema } from "fastify";
import { isCodec, type Codec } from "../codec/base/index.js";
import { variantsOf } from "../codec/general/index.js";
import { isRecord, jsonEqual, type JsonSchema, type SchemaObject } from "../core/index.js";
import { discriminatedDocumentOf, readsForms, type Way } from "./codecs.js";
import type { Part } from "./components.js";
import { settleDiscriminators } from "./discriminators.js";
import { formTypeOf, responseTypesOf } from "./media.js";
import { plainDocumentOf } from "./plain.js";

// @fastify/swagger rewrites the schemas that it is given, and loses their definitions. So it is given only numbers,
// which are replaced once the document is whole and all its types are known.

export const PLACE = "x-schemafor-place";

export interface Place extends Part {
  readonly codec?: Codec<unknown>;
  /** For a response whose route states none. */
  readonly mediaTypes?: readonly string[];
}

/** What @fastify/swagger reads from a plain schema, though it is no part of one. */
const HINTS = /^(?:headers|style|explode|allowReserved|x-(?:response-description|examples|consume))$/;

/** A route's schema with numbers for its parts, which are added to `places`. */
export function withPlaces(route: FastifySchema, places: Place[]): FastifySchema {
  const { consumes, produces } = route as { consumes?: string[]; produces?: string[] };
  return mapValues(route, (part, name) => {
    if (name === "body") return content(places, part, "input", consumes?.length ? undefined : asForm);
    if (name === "response" && isRecord(part))
      return mapValues(part, (one) => content(places, one, "output", produces?.length ? undefined : asResponse));
    if (name === "callbacks") return withPlacesInCalls(part, places);
    return /^(?:query|querystring|params|headers|cookies)$/.test(name) ? parameters(places, part, name) : part;
  });
}

/** For callbacks and webhooks, where the server writes the request and reads the response. */
export function withPlacesInCalls(part: unknown, places: Place[]): unknown {
  const message = (given: unknown, way: Way, rest: object): unknown =>
    content(places, isCodec(given) ? { ...rest, content: { "application/json": { schema: given } } } : given, way);
  if (!isRecord(part)) return part;
  return mapValues(part, (inner, key) => {
    if (key === "requestBody") return message(inner, "output", { required: true });
    if (key === "responses" && isRecord(inner))
      return mapValues(inner, (one) => message(one, "input", { description: "Default Response" }));
    return withPlacesInCalls(inner, places);
  });
}

type Shown = (codec: Codec<unknown>, document: SchemaObject) => string[] | undefined;
const asForm: Shown = (codec, document) => (readsForms(codec) ? [formTypeOf(document)] : undefined);
const asResponse: Shown = responseTypesOf;

function documentFor(part: unknown, way: Way): SchemaObject | undefined {
  const document = isCodec(part) ? discriminatedDocumentOf(part, way) : plainDocumentOf(part);
  return document && settleDiscriminators(document);
}

/** Moves the hints out of a plain schema. */
function takeHints(schema: JsonSchema): object {
  const hints = Object.entries(schema).filter(([key]) => HINTS.test(key));
  for (const [key] of hints) delete (schema as SchemaObject)[key];
  return Object.fromEntries(hints);
}

function numbered(places: Place[], place: Place): SchemaObject {
  const description = typeof place.schema === "object" ? place.schema.description : undefined;
  const hints = !place.codec && takeHints(place.schema);
  return { ...hints, ...(description && { description }), [PLACE]: places.push(place) - 1 };
}

function content(places: Place[], part: unknown, way: Way, shown?: Shown): unknown {
  const document = documentFor(part, way);
  if (document) {
    const codec = isCodec(part) ? part : undefined;
    return numbered(places, { schema: document, document, way, codec, mediaTypes: codec && shown?.(codec, document) });
  }
  if (!isRecord(part) || !isRecord(part.content)) return part;
  return {
    ...part,
    content: mapValues(part.content, (media) =>
      isRecord(media) ? { ...media, schema: content(places, media.schema, way) } : media,
    ),
  };
}

/** Each key is a parameter of its own. In a union, one is required only if every member requires it. */
function parameters(places: Place[], part: unknown, name: string): unknown {
  const document = documentFor(part, "input");
  if (!document) return part;
  const codec = isCodec(part) ? part : undefined;
  const variants = variantsOf(document, document);
  if (!codec && variants.some(({ allOf }) => allOf)) return part;
  const isSame = (a: string, b: string): boolean =>
    name === "headers" ? a.toLowerCase() === b.toLowerCase() : a === b;
  const fields = variants.flatMap(({ properties = {} }) => Object.entries(properties));
  const keys = distinct(
    fields.map(([key]) => key),
    isSame,
  );
  const placeOf = (key: string): SchemaObject => {
    const all = distinct(
      fields.filter(([one]) => isSame(one, key)).map(([, schema]) => schema),
      jsonEqual,
    );
    return numbered(places, { schema: all.length === 1 ? all[0]! : { anyOf: all }, document, way: "input", codec });
  };
  return {
    ...(!codec && takeHints(document)),
    type: "object",
    properties: Object.fromEntries(keys.map((key) => [key, placeOf(key)])),
    required: keys.filter((key) => variants.every(({ required }) => required?.some((one) => isSame(one, key)))),
  };
}

function distinct<T>(all: readonly T[], isSame: (a: T, b: T) => boolean): T[] {
  return all.filter((one, i) => all.findIndex((other) => isSame(one, other)) === i);
}

export function mapValues(record: object, change: (value: unknown, key: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}
