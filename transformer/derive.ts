import type { Options } from "../runtime/options.js";
import type { Request } from "./calls/find.js";
import { checkOptions, mergeOptions } from "./calls/options.js";
import { lowerDocument, type Root } from "./lower/document.js";
import type { Source } from "./lower/lowering.js";
import { error, isError, Refusal, warning, type Problem } from "./model/problem.js";
import type { Reader } from "./read/reader.js";
import { allowsUndefined, membersOf } from "./read/shapes.js";
import { readType } from "./read/union.js";

export interface Deriving {
  readonly reader: Reader;
  readonly source: Source;
  readonly defaults: Options;
}

export interface Derivation {
  /** Meaningless if there is an error among the problems. */
  readonly value?: unknown;
  readonly problems: readonly Problem[];
}

/** Takes one request through every stage: read, lower, dialect. */
export function derive(deriving: Deriving, request: Request): Derivation {
  const faults = request.options.flatMap((options) => checkOptions(options, "the options"));
  if (faults.length > 0) return { problems: faults };
  const own = (request.options as readonly Options[]).reduce(mergeOptions, {});
  const options = mergeOptions(deriving.defaults, own);
  try {
    const { result, problems, usedOverrides } = lowerDocument(
      deriving.source,
      readRoot(deriving.reader, request),
      options,
    );
    if (problems.some(isError)) return { problems };
    return { value: result, problems: [...problems, ...unusedOverrides(own, usedOverrides)] };
  } catch (thrown) {
    if (thrown instanceof Refusal) return { problems: [{ path: request.label, ...thrown.problem }] };
    if (!(thrown instanceof RangeError)) throw thrown;
    const message = `The type is too large or too deeply nested (${thrown.message}). If a generic makes it, give that an end.`;
    return { problems: [{ ...error("too-large", message), path: request.label }] };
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
  return Object.keys(options.overrides ?? {})
    .filter((key) => !used.has(key))
    .map((key) =>
      warning(
        "bad-option",
        `The override "${key}" matches no type in this schema. Check the package and the name, or remove it.`,
      ),
    );
}
