import { isRecord, type SchemaObject } from "../../core/index.js";
import { createDecoder, type Reading, type Step } from "./decoder.js";
import { issuesBy, type Explain } from "./explain.js";
import { Halt, throwIssues } from "./issue.js";
import { schemasOf, type Schemas } from "./schemas.js";
import { standardViews } from "./standard.js";
import { stringified, type Replacer } from "./text.js";
import type { Codec } from "./types.js";

/** All of a codec's generated functions. Those that check give `undefined` for what is not valid. */
export interface Parts extends Reading {
  readonly is: Step<boolean>;
  /** Converts a value, which is then checked. Absent where the wire form is the type itself. */
  readonly encode?: Step;
  /** Checks what `encode` gave, and copies it as plain data, so that what was checked is what JSON writes. */
  readonly write: Step;
  /** The same, but it strips whatever the options were. */
  readonly writeStripped: Step;
  readonly explainOutput: Explain;
  /** As `write` and `explainOutput`, for the keys as the type declares them. */
  readonly writeDeclared: Step;
  readonly explainDeclared: Explain;
  /** Whether its schema is in a model's dialect. */
  readonly isForModel?: boolean;
  /** Throws if the user's checks refuse a value whose wire form is valid. */
  readonly approve?: (value: unknown) => void;
  readonly replacer?: Replacer;
  /** Set for a moment by a caller that hands on what it has encoded, to code that may encode it again. */
  isEncoded?: (value: unknown) => boolean;
  /** The option of that name, with `query` for `true`. */
  readonly coerce?: "query" | "form" | "env";
  schemas(): Schemas;
}

/** A key that every copy of this package agrees on. */
const REMAKE = "~schemafor.remake";

export function isCodec(value: unknown): value is Codec<unknown> {
  return isRecord(value) && REMAKE in value;
}

/** A codec's `stringify`, as it would be with `unknownKeys: "strip"`. */
export function strippingStringify<T>(codec: Codec<T>): Codec<T>["stringify"] {
  return (codec as unknown as Record<string, (manner: object) => Codec<T>>)[REMAKE]!({ strips: true }).stringify;
}

type Writing = Pick<Parts, "encode" | "write" | "explainOutput" | "approve" | "isEncoded" | "strips" | "issuesBy">;

/** `finish` makes the result of the checked copy. */
export function createEncoder<Output>(
  parts: Writing,
  finish = (copy: unknown, _json: unknown): unknown => copy,
): (value: unknown) => Output {
  const { encode: convert, write, explainOutput, approve, strips, issuesBy: find = issuesBy } = parts;
  return (value) => {
    if (parts.isEncoded?.(value)) return finish(value, value) as Output;
    let json = value;
    let thrown: unknown;
    try {
      if (convert) json = convert(value, 0);
      const copy = write(json, 0);
      if (copy !== undefined) return (approve?.(value), finish(copy, json) as Output);
    } catch (caught) {
      thrown = caught;
    }
    const issues = find(explainOutput, json, { strips, writes: true }, thrown);
    return issues.length > 0 ? throwIssues(issues) : (json as Output);
  };
}

export function createCodec<T, Wire>(parts: Parts): Codec<T, Wire> {
  const { is, replacer, strips } = parts;
  const functions = {
    ...createDecoder<T, Wire>(parts),
    encode: createEncoder<never>(parts, strips ? undefined : unlessEqual),
    stringify: createEncoder<string>(parts, (copy) => stringified(copy, replacer)),
    is(value: unknown): value is T {
      try {
        return is(value, 0);
      } catch (thrown) {
        if (thrown instanceof Halt) return false;
        throw thrown;
      }
    },
  };
  const schemaNamed = schemasOf(parts.schemas);
  let ownSchema: SchemaObject | undefined;
  const codec = {
    get schema() {
      return (ownSchema ??= schemaNamed("own"));
    },
    ...functions,
    ...standardViews<T, Wire>(functions, schemaNamed, parts),
    [REMAKE]: () => createCodec({ ...parts, write: parts.writeStripped, strips: true }),
    "~schemafor.parts": () => parts,
  };
  return codec;
}

/** What needs no change is returned as it is. */
function unlessEqual(copy: unknown, original: unknown): unknown {
  return isCopyOf(copy, original) ? original : copy;
}

function isCopyOf(copy: unknown, original: unknown): boolean {
  if (copy === original) return true;
  if (!copy || !original || typeof copy !== "object" || typeof original !== "object" || "toJSON" in original)
    return false;
  const [keys, originalKeys] = [Object.keys(copy), Object.keys(original)];
  return (
    keys.length === originalKeys.length &&
    keys.every((key, i) => key === originalKeys[i] && isCopyOf(copy[key as never], original[key as never]))
  );
}
