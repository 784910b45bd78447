import { Halt, inSession, type Codec, type Issue, type Result } from "../codec/base/index.js";
import { coercer } from "../codec/general/index.js";
import { getOwn, isRecord, setOwn } from "../core/index.js";
import { branchesOf } from "./branches.js";
import { documentOf, markedDocumentOf, partsOfCodec } from "./codecs.js";
import { strippingDecode } from "./strip.js";

type TryDecode = (data: unknown) => Result<unknown>;

/** Fastify takes `value` for the request's part. As with Ajv, a refusal is `false`, and leaves its `errors`. */
interface Validator {
  (data: unknown): { readonly value: unknown } | false;
  errors: object[] | null;
}

export function validatorOf(codec: Codec<unknown>, part: string | undefined, stripsBodies?: boolean): Validator {
  const ofBody = (): TryDecode => (stripsBodies ? strippingDecode(codec) : codec.tryDecode);
  const tryDecode = part === "body" ? ofBody() : coercing(codec, part === "headers" ? "headers" : "query");
  const spelt = part === "headers" ? namesWithCapitals(codec) : [];
  function validate(data: unknown): ReturnType<Validator> {
    const result = tryDecode(spelt.length > 0 && isRecord(data) ? respelt(data, spelt) : data);
    validate.errors = result.issues ? result.issues.map(errorOf) : null;
    return !result.issues && result;
  }
  validate.errors = null as Validator["errors"];
  return validate;
}

/** A codec's `tryDecode`, as it would be with `coerce`. One that reads forms or variables has rules of its own. */
function coercing(codec: Codec<unknown>, coercion: "headers" | "query"): TryDecode {
  const own = partsOfCodec(codec)?.coerce;
  if (own === "form" || own === "env") return codec.tryDecode;
  const coerce = coercer(markedDocumentOf(codec), coercion);
  return (data) => {
    try {
      return codec.tryDecode(inSession(coerce, data));
    } catch (thrown) {
      if (thrown instanceof Halt) return { issues: [{ path: [], message: thrown.message, keyword: thrown.keyword }] };
      throw thrown;
    }
  };
}

function namesWithCapitals(codec: Codec<unknown>): string[] {
  const document = documentOf(codec, "input");
  const names = branchesOf(document, [document]).flatMap(({ properties = {} }) => Object.keys(properties));
  return [...new Set(names)].filter((name) => name !== name.toLowerCase());
}

/** Node gives headers in lower case. */
function respelt(headers: Record<string, unknown>, names: readonly string[]): object {
  const copy = { ...headers };
  for (const name of names) {
    const value = getOwn(headers, name.toLowerCase());
    if (value !== undefined) setOwn(copy, name, value);
  }
  return copy;
}

function errorOf({ path, keyword, message }: Issue): object {
  return {
    instancePath: path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""),
    schemaPath: "#",
    params: { path },
    keyword,
    message,
  };
}
