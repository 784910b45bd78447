/** @ts-ignore A project that only takes samples need not have it. */
import type * as FastCheck from "fast-check";
import type { Json, JsonSchema } from "../core/index.js";
import { holds, randomFrom } from "../sets/index.js";
import { simpler } from "./shrink.js";
import { drawValid, sourceOf, type Sampled } from "./source.js";

export interface ArbitraryMaker {
  <T>(codec: Sampled<T>): FastCheck.Arbitrary<T>;
  (schema: JsonSchema): FastCheck.Arbitrary<Json>;
}

type Peer = Pick<typeof FastCheck, "Arbitrary" | "Stream" | "Value">;

export function arbitraryWith(load: () => Peer): ArbitraryMaker {
  return <T>(given: Sampled<T> | JsonSchema): FastCheck.Arbitrary<T> => {
    const { Arbitrary, Stream, Value } = loaded(load);
    const source = sourceOf(given);
    const { space } = source;

    /** The context of a value is its JSON, which is what shrinks. */
    class ValuesOfSchema extends Arbitrary<T> {
      generate(generator: FastCheck.Random): FastCheck.Value<T> {
        const random = randomFrom(generator.nextInt(-(2 ** 31), 2 ** 31 - 1));
        // Now and then it is a plain value, so that the examples are tried too.
        const { json, value } = drawValid(source, random, random(20) === 0);
        return new Value(value, { json });
      }

      canShrinkWithoutContext(_value: unknown): _value is T {
        return false;
      }

      shrink(_value: T, context: unknown): FastCheck.Stream<FastCheck.Value<T>> {
        function* values(): Generator<FastCheck.Value<T>> {
          for (const json of context ? simpler(space, space.root, (context as { json: Json }).json) : []) {
            const result = holds(space.root.accepted, json) && source.decode(json);
            if (result && !result.issues) yield new Value(result.value, { json });
          }
        }
        return new Stream(values());
      }
    }
    return new ValuesOfSchema();
  };
}

function loaded(load: () => Peer): Peer {
  try {
    return load();
  } catch (cause) {
    throw new Error("arbitrary() needs fast-check, which could not be loaded. Run: npm install --save-dev fast-check", {
      cause,
    });
  }
}
