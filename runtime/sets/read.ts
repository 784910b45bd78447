import { entryOf } from "../codec/base/index.js";
import { FORMAT_CHECKS } from "../codec/general/index.js";
import type { Json, JsonSchema, JsonType, SchemaObject } from "../core/index.js";
import { indexOfRef, LIMITS_OF_FORMATS, type Document } from "../document/index.js";
import type { Formula } from "./formula.js";
import { formatInKubernetes } from "./kubernetes-formats.js";
import type { Logic } from "./logic.js";
import { unevaluatedRules } from "./unevaluated.js";

/** Formats that describe a value, and that no validator checks. */
const DESCRIPTIVE_FORMATS = new Set(["binary", "password", "float", "double"]);
const MAX_DEPTH = 200;

export interface Reader {
  readonly logic: Logic;
  read(schema: JsonSchema): Formula;
  follow(ref: string): JsonSchema;
}

/** The set of values that a document accepts. */
export function formulaOf(logic: Logic, { definitions }: Document, isForKubernetes = false): Formula {
  const formulas = new Map<SchemaObject, Formula>();
  const begun = new Set<SchemaObject>();
  const deferred = new Map<SchemaObject, Formula>();
  const reader: Reader = { logic, read, follow: (ref) => definitions[indexOfRef(ref)]! };

  function read(schema: JsonSchema): Formula {
    if (typeof schema === "boolean") return schema ? logic.anything : logic.nothing;
    const known = formulas.get(schema);
    if (known) return known;
    if (begun.has(schema) || begun.size > MAX_DEPTH)
      return entryOf(deferred, schema, () => logic.later(() => read(schema)));
    begun.add(schema);
    const formula = logic.all(
      [...scalarRules(logic, schema, isForKubernetes), ...arrayRules(reader, schema), ...objectRules(reader, schema)]
        .concat(logicRules(reader, schema), unevaluatedRules(reader, schema), notesOf(logic, schema))
        .filter((rule) => rule !== false),
    );
    begun.delete(schema);
    formulas.set(schema, formula);
    return formula;
  }
  return read(definitions[0]!);
}

type Rules = (Formula | false)[];

function scalarRules(logic: Logic, schema: SchemaObject, isForKubernetes: boolean): Rules {
  const typed = (type: JsonType): Formula =>
    type === "integer" ? logic.all([logic.kind("number"), logic.multiple(1)]) : logic.kind(type);
  const format = isForKubernetes ? formatInKubernetes(schema) : schema.format;
  return [
    schema.type !== undefined && logic.any([schema.type].flat().map(typed)),
    schema.const !== undefined && logic.values([schema.const]),
    schema.enum !== undefined && logic.values(schema.enum),
    schema.minimum !== undefined && logic.bound("min", schema.minimum),
    schema.maximum !== undefined && logic.bound("max", schema.maximum),
    schema.exclusiveMinimum !== undefined && logic.bound("min", schema.exclusiveMinimum, true),
    schema.exclusiveMaximum !== undefined && logic.bound("max", schema.exclusiveMaximum, true),
    schema.multipleOf !== undefined && logic.multiple(schema.multipleOf),
    ...sizeRules(logic, "string", schema.minLength, schema.maxLength),
    schema.pattern !== undefined && logic.pattern(schema.pattern),
    format !== undefined
      ? formatRule(logic, format)
      : schema.format !== undefined && logic.note("format", schema.format),
    ...LIMITS_OF_FORMATS.map(
      (name) =>
        typeof schema[name] === "string" &&
        logic.instant(name.endsWith("Minimum") ? "min" : "max", schema[name], name.includes("Exclusive")),
    ),
  ];
}

function formatRule(logic: Logic, name: string): Formula {
  if (name === "int64") return logic.multiple(1);
  if (name === "int32")
    return logic.all([logic.multiple(1), logic.bound("min", -(2 ** 31)), logic.bound("max", 2 ** 31 - 1)]);
  if (Object.hasOwn(FORMAT_CHECKS, name)) return logic.format(name);
  return logic.all([logic.note("format", name), DESCRIPTIVE_FORMATS.has(name) ? logic.anything : logic.format(name)]);
}

function sizeRules(logic: Logic, on: "string" | "array" | "object", min?: number, max?: number): Rules {
  return [min !== undefined && logic.size(on, "min", min), max !== undefined && logic.size(on, "max", max)];
}

function arrayRules({ logic, read }: Reader, schema: SchemaObject): Rules {
  const { prefixItems = [], items, contains, minContains = 1, maxContains } = schema;
  return [
    ...sizeRules(logic, "array", schema.minItems, schema.maxItems),
    ...prefixItems.map((item, i) => logic.items(i, i + 1, read(item))),
    items !== undefined && logic.items(prefixItems.length, Infinity, read(items as JsonSchema)),
    schema.uniqueItems === true && logic.unique(),
    contains !== undefined && logic.contains(0, minContains, read(contains)),
    contains !== undefined &&
      maxContains !== undefined &&
      logic.condition(logic.kind("array"), logic.not(logic.contains(0, maxContains + 1, read(contains)))),
  ];
}

function objectRules({ logic, read }: Reader, schema: SchemaObject): Rules {
  const { properties, patternProperties = {}, additionalProperties, propertyNames } = schema;
  const patterns = Object.keys(patternProperties).map((pattern) => logic.pattern(pattern));
  const others = (): Formula => logic.not(logic.any([logic.values(Object.keys(properties ?? {})), ...patterns]));
  const ifPresent = (name: string, then: Formula): Formula =>
    logic.condition(logic.all([logic.kind("object"), logic.required([name])]), then);
  return [
    ...sizeRules(logic, "object", schema.minProperties, schema.maxProperties),
    schema.required !== undefined && logic.required(schema.required),
    properties !== undefined && logic.properties(Object.entries(properties).map(([name, of]) => [name, read(of)])),
    ...Object.values(patternProperties).map((of, i) => logic.members(patterns[i]!, read(of))),
    additionalProperties !== undefined && logic.members(others(), read(additionalProperties)),
    propertyNames !== undefined && logic.members(logic.not(read(propertyNames)), logic.nothing),
    ...Object.entries<string[]>(schema.dependentRequired ?? {}).map(([name, names]) =>
      ifPresent(name, logic.required(names)),
    ),
    ...Object.entries<JsonSchema>(schema.dependentSchemas ?? {}).map(([name, then]) => ifPresent(name, read(then))),
  ];
}

function logicRules({ logic, read, follow }: Reader, schema: SchemaObject): Rules {
  const { $ref, allOf = [], anyOf, oneOf } = schema;
  // Sorted, so that the order of the members does not make another formula.
  const overlap = oneOf && logic.several(oneOf.map(read).sort((left, right) => left.id - right.id));
  if (overlap && overlap !== logic.nothing) overlap.isOverlap = true;
  return [
    $ref !== undefined && read(follow($ref)),
    ...allOf.map(read),
    anyOf !== undefined && logic.any(anyOf.map(read)),
    oneOf !== undefined && logic.all([logic.any(oneOf.map(read)), logic.not(overlap!)]),
    schema.not !== undefined && logic.not(read(schema.not)),
    schema.if !== undefined && logic.condition(read(schema.if), read(schema.then ?? true), read(schema.else ?? true)),
  ];
}

function notesOf(logic: Logic, schema: SchemaObject): Rules {
  return [
    schema.default !== undefined && logic.note("default", schema.default as Json),
    Array.isArray(schema.examples) && logic.note("examples", schema.examples),
    ...["deprecated", "readOnly", "writeOnly"].map((flag) => schema[flag] === true && logic.note(flag, true)),
  ];
}
