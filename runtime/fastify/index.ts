// The entry point `schemafor/fastify`.
import type { FastifyInstance, FastifyPluginAsync, FastifyTypeProvider } from "fastify";
import { Halt, inSession, isCodec, strippingStringify, type Codec, type Result } from "../codec/base/index.js";
import { coercer } from "../codec/general/index.js";

export { jsonSchemaTransform, jsonSchemaTransformObject } from "./swagger.js";

type Decoded<Schema> = Schema extends { readonly decode: (json: unknown) => infer T } ? T : unknown;

export interface SchemaforTypeProvider extends FastifyTypeProvider {
  readonly validator: Decoded<this["schema"]>;
  readonly serializer: Decoded<this["schema"]>;
}

type Compiler = (route: { schema: unknown; httpPart?: string }) => unknown;
type Builder = (...settings: unknown[]) => Compiler;

/** A codec's `tryDecode`, as it would be with `coerce`. */
function coercing(codec: Codec<unknown>): (data: unknown) => Result<unknown> {
  const coerce = coercer(codec["~standard"].jsonSchema.input({ target: "draft-2020-12" }), "query");
  return (data) => {
    try {
      return codec.tryDecode(inSession(coerce, data));
    } catch (thrown) {
      if (thrown instanceof Halt) return { issues: [{ path: [], message: thrown.message, keyword: thrown.keyword }] };
      throw thrown;
    }
  };
}

function validatorOf(codec: Codec<unknown>, part: string | undefined): (data: unknown) => object {
  const tryDecode = part === "body" ? codec.tryDecode : coercing(codec);
  // Node gives headers in lower case.
  const spelt =
    part === "headers" ? Object.keys(codec.schema.properties ?? {}).filter((key) => key !== key.toLowerCase()) : [];
  const respelt = (headers: Record<string, unknown>): object =>
    Object.assign({}, headers, ...spelt.map((key) => ({ [key]: headers[key.toLowerCase()] })));
  return (data) => {
    const result = tryDecode(spelt.length > 0 ? respelt(data as Record<string, unknown>) : data);
    if (!result.issues) return result;
    const error = result.issues.map(({ path, keyword, message }) => ({
      instancePath: path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""),
      schemaPath: "#",
      params: { path },
      keyword,
      message,
    }));
    return { error };
  };
}

/** Fastify would take a codec's `standard` or `output` for a schema that allows everything. */
function withPlainSchema(route: Parameters<Compiler>[0]): typeof route {
  if ((route.schema as Partial<Codec<unknown>> | undefined)?.["~standard"]?.vendor !== "schemafor") return route;
  throw new Error(
    "A route takes a codec itself, not its .standard or .output, and no decoder. Pass what codecFor gives.",
  );
}

const validating =
  (otherwise: Compiler): Compiler =>
  (route) =>
    isCodec(route.schema) ? validatorOf(route.schema, route.httpPart) : otherwise(withPlainSchema(route));

const serializing =
  (otherwise: Compiler): Compiler =>
  (route) =>
    isCodec(route.schema) ? strippingStringify(route.schema) : otherwise(withPlainSchema(route));

/** Fastify has no public way to ask for the compilers that it would use, and plain schemas must keep them. */
function buildersOf(app: FastifyInstance): { getValidatorBuilder(): Builder; getSerializerBuilder(): Builder } {
  for (let holder: object | null = app; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    const key = Object.getOwnPropertySymbols(holder).find(
      ({ description }) => description === "fastify.schemaController",
    );
    if (key) return Reflect.get(holder, key) as ReturnType<typeof buildersOf>;
  }
  throw new Error(
    "schemafor/fastify was tested with Fastify 5, and cannot find this version's compilers. Install fastify@5.",
  );
}

/** Lets the routes of this instance take codecs as their schemas. */
const schemafor: FastifyPluginAsync = async (app) => {
  const builders = buildersOf(app);
  const [validators, serializers] = [builders.getValidatorBuilder(), builders.getSerializerBuilder()];
  const compilersFactory = {
    buildValidator: (...settings: unknown[]) => validating(validators(...settings)),
    buildSerializer: (...settings: unknown[]) => serializing(serializers(...settings)),
  };
  const { validatorCompiler, serializerCompiler } = app;
  app.setSchemaController({ compilersFactory } as never);
  // One that is set already would not be built again.
  if (validatorCompiler) app.setValidatorCompiler(validating(validatorCompiler as Compiler) as never);
  if (serializerCompiler) app.setSerializerCompiler(serializing(serializerCompiler as Compiler) as never);
};

export default Object.assign(schemafor, {
  [Symbol.for("skip-override")]: true,
  [Symbol.for("fastify.display-name")]: "schemafor",
}) as FastifyPluginAsync;
