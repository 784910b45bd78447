import { getOwn, jsonEqual } from "../../core/index.js";
import type { Parts } from "./codec.js";
import { issuesBy } from "./explain.js";
import { withoutDefinitions } from "./in-place.js";
import { CodecError, failureOf, type Issue } from "./issue.js";
import { NO_SCHEMA } from "./no-schema.js";
import { withoutComponents, type Purpose, type SchemaNamed } from "./schemas.js";
import type { Codec, Result, Standard } from "./types.js";

/** The three ways in which a codec is a Standard Schema. */
export function standardViews<T, Wire>(
  { tryDecode, encode, is }: Pick<Codec<T, Wire>, "tryDecode" | "encode" | "is">,
  schemaNamed: SchemaNamed,
  { isForModel, writeDeclared, explainDeclared }: Parts,
): Pick<Codec<T, Wire>, "standard" | "output" | "~standard"> {
  const converter =
    (purpose: Purpose) =>
    ({ target: dialect }: { target: string }) => {
      // A model must be given its own dialect, whatever an SDK asks for.
      const isInput = purpose === "deserialize";
      const schema =
        isForModel && isInput ? schemaNamed("own") : withoutComponents(schemaNamed(`${purpose} ${dialect}`));
      return isInput && dialect === "draft-07" ? withoutDefinitions(schema) : schema;
    };
  const view = <Input>(
    validate: (value: unknown) => Result<T>,
    input: Purpose,
    output: Purpose,
  ): Standard<Input, T> => ({
    "~standard": {
      __proto__: NO_SCHEMA,
      version: 1,
      vendor: "schemafor",
      validate,
      jsonSchema: { input: converter(input), output: converter(output) },
    } as Standard<Input, T>["~standard"],
  });

  /** A `T` with a `Date` passes too, if it is written as its wire form. No JSON can be such a value. */
  function validate(value: unknown): Result<T> {
    const result = tryDecode(value);
    if (!result.issues || !is(value)) return result;
    const plain = attempt(() => JSON.parse(JSON.stringify(value)) as unknown);
    const isWire =
      plain !== undefined &&
      !tryDecode(plain).issues &&
      jsonEqual(
        plain,
        attempt(() => JSON.parse(JSON.stringify(encode(value)))),
      );
    return isWire ? { value } : result;
  }

  function validateAsDeclared(value: unknown): Result<T> {
    try {
      encode(value as T);
    } catch (thrown) {
      if (thrown instanceof CodecError) return { issues: thrown.issues, ...(thrown.hasMore && { hasMore: true }) };
      throw thrown;
    }
    const plain = attempt(() => JSON.parse(JSON.stringify(value)) as unknown);
    const copy = plain === undefined ? undefined : writeDeclared(plain, 0);
    const issues = copy === undefined ? issuesBy(explainDeclared, plain, {}) : droppedKeys(plain, copy, []);
    const hint = " once JSON.stringify has written it; send what encode() gives instead";
    return issues.length > 0
      ? failureOf(issues.map((issue) => ({ ...issue, message: issue.message + hint })))
      : { value: value as T };
  }

  return {
    ...view(validate, "deserialize", "serialize"),
    standard: view(validate, "deserialize", "declared"),
    output: view(validateAsDeclared, "declared", "declared"),
  };
}

function droppedKeys(whole: unknown, sifted: unknown, path: Issue["path"]): Issue[] {
  if (whole === sifted) return [];
  if (sifted === undefined) return [{ path, message: "is not allowed", keyword: "additionalProperties" }];
  return Object.entries(whole as object).flatMap(([key, item]) =>
    droppedKeys(item, getOwn(sifted as Record<string, unknown>, key), [...path, Array.isArray(whole) ? +key : key]),
  );
}

function attempt(write: () => unknown): unknown {
  try {
    return write();
  } catch {
    return undefined;
  }
}
