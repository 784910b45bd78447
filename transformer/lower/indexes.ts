import { INTEGER_TEXT, jsonEqual, setOwn, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { escapePattern, isBinding, NUMBER_KEY, warning, type Index, type Model } from "../model/index.js";
import { isDescriptive } from "./keywords.js";
import { reportHiddenElement } from "./left-out.js";
import { lower } from "./lower.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import { leavesOf } from "./resolve.js";
import { inside, type TypePath } from "./type-path.js";

/**
 * The keywords for an object's index signatures, beside the keys in `named`. If `exclusive`, a key that no
 * signature covers is rejected.
 */
export function lowerIndexes(
  lowering: Lowering,
  indexes: readonly Index[],
  named: readonly string[],
  exclusive: boolean,
  at: TypePath,
): SchemaObject {
  const patternProperties: Record<string, JsonSchema> = {};
  const open: JsonSchema[] = [];
  const constrained: { key: SchemaObject; value: JsonSchema }[] = [];
  const patternKeys: SchemaObject[] = [];

  for (const index of indexes) {
    reportHiddenElement(lowering, index.value, inside(at, "[key]"));
    const lowerValue = (): JsonSchema => {
      const value = lower(lowering, index.value, [], inside(at, "[key]"));
      return jsonEqual(value, { not: {} }) ? false : value;
    };
    const keys = keySchemas(lowering, index.key, at);
    const others = keys.filter((key) => !isPatternOnly(key));
    if (keys.some((key) => Object.keys(key).length === 1)) {
      open.push(lowerValue());
      continue;
    }
    for (const key of keys.filter(isPatternOnly)) {
      patternKeys.push(key);
      setOwn(patternProperties, withoutNames(key.pattern!, named), lowerValue());
    }
    if (others.length > 0) constrained.push({ key: anyOf(others), value: lowerValue() });
  }

  const schema: SchemaObject = patternKeys.length > 0 ? { patternProperties } : {};
  if (constrained.length + Math.min(open.length, 1) > 1) {
    const message =
      "Several index signatures have keys that no pattern tells apart, so each accepts the others' values. Use template keys.";
    report(lowering, warning("widened", message), at);
  }
  const values = [...(open.length > 1 ? [{ allOf: open }] : open), ...constrained.map(({ value }) => value)];
  if (open.length === 0 && constrained.length > 0) {
    const names: SchemaObject[] = named.length > 0 ? [{ type: "string", enum: [...named] }] : [];
    schema.propertyNames = anyOf([...constrained.map(({ key }) => key), ...patternKeys, ...names]);
  }
  if (values.length > 0) schema.additionalProperties = values.length === 1 ? values[0]! : { anyOf: values };
  else if (exclusive) schema.additionalProperties = false;
  return schema;
}

/** A string schema for each kind of key. A key is text even where its type is a number. */
export function keySchemas(lowering: Lowering, key: Model, at: TypePath): SchemaObject[] {
  const literals: string[] = [];
  const schemas = leavesOf(lowering, key).flatMap(({ model, tags, problems }): SchemaObject[] => {
    const binding = tags.filter(isBinding).map((tag) => ({ ...tag, inherited: true }));
    if (model.kind === "literal") return (literals.push(String(model.value)), []);
    const doc = { tags: binding.filter(({ name }) => name !== "nullable"), problems };
    const lowered = lower(lowering, { kind: "annotated", inner: model, doc }, [], inside(at, "[key]"));
    const { type, ...rest } = Object.fromEntries(
      Object.entries(lowered).filter(([keyword]) => !isDescriptive(keyword)),
    );
    if (model.kind !== "number") return [{ type: "string", ...rest }];
    if (Object.keys(rest).length > 0) {
      const message = `Keys are text, so their ${Object.keys(rest).join(" and ")} cannot be checked. Use a string key with a @pattern.`;
      report(lowering, warning("widened", message), at);
    }
    return [{ type: "string", pattern: type === "integer" ? INTEGER_TEXT : NUMBER_KEY }];
  });
  return literals.length > 0 ? [{ type: "string", enum: literals }, ...schemas] : schemas;
}

function isPatternOnly(key: SchemaObject): boolean {
  return key.pattern !== undefined && Object.keys(key).length === 2;
}

function anyOf(schemas: SchemaObject[]): SchemaObject {
  return schemas.length === 1 ? schemas[0]! : { anyOf: schemas };
}

/** Ajv's strict mode refuses a pattern that also matches a named property. */
function withoutNames(pattern: string, named: readonly string[]): string {
  const matching = named.filter((name) => new RegExp(pattern, "u").test(name));
  return matching.length === 0 ? pattern : `^(?!(?:${matching.map(escapePattern).join("|")})$)[\\s\\S]*?(?:${pattern})`;
}
