// The entry point `schemafor/fastify`.
import type { FastifyPluginAsync, FastifyTypeProvider } from "fastify";
import { isCodec, type Codec } from "../codec/base/index.js";
import { internal } from "./internals.js";
import { readMultipartBodies } from "./multipart.js";
import { validatorOf } from "./requests.js";
import { checkReplies } from "./responses.js";
import { serializerOf } from "./serializer.js";

export { jsonSchemaTransform, jsonSchemaTransformObject } from "./swagger.js";

type Decoded<Schema> = Schema extends { readonly decode: (json: unknown) => infer T } ? T : unknown;

export interface SchemaforTypeProvider extends FastifyTypeProvider {
  readonly validator: Decoded<this["schema"]>;
  readonly serializer: Decoded<this["schema"]>;
}

export interface SchemaforOptions {
  /** Drops the keys that a body's type does not declare, as if each body's codec had `unknownKeys: "strip"`. */
  readonly stripBodies?: boolean;
}

type Compiler = (route: { schema: unknown; httpPart?: string }) => unknown;
type Builder = (...settings: unknown[]) => Compiler;
type Builders = { getValidatorBuilder(): Builder; getSerializerBuilder(): Builder };

/** Fastify would take a codec's `standard` or `output` for a schema that allows everything. */
function withPlainSchema(route: Parameters<Compiler>[0]): typeof route {
  if ((route.schema as Partial<Codec<unknown>> | undefined)?.["~standard"]?.vendor !== "schemafor") return route;
  throw new Error(
    "A route takes a codec itself, not its .standard or .output, and no decoder. Pass what codecFor gives.",
  );
}

const validating =
  (otherwise: Compiler, { stripBodies }: SchemaforOptions): Compiler =>
  (route) =>
    isCodec(route.schema) ? validatorOf(route.schema, route.httpPart, stripBodies) : otherwise(withPlainSchema(route));

const serializing =
  (otherwise: Compiler): Compiler =>
  (route) =>
    isCodec(route.schema) ? serializerOf(route.schema) : otherwise(withPlainSchema(route));

/** Lets the routes of this instance take codecs as their schemas. */
const schemafor: FastifyPluginAsync<SchemaforOptions> = async (app, options) => {
  // Fastify has no public way to ask for the compilers that it would use, and plain schemas must keep them.
  const builders = internal<Builders>(app, "fastify.schemaController");
  const [validators, serializers] = [builders.getValidatorBuilder(), builders.getSerializerBuilder()];
  const compilersFactory = {
    buildValidator: (...settings: unknown[]) => validating(validators(...settings), options),
    buildSerializer: (...settings: unknown[]) => serializing(serializers(...settings)),
  };
  const { validatorCompiler, serializerCompiler } = app;
  app.setSchemaController({ compilersFactory } as never);
  // One that is set already would not be built again.
  if (validatorCompiler) app.setValidatorCompiler(validating(validatorCompiler as Compiler, options) as never);
  if (serializerCompiler) app.setSerializerCompiler(serializing(serializerCompiler as Compiler) as never);
  checkReplies(app);
  readMultipartBodies(app);
};

export default Object.assign(schemafor, {
  [Symbol.for("skip-override")]: true,
  [Symbol.for("fastify.display-name")]: "schemafor",
}) as FastifyPluginAsync<SchemaforOptions>;
