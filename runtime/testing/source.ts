import { entryOf, type Codec, type Result } from "../codec/base/index.js";
import { cloneJson, isRecord, type Json, type JsonSchema } from "../core/index.js";
import { pathToItem, pathToKey, type Random } from "../sets/index.js";
import { draw } from "./draw.js";
import { NoValueError } from "./empty.js";
import { spaceOf, type Space } from "./space.js";

/** As much of a codec as is needed to make its values. */
export type Sampled<T> = Pick<Codec<T, unknown>, "tryDecode" | "~standard">;

/** A schema or a codec, ready to give values. */
export interface Source<T> {
  readonly space: Space;
  /** A fresh value for JSON that fits the schema. A codec's own checks may still refuse it. */
  decode(json: Json): Result<T>;
}

const TRIES = 500;
/** After these, any value is better than none. */
const PLAIN_TRIES = 20;

const codecSpaces = new WeakMap<object, Space>();

export function sourceOf<T>(given: Sampled<T> | JsonSchema): Source<T> {
  if (!isRecord(given) || typeof given.tryDecode !== "function")
    return { space: spaceOf(given as JsonSchema), decode: (json) => ({ value: cloneJson(json) as T }) };
  const codec = given as Sampled<T>;
  const schemas = codec["~standard"].jsonSchema as Sampled<T>["~standard"]["jsonSchema"] | undefined;
  if (!schemas)
    throw new TypeError("A decoder has no schema to make values from. Use codecFor in place of decoderFor.");
  return {
    space: entryOf(codecSpaces, codec, () => spaceOf(schemas.input({ target: "draft-2020-12" }))),
    decode: (json) => codec.tryDecode(cloneJson(json)),
  };
}

export function drawValid<T>({ space, decode }: Source<T>, random: Random, isPlain: boolean): { json: Json; value: T } {
  for (let tries = 1; ; tries++) {
    const json = draw(space, random, isPlain && tries <= PLAIN_TRIES);
    const result = decode(json);
    if (!result.issues) return { json, value: result.value };
    if (tries < TRIES) continue;
    const { path, message } = result.issues[0]!;
    const place = path.reduce<string>(
      (outer, key) => (typeof key === "number" ? pathToItem(outer, 0, 0) : pathToKey(outer, key)),
      "",
    );
    throw new NoValueError(
      `The codec refused ${TRIES} values that fit its schema, the last because ${place || "it"} ${message}. ` +
        "Say that rule with a tag or an @example, or make the value from a type without that part.",
    );
  }
}
