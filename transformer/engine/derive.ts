import type { Options } from "../../runtime/core/index.js";
import { cached } from "../../support/index.js";
import { hasCodecs, isCodec, type OwnCode, type Request } from "../calls/index.js";
import { checkerFor } from "../comments/index.js";
import { allowsUndefined, membersOf } from "../compiler/index.js";
import { formKey, type FormChecker } from "../forms/index.js";
import { createLowering, whyNoJsonForm, type Root, type Source } from "../lower/index.js";
import { error, isError, Refusal, warning, type Problem } from "../model/index.js";
import { checkOptions, mergeOptions, weighed } from "../options/index.js";
import { createReader, readType, type Additions, type Reader } from "../read/index.js";
import { makeSchema, makeSet, makeShared, membersOfSet, SELF_CONTAINED, type Outcome } from "../schema/index.js";

export interface Context {
  /** The reading that suits some options. */
  readonly readingFor: (options: Options, ownCode?: OwnCode) => SharedReading;
  readonly defaults: Options;
}

/** Runs work on a program's models, and gives the result that it would have had as the first work of all. */
export type SharedReading = <Result>(work: (reader: Reader, source: Source) => Result) => Result;

export function createContext(checker: FormChecker, defaults: Options, packageOf: Source["packageOf"]): Context {
  const readings = new Map<FormChecker, SharedReading>();
  return {
    defaults,
    readingFor(options, ownCode) {
      const { conversions = [], checks = [] } = ownCode ?? {};
      const switches = {
        readsFiles: options.coerce === "form",
        keepsNonJson: options.notJson === "accept",
        readsSpellings: (options.names ?? "plain") !== "plain" || options.expose === "exported",
      };
      const purpose = [
        ...conversions.map(({ type, wire, form }) => [type.id, wire.id, formKey(checker, form(checker))]),
        ...checks.map(({ type, form }) => ["check", type.id, formKey(checker, form(checker))]),
        ...Object.entries(switches).filter(([, isOn]) => isOn),
      ];
      const checked = checks.length > 0 ? checks.map(({ declaration }) => declaration ?? null) : undefined;
      const own = checkerFor(checker, options, purpose.join(" ") || undefined, checked);
      return cached(readings, own, () => shareReading(own, { conversions, checks, ...switches }, packageOf));
    },
  };
}

/** The editors' keywords have no place in a codec, or in a dialect that is not JSON Schema itself. */
function effective(given: Options, product: Request["product"]): Options {
  const options = hasCodecs({ product }) ? { ...given, extendRoot: undefined, notJson: undefined } : given;
  const isForEditor = !hasCodecs({ product }) && (options.dialect ?? "draft").startsWith("draft");
  return options.descriptions === "editor" && !isForEditor ? { ...options, descriptions: true } : options;
}

/** As defaults they are passed over, but a call that states one would get less than it asks for. */
function inapplicable(own: Options, { product }: Request): Problem[] {
  const names =
    product === "schema"
      ? []
      : product === "schemas"
        ? (["extendRoot", "topRef"] as const)
        : (["extendRoot", "notJson"] as const);
  return names.flatMap((name) =>
    own[name] ? error("bad-option", `"${name}" applies only to schemaFor. Remove it.`) : [],
  );
}

/** What has been read is kept for the next work, unless any of it depends on order. That is rare. */
function shareReading(checker: FormChecker, additions: Additions, packageOf: Source["packageOf"]): SharedReading {
  let kept: { readonly reader: Reader; readonly source: Source } | undefined;
  return function read<Result>(work: (reader: Reader, source: Source) => Result): Result {
    const isFirst = !kept;
    if (!kept) {
      const reader = createReader(checker, additions);
      kept = { reader, source: { definitions: reader.definitions, packageOf } };
    }
    const { reader, source } = kept;
    const result = work(reader, source);
    if (!reader.dependsOnOrder()) return result;
    kept = undefined;
    return isFirst ? result : read(work);
  };
}

export interface Derivation {
  /** A schema or a set of them; for a codec, its program; for tools, their code. Absent if there is an error among the problems. */
  readonly value?: unknown;
  readonly problems: readonly Problem[];
}

/** Takes one request through every stage: read, lower, dialect. */
export function derive({ readingFor, defaults }: Context, request: Request): Derivation {
  const faults = request.options.flatMap((options) => checkOptions(options, "the options"));
  if (faults.length > 0) return { problems: faults };
  const own = (request.options as readonly Options[]).reduce(mergeOptions, {});
  const unfit = inapplicable(own, request);
  if (unfit.length > 0) return { problems: unfit };
  const options = effective(mergeOptions(defaults, own), request.product);
  return attempt(readingFor(options, request.ownCode), request.label, { own, all: options }, (reader, source) => {
    if (request.product === "tools") {
      const { compileTools } = require("../tools/index.js") as typeof import("../tools/index.js");
      return compileTools(reader, source, request, options, own);
    }
    const root = readRoot(reader, request);
    if (isCodec(request)) {
      const { compileCodec } = require("../codec/index.js") as typeof import("../codec/index.js");
      return compileCodec(source, root, options, { ...request.ownCode, onlyReads: request.product === "decoder" });
    }
    return request.product === "schemas"
      ? makeSet(source, membersOfSet(source, root.model), options)
      : makeSchema(source, root, options);
  });
}

/** One document that holds each of the requests among its definitions. */
export function deriveTogether(context: Context, requests: readonly Request[]): Derivation {
  const defaults = effective(context.defaults, "schemas");
  return attempt(context.readingFor(defaults), undefined, { own: {}, all: defaults }, (reader, source) => {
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

export function causeOfNoJsonForm({ readingFor, defaults }: Context, request: Request): string | undefined {
  return readingFor(defaults)((reader, source) => {
    try {
      return whyNoJsonForm(createLowering(source, defaults, new Set()), readRoot(reader, request).model);
    } catch (thrown) {
      if (thrown instanceof Refusal) return undefined;
      throw thrown;
    }
  });
}

function attempt(
  read: SharedReading,
  path: string | undefined,
  { own, all }: { readonly own: Options; readonly all: Options },
  make: (reader: Reader, source: Source) => Outcome<unknown>,
): Derivation {
  return read((reader, source) => {
    try {
      const { value, problems, usedOverrides } = make(reader, source);
      const unused = problems.some(isError) ? [] : unusedOverrides(own, new Set(usedOverrides));
      const shown = weighed([...problems, ...unused], all);
      return shown.some(isError) ? { problems: shown } : { value, problems: shown };
    } catch (thrown) {
      if (thrown instanceof Refusal) return { problems: thrown.problems.map((problem) => ({ path, ...problem })) };
      throw thrown;
    }
  });
}

function readRoot(reader: Reader, { type, form, label }: Request): Root {
  if (membersOf(reader.checker, type).length === 0 && allowsUndefined(reader.checker, type)) {
    throw new Refusal(error("no-json-form", "undefined has no JSON form. Use null for a value that is nothing."));
  }
  return { model: readType(reader, type, form(reader.checker)), label };
}

/** A misspelt key would otherwise change nothing, in silence. */
function unusedOverrides(options: Options, used: ReadonlySet<string>): Problem[] {
  const hint = "matches no type in this schema. Check the package and the name, or remove it.";
  return Object.keys(options.overrides ?? {})
    .filter((key) => !used.has(key))
    .map((key) => warning("bad-option", `The override "${key}" ${hint}`));
}
