import { jsonEqual, type JsonSchema } from "../../../runtime/core/index.js";
import { compatibility, SchemaError, type Compatibility } from "../../../runtime/diff/index.js";
import { cached, UserError } from "../../../support/index.js";
import { placeIn, type Standalone } from "./bundle.js";

/** What one side's code writes, and what it reads. */
export interface Contracts {
  readonly writes: Standalone;
  readonly reads: Standalone;
}

export interface CompareOptions {
  readonly strict?: boolean;
  readonly dialect?: "openapi-3.0" | "kubernetes";
}

export function isUnchanged(before: Contracts, after: Contracts): boolean {
  return jsonEqual(before.reads.schema, after.reads.schema) && jsonEqual(before.writes.schema, after.writes.schema);
}

/** Holds what each side writes against what the other reads. */
export function createComparer(options: CompareOptions): (before: Contracts, after: Contracts) => Compatibility {
  // Many operations of an API share a pair of schemas. Only the answers are kept, as a comparison holds much more.
  const answers = new Map<JsonSchema, Map<JsonSchema, Partial<Compatibility>>>();
  let last: { before: JsonSchema; after: JsonSchema; compared: Compatibility } | undefined;

  function answer<Part extends keyof Compatibility>(
    before: Standalone,
    after: Standalone,
    part: Part,
  ): Compatibility[Part] {
    const known: { -readonly [Key in Part]?: Compatibility[Key] } = cached(
      cached(answers, before.schema, () => new Map()),
      after.schema,
      () => ({}),
    );
    if (known[part]) return known[part];
    if (last?.before !== before.schema || last.after !== after.schema) {
      const compared = withPlaces({ before, after }, () => compatibility(before.schema, after.schema, options));
      last = { before: before.schema, after: after.schema, compared };
    }
    return (known[part] = last.compared[part]);
  }

  /** A type with a key that is never written cannot read its own output, and no change is to blame for that. */
  const readsItself = ({ writes, reads }: Contracts): boolean =>
    writes === reads || answer(writes, reads, "backward").verdict !== "no";

  return (before, after) => ({
    backward: answer(readsItself(before) ? before.writes : before.reads, after.reads, "backward"),
    forward: answer(readsItself(before) ? before.reads : before.writes, after.writes, "forward"),
    changes: answer(before.reads, after.reads, "changes"),
  });
}

/** Turns the error for a malformed schema into one that names its file. */
export function withPlaces<Result>(sides: Record<"before" | "after", Standalone>, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof SchemaError)) throw cause;
    const place = placeIn(sides[cause.side ?? "after"], cause.pointer);
    throw new UserError(`${place}: error: ${cause.message.replace(`At #${cause.pointer}: `, "")}`, { cause });
  }
}
