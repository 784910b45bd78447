import { DIALECTS } from "../runtime/dialects/dialects.js";
import type { Options } from "../runtime/options.js";
import type { SchemaObject } from "../runtime/schema-object.js";
import { pointer } from "../runtime/values/pointer.js";
import type { Request } from "./calls/find.js";
import { checkOptions, mergeOptions } from "./calls/options.js";
import { toDialect } from "./dialect.js";
import { DRAFT_2020_12, lowerDocument, lowerSet, type Root } from "./lower/document.js";
import type { Source } from "./lower/lowering.js";
import type { Model } from "./model/model.js";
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
  /** Absent if there is an error among the problems. */
  readonly value?: unknown;
  readonly problems: readonly Problem[];
}

interface Made<Value> {
  readonly value: Value;
  readonly problems: readonly Problem[];
  readonly usedOverrides: Iterable<string>;
}

/** Takes one request through every stage: read, lower, dialect. */
export function derive({ reader, source, defaults }: Deriving, request: Request): Derivation {
  const faults = request.options.flatMap((options) => checkOptions(options, "the options"));
  if (faults.length > 0) return { problems: faults };
  const own = (request.options as readonly Options[]).reduce(mergeOptions, {});
  const options = mergeOptions(defaults, own);
  return attempt(request.label, own, () => {
    const root = readRoot(reader, request);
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

function makeSchema(source: Source, root: Root, options: Options): Made<SchemaObject> {
  const { result, problems, usedOverrides } = lowerDocument(source, root, options);
  if (problems.some(isError)) return { value: result, problems, usedOverrides };
  const converted = toDialect(result, options, root.label);
  return { value: converted.schema, problems: [...problems, ...converted.problems], usedOverrides };
}

/** These dialects take each schema by itself, so a set has nothing to share. */
const SELF_CONTAINED = new Set(["openai", "anthropic", "kubernetes"]);

function makeSet(source: Source, roots: readonly Root[], options: Options): Made<object> {
  if (SELF_CONTAINED.has(options.dialect ?? "")) {
    const all = roots.map((one) => makeSchema(source, one, options));
    return {
      value: { schemas: Object.fromEntries(roots.map(({ label }, i) => [label, all[i]!.value])), definitions: {} },
      problems: all.flatMap(({ problems }) => problems),
      usedOverrides: all.flatMap(({ usedOverrides }) => [...usedOverrides]),
    };
  }
  const shared = makeShared(source, roots, options);
  const definitions = (pointer(shared.value, definitionsPathOf(options)) ?? {}) as Record<string, SchemaObject>;
  const schemas = Object.fromEntries(roots.map(({ label }) => [label, definitions[label]]));
  return { ...shared, value: { schemas, definitions } };
}

function makeShared(source: Source, roots: readonly Root[], options: Options): Made<SchemaObject> {
  const { definitions: $defs, problems, usedOverrides } = lowerSet(source, roots, options);
  if (problems.some(isError)) return { value: {}, problems, usedOverrides };
  const converted = toDialect({ $schema: DRAFT_2020_12, $defs }, options, "");
  return { value: converted.schema, problems: [...problems, ...converted.problems], usedOverrides };
}

function membersOfSet(source: Source, root: Model): Root[] {
  let model = root;
  while (model.kind === "ref" || model.kind === "annotated") {
    model = model.kind === "ref" ? source.definitions(model.id).body : model.inner;
  }
  if (model.kind === "problem") throw new Refusal(model.problem);
  if (model.kind !== "object" || model.indexes.length > 0 || model.behaviour !== undefined) {
    throw new Refusal(
      error("bad-call", "schemasFor needs an object type of data types, such as { User: User; Order: Order }."),
    );
  }
  return model.properties.map(({ name, model: member }) => {
    if (/^[\w.-]+$/.test(name) && name !== "__proto__") return { model: member, label: name };
    throw new Refusal(
      error("bad-call", `"${name}" cannot name a definition. Use ASCII letters, digits, "_", "." and "-".`),
    );
  });
}

/** A misspelt key would otherwise change nothing, in silence. */
function unusedOverrides(options: Options, used: ReadonlySet<string>): Problem[] {
  const hint = "matches no type in this schema. Check the package and the name, or remove it.";
  return Object.keys(options.overrides ?? {})
    .filter((key) => !used.has(key))
    .map((key) => warning("bad-option", `The override "${key}" ${hint}`));
}

function definitionsPathOf({ dialect = "draft-2020-12", definitionsPath }: Options): string {
  return definitionsPath?.replace(/^#|\/$/g, "") ?? DIALECTS[dialect].definitionsPath;
}
