import { entryOf } from "../codec/base/index.js";
import { isRecord, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import {
  draftOfUri,
  formatPointer,
  isPattern,
  isSchema,
  KEYWORDS,
  portablePattern,
  upgrade,
  type Draft,
  type Keyword,
} from "../values/index.js";
import { faultOf, SchemaError } from "./malformed.js";
import { referencesIn, type Target } from "./references.js";

/** What a root reaches, in draft 2020-12. Every `$ref` in it is `#/$defs/INDEX`, and the root is the first. */
export interface Document {
  readonly root: SchemaObject;
  readonly definitions: readonly JsonSchema[];
  /** Why the document is only near what the schema means, if so. */
  readonly doubt?: string;
}

const NOTES = new Set(["default", "examples", "deprecated", "readOnly", "writeOnly"]);
export const LIMITS_OF_FORMATS = ["formatMinimum", "formatMaximum", "formatExclusiveMinimum", "formatExclusiveMaximum"];
const MAX_NESTING = 500;

export const indexOfRef = (ref: string): number => Number(ref.slice("#/$defs/".length));

/** `unstated` is the draft of a schema that names none. Throws a `SchemaError`. */
export function documentOf(source: JsonSchema, unstated: Draft = "unstated"): Document {
  if (!isSchema(source)) throw new SchemaError("", "This is no schema. Give an object or a boolean.");
  const draft =
    (typeof source === "object" && typeof source.$schema === "string" && draftOfUri(source.$schema)) || unstated;
  const references = referencesIn(source, draft);
  const targets: Target[] = [];
  const indexes = new Map<JsonSchema, number>();
  const refTo = (target: Target): string =>
    `#/$defs/${entryOf(indexes, target.schema, () => targets.push(target) - 1)}`;
  let doubt: string | undefined;

  function copy(original: JsonSchema, pointer: string, outerBase: string, depth: number): JsonSchema {
    if (typeof original === "boolean") return original;
    if (depth > MAX_NESTING)
      throw new SchemaError("", `The schema is nested more than ${MAX_NESTING} deep, or contains itself. Use a $ref.`);
    const base = depth === 0 ? outerBase : references.baseIn(original, outerBase);
    const schema = current(original, draft);
    const result: SchemaObject = {};
    const refs: string[] = [];
    for (const [name, value] of Object.entries(schema)) {
      const keyword = KEYWORDS.get(name);
      if (LIMITS_OF_FORMATS.includes(name) && /date|time/.test(schema.format ?? "")) result[name] = value;
      if (value === undefined || !keyword || keyword.role === "structure") continue;
      if (keyword.role === "annotation") {
        if (NOTES.has(name)) result[name] = value;
        continue;
      }
      const place = `${pointer}/${name}`;
      const fault = faultOf(name, keyword, value);
      if (fault) throw new SchemaError(place, fault);
      if (keyword.role === "reference") {
        refs.push(refTo(references.resolve(value as string, base, place)));
        if (name !== "$ref" && references.isDynamic(value as string))
          doubt ??= `what the ${name} at #${pointer} means depends on the way to it`;
      } else {
        const below = (inner: JsonSchema, path: string): JsonSchema => copy(inner, place + path, base, depth + 1);
        result[name] = mapSubschemas(keyword, value, below);
      }
    }
    const [first, ...others] = refs;
    if (first) result.$ref = first;
    if (others.length > 0) result.allOf = [...others.map(($ref) => ({ $ref })), ...(result.allOf ?? [])];
    return result;
  }

  refTo(references.root);
  const definitions: JsonSchema[] = [];
  // The list grows as it is read, so a long chain of references costs no stack.
  for (const { schema, pointer, base } of targets) definitions.push(copy(schema, pointer, base, 0));
  const circle = circleIn(definitions);
  if (circle !== undefined)
    throw new SchemaError(
      targets[circle]!.pointer,
      "The schema refers to itself without entering the value, so no validator can finish. Remove that $ref.",
    );
  return { root: { $ref: "#/$defs/0", $defs: { ...definitions } as never }, definitions, doubt };
}

function current(schema: SchemaObject, draft: Draft): SchemaObject {
  // Ajv knows the keywords of draft-07 in the drafts before it, and `nullable` beside a type in all.
  const upgraded = upgrade(schema, draft.startsWith("draft-0") ? "draft-07" : draft, () => {});
  if (upgraded.nullable === true && upgraded.type !== undefined)
    upgraded.type = [upgraded.type, "null" as const].flat();
  if (upgraded["x-kubernetes-preserve-unknown-fields"] === true) upgraded.additionalProperties ??= true;
  const portable = (pattern: string): string => (isPattern(pattern) ? pattern : (portablePattern(pattern) ?? pattern));
  if (typeof upgraded.pattern === "string") upgraded.pattern = portable(upgraded.pattern);
  if (isRecord(upgraded.patternProperties)) {
    const entries = Object.entries(upgraded.patternProperties);
    upgraded.patternProperties = Object.fromEntries(entries.map(([pattern, of]) => [portable(pattern), of]));
  }
  return upgraded;
}

function mapSubschemas(
  { holds }: Keyword,
  value: unknown,
  map: (inner: JsonSchema, path: string) => JsonSchema,
): unknown {
  if (!holds) return value;
  if (Array.isArray(value)) return value.map((inner: JsonSchema, i) => map(inner, `/${i}`));
  if (holds !== "map") return map(value as JsonSchema, "");
  const mapped: Record<string, JsonSchema> = {};
  for (const [key, inner] of Object.entries(value as Record<string, JsonSchema>))
    if (inner !== undefined) setOwn(mapped, key, map(inner, formatPointer([key])));
  return mapped;
}

/** The definitions that judge the same value as the schema does. */
function refsInPlace(schema: JsonSchema): number[] {
  if (!isRecord(schema)) return [];
  return Object.entries(schema).flatMap(([name, value]) => {
    if (name === "$ref") return [indexOfRef(value as string)];
    const { judges, holds } = KEYWORDS.get(name) ?? {};
    const inner = judges !== "self" ? [] : holds === "one" ? [value] : Object.values(value as object);
    return (inner as JsonSchema[]).flatMap(refsInPlace);
  });
}

/** A definition that leads into a circle of references in place, if there is one. */
function circleIn(definitions: readonly JsonSchema[]): number | undefined {
  const waiting = definitions.map((schema) => new Set(refsInPlace(schema)));
  const users = definitions.map((): number[] => []);
  for (const [user, needed] of waiting.entries()) for (const index of needed) users[index]!.push(user);
  const done = [...waiting.keys()].filter((index) => waiting[index]!.size === 0);
  for (const index of done)
    for (const user of users[index]!) if (waiting[user]!.delete(index) && waiting[user]!.size === 0) done.push(user);
  return done.length < waiting.length ? waiting.findLastIndex(({ size }) => size > 0) : undefined;
}
