import type { Options } from "../runtime/options.js";
import type { Request } from "./calls/find.js";
import { checkOptions, mergeOptions } from "./calls/options.js";
import type { Root } from "./lower/document.js";
import type { Source } from "./lower/lowering.js";
import { error, isError, Refusal, warning, type Problem } from "./model/problem.js";
import type { Reader } from "./read/reader.js";
import { allowsUndefined, membersOf } from "./read/shapes.js";
import { readType } from "./read/union.js";
import { makeSchema, makeSet, makeShared, membersOfSet, SELF_CONTAINED, type Made } from "./schemas.js";

export interface Deriving {
  readonly reader: Reader;
  readonly source: Source;
  readonly defaults: Options;
}

export interface Derivation {
  /** A schema or a set of them; for a codec, its code. Absent if there is an error among the problems. */
  readonly value?: unknown;
  readonly problems: readonly Problem[];
}

/** Takes one request through every stage: read, lower, dialect. */
export function derive({ reader, source, defaults }: Deriving, request: Request): Derivation {
  const faults = request.options.flatMap((options) => checkOptions(options, "the options"));
  if (faults.length > 0) return { problems: faults };
  const own = (request.options as readonly Options[]).reduce(mergeOptions, {});
  const options = mergeOptions(defaults, own);
  return attempt(request.label, own, () => {
    const root = readRoot(reader, request);
    if (request.product === "codec")
      return (require("./codec/compile.js") as typeof import("./codec/compile.js")).compileCodec(source, root, options);
    return request.product === "schemas"
      ? makeSet(source, membersOfSet(source, root.model), options)
      : makeSchema(source, root, options);
  });
}

/** One document that holds each of the requests among its definitions. */
export function deriveTogether({ reader, source, defaults }: Deriving, requests: readonly Request[]): Derivation {
  return attempt(undefined, {}, () => {
    if (SELF_CONTAINED.has(defaults.dialect ?? "")) {
      throw new Refusal(
        error(
          "bad-option",
          `The ${defaults.dialect} dialect takes one type at a time. Name one, or write to a folder.`,
        ),
      );
    }
    return makeShared(
      source,
      requests.map((request) => readRoot(reader, request)),
      defaults,
    );
  });
}

function attempt(path: string | undefined, own: Options, make: () => Made<unknown>): Derivation {
  try {
    const { value, problems, usedOverrides } = make();
    if (problems.some(isError)) return { problems };
    return { value, problems: [...problems, ...unusedOverrides(own, new Set(usedOverrides))] };
  } catch (thrown) {
    if (thrown instanceof Refusal) return { problems: [{ path, ...thrown.problem }] };
    if (!(thrown instanceof RangeError)) throw thrown;
    const message = `The type is too large or too deeply nested (${thrown.message}). If a generic makes it, give that an end.`;
    return { problems: [{ ...error("too-large", message), path }] };
  }
}

function readRoot(reader: Reader, { type, form, label }: Request): Root {
  if (membersOf(reader.checker, type).length === 0 && allowsUndefined(reader.checker, type)) {
    throw new Refusal(error("no-json-form", "undefined has no JSON form. Use null for a value that is nothing."));
  }
  return { model: readType(reader, type, form), label };
}

/** A misspelt key would otherwise change nothing, in silence. */
function unusedOverrides(options: Options, used: ReadonlySet<string>): Problem[] {
  const hint = "matches no type in this schema. Check the package and the name, or remove it.";
  return Object.keys(options.overrides ?? {})
    .filter((key) => !used.has(key))
    .map((key) => warning("bad-option", `The override "${key}" ${hint}`));
}
