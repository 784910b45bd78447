import type { Options, SchemaObject } from "../../runtime/core/index.js";
import { pointer } from "../../runtime/values/index.js";
import {
  createLowering,
  DRAFT_2020_12,
  lowerDocument,
  lowerSet,
  siteAt,
  type Made,
  type Root,
  type Source,
} from "../lower/index.js";
import { error, isError, Refusal, type Model, type Problem, type Site } from "../model/index.js";
import { definitionsPathOf, loweringOptions, overrideProblems, SELF_CONTAINED, toDialect } from "./dialect.js";
import { finished } from "./finish.js";

export interface Outcome<Value> {
  readonly value: Value;
  readonly problems: readonly Problem[];
  readonly usedOverrides: Iterable<string>;
}

export function makeSchema(source: Source, root: Root, options: Options): Outcome<SchemaObject> {
  const { result, origins, problems, usedOverrides } = lowerDocument(source, root, loweringOptions(options));
  if (problems.some(isError)) return { value: result, problems, usedOverrides };
  const converted = toDialect(
    result,
    options,
    root.label,
    sitesIn(source, options, { schema: result, model: root.model, origins }),
  );
  return {
    value: finished(converted.schema, origins, options).schema,
    problems: [...problems, ...overrideProblems(usedOverrides, options, root.label), ...converted.problems],
    usedOverrides,
  };
}

function sitesIn(source: Source, options: Options, made: Made): (pointer: string) => Site | undefined {
  return (pointer) => siteAt(createLowering(source, loweringOptions(options), new Set()), made, pointer);
}

export function makeSet(source: Source, roots: readonly Root[], options: Options): Outcome<object> {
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
  const schemas = Object.fromEntries(roots.map(({ label }) => [label, definitions[shared.names?.get(label) ?? label]]));
  return { ...shared, value: { schemas, definitions } };
}

export function makeShared(
  source: Source,
  roots: readonly Root[],
  options: Options,
): Outcome<SchemaObject> & { readonly names?: ReadonlyMap<string, string> } {
  const { definitions: $defs, origins, problems, usedOverrides } = lowerSet(source, roots, loweringOptions(options));
  if (problems.some(isError)) return { value: {}, problems, usedOverrides };
  const document = { $schema: DRAFT_2020_12, $defs };
  const converted = toDialect(document, options, "", sitesIn(source, options, { schema: document, origins }));
  const { schema, names } = finished(converted.schema, origins, options);
  return { value: schema, names, problems: [...problems, ...converted.problems], usedOverrides };
}

export function membersOfSet(source: Source, root: Model): Root[] {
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
