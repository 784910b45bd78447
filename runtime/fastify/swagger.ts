import type { FastifySchema } from "fastify";
import { entryOf } from "../codec/base/index.js";
import { holds } from "../codec/general/index.js";
import { cloneJson, isRecord, type JsonSchema, type SchemaObject } from "../core/index.js";
import { convert } from "../dialects/index.js";
import { shareDefinitions } from "./components.js";
import { encodingOf } from "./media.js";
import { mapValues, PLACE, withPlaces, withPlacesInCalls, type Place } from "./places.js";

const placesByDocument = new WeakMap<object, Place[]>();

/** For the option `transform` of @fastify/swagger. It needs `jsonSchemaTransformObject` beside it. */
export function jsonSchemaTransform({ schema, url, ...rest }: { schema: FastifySchema; url: string }): {
  schema: FastifySchema;
  url: string;
} {
  if (!schema) return { schema, url };
  if ("openapiObject" in rest)
    return {
      schema: withPlaces(
        schema,
        entryOf(placesByDocument, rest.openapiObject as object, () => []),
      ),
      url,
    };
  const places: Place[] = [];
  withPlaces(schema, places);
  if (!places.some(({ codec }) => codec)) return { schema, url };
  throw new Error(
    "schemafor/fastify writes OpenAPI 3.0 and 3.1, not Swagger 2. Give @fastify/swagger the option `openapi`.",
  );
}

/** For the option `transformObject` of @fastify/swagger. Named types become components, each under a name of its own. */
export function jsonSchemaTransformObject<Document extends object>(
  given: { openapiObject: Document } | { swaggerObject: object },
): Document {
  if (!("openapiObject" in given)) return given.swaggerObject as Document;
  const document = given.openapiObject as SchemaObject;
  const places = placesByDocument.get(document) ?? [];
  const placeOf = (part: unknown): Place | undefined => (isRecord(part) ? places[part[PLACE] as number] : undefined);
  const operations = {
    paths: corrected(document.paths, placeOf),
    ...(document.webhooks && { webhooks: corrected(withPlacesInCalls(document.webhooks, places), placeOf) }),
  };
  const replaced = (part: unknown, change: (place: Place) => unknown): unknown => {
    if (!isRecord(part)) return Array.isArray(part) ? part.map((item) => replaced(item, change)) : part;
    const place = placeOf(part);
    return place ? change(place) : mapValues(part, (inner) => replaced(inner, change));
  };

  // The types of a hidden route stay out of the document.
  const shown = new Map<Place, number>();
  replaced(operations, (place) => entryOf(shown, place, () => shown.size));
  const own = (document.components?.schemas ?? {}) as Record<string, JsonSchema>;
  const { definitions, schemas } = shareDefinitions([...shown.keys()], Object.keys(own));
  const dialect = String(document.openapi).startsWith("3.0") ? "openapi-3.0" : "openapi-3.1";
  // The codecs check what a dialect cannot say.
  const { components, properties } = convert({ properties: { ...schemas } as never, $defs: definitions }, dialect, {
    onWarning() {},
  });
  return {
    ...document,
    ...(replaced(operations, (place) => cloneJson(properties![shown.get(place)!])) as object),
    components: { ...document.components, schemas: { ...own, ...components?.schemas } },
  } as Document;
}

type PlaceOf = (part: unknown) => Place | undefined;
type Content = Record<string, { readonly schema?: unknown }>;

/** Says of requests and responses what @fastify/swagger could not tell from a number. */
function corrected(part: unknown, placeOf: PlaceOf): unknown {
  if (!isRecord(part)) return part;
  return mapValues(part, (inner, key) => {
    if (key === "requestBody" && isRecord(inner) && isRecord(inner.content)) return correctedBody(inner, placeOf);
    if (key !== "responses" || !isRecord(inner)) return corrected(inner, placeOf);
    return mapValues(inner, (response, status) => {
      if (!isRecord(response) || !isRecord(response.content)) return response;
      const { content, ...rest } = response;
      return /^[23]04$/.test(status) ? rest : { ...rest, content: correctedContent(content as Content, placeOf) };
    });
  });
}

function correctedBody(body: Record<string, unknown>, placeOf: PlaceOf): object {
  const content = body.content as Content;
  // Fastify checks a missing body as `null`.
  const isOptional = Object.values(content).every(({ schema }) => {
    const place = placeOf(schema);
    return place?.way === "input" && holds(place.document, place.document, null);
  });
  return { ...body, ...(isOptional && { required: false }), content: correctedContent(content, placeOf) };
}

function correctedContent(content: Content, placeOf: PlaceOf): Content {
  const entries = Object.entries(content).flatMap(([given, media]) => {
    const place = placeOf(media?.schema);
    return (place?.mediaTypes ?? [given]).map((type) => {
      const encoding = place?.way === "input" && type.startsWith("multipart/") && encodingOf(place.document);
      return [type, encoding ? { encoding, ...media } : media] as const;
    });
  });
  return Object.fromEntries(entries);
}
