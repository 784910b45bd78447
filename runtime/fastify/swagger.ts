import type { FastifySchema } from "fastify";
import { entryOf, isCodec, type Codec } from "../codec/base/index.js";
import { variantsOf } from "../codec/general/index.js";
import { cloneJson, getOwn, isRecord, type JsonSchema, type SchemaObject } from "../core/index.js";
import { convert } from "../dialects/index.js";
import { shareDefinitions } from "./components.js";

// @fastify/swagger rewrites the schemas that it is given, and loses their definitions. So it is given only numbers,
// which are replaced once the document is whole and all its types are known.

const PLACE = "x-schemafor-place";

/** A codec's schema, or one of its properties. */
interface Place {
  readonly schema: JsonSchema;
  readonly document: SchemaObject;
}

const placesByDocument = new WeakMap<object, Place[]>();

/** For the option `transform` of @fastify/swagger. It needs `jsonSchemaTransformObject` beside it. */
export function jsonSchemaTransform({ schema, url, ...rest }: { schema: FastifySchema; url: string }): {
  schema: FastifySchema;
  url: string;
} {
  if (!schema) return { schema, url };
  const placeOf = (part: JsonSchema, document: SchemaObject): SchemaObject => {
    const places = entryOf(placesByDocument, openApiDocument(rest), () => []);
    const description = typeof part === "object" ? part.description : undefined;
    return { ...(description && { description }), [PLACE]: places.push({ schema: part, document }) - 1 };
  };
  const documentOf = (codec: Codec<unknown>, way: "input" | "output"): SchemaObject =>
    codec["~standard"].jsonSchema[way]({ target: "draft-2020-12" });

  function content(part: unknown, way: "input" | "output"): unknown {
    if (isCodec(part)) {
      const document = documentOf(part, way);
      return placeOf(document, document);
    }
    if (!isRecord(part) || !isRecord(part.content)) return part;
    return {
      ...part,
      content: mapValues(part.content, (media) =>
        isRecord(media) ? { ...media, schema: content(media.schema, way) } : media,
      ),
    };
  }

  /** Each key is a parameter of its own. In a union, one is required only if every member requires it. */
  function parameters(part: unknown): unknown {
    if (!isCodec(part)) return part;
    const document = documentOf(part, "input");
    const variants = variantsOf(document, document);
    const keys = [...new Set(variants.flatMap(({ properties = {} }) => Object.keys(properties)))];
    const schemaOf = (key: string): JsonSchema => {
      const all = variants.flatMap(({ properties = {} }) => getOwn(properties, key) ?? []);
      return all.length === 1 ? all[0]! : { anyOf: all };
    };
    return {
      type: "object",
      properties: Object.fromEntries(keys.map((key) => [key, placeOf(schemaOf(key), document)])),
      required: keys.filter((key) => variants.every(({ required }) => required?.includes(key))),
    };
  }

  const transformed = mapValues(schema, (part, name) => {
    if (name === "response" && isRecord(part)) return mapValues(part, (one) => content(one, "output"));
    return name === "body" ? content(part, "input") : parameters(part);
  });
  return { schema: transformed, url };
}

/** For the option `transformObject` of @fastify/swagger. Named types become components, each under a name of its own. */
export function jsonSchemaTransformObject<Document extends object>(
  given: { openapiObject: Document } | { swaggerObject: object },
): Document {
  if (!("openapiObject" in given)) return given.swaggerObject as Document;
  const document = given.openapiObject as SchemaObject;
  const places = placesByDocument.get(document) ?? [];
  const own = (document.components?.schemas ?? {}) as Record<string, JsonSchema>;
  const { definitions, schemas } = shareDefinitions(places, Object.keys(own));
  const dialect = String(document.openapi).startsWith("3.0") ? "openapi-3.0" : "openapi-3.1";
  // The codecs check what a dialect cannot say.
  const { components, properties } = convert({ properties: { ...schemas } as never, $defs: definitions }, dialect, {
    onWarning() {},
  });

  const filled = (part: unknown): unknown => {
    if (!isRecord(part)) return Array.isArray(part) ? part.map(filled) : part;
    return typeof part[PLACE] === "number" ? cloneJson(properties![part[PLACE]]) : mapValues(part, filled);
  };
  const all = { ...own, ...components?.schemas };
  return {
    ...document,
    paths: filled(document.paths),
    components: { ...document.components, schemas: all },
  } as Document;
}

function openApiDocument(given: object): object {
  if ("openapiObject" in given) return given.openapiObject as object;
  throw new Error(
    "schemafor/fastify writes OpenAPI 3.0 and 3.1, not Swagger 2. Give @fastify/swagger the option `openapi`.",
  );
}

function mapValues(record: object, change: (value: unknown, key: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}
