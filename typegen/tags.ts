import {
  cloneJson,
  isRecord,
  type Json,
  type JsonSchema,
  type JsonType,
  type SchemaObject,
} from "../runtime/core/index.js";
import { walkSubschemas } from "../runtime/values/index.js";
import { VALUE_RULES } from "../transformer/comments/index.js";
import { concerns } from "../transformer/lower/index.js";
import { TYPE_REFERENCE, type Tag } from "../transformer/model/index.js";
import { nameOfRef, type Definitions } from "./analysis.js";
import type { Note } from "./comment.js";
import { isUsableDefault } from "./defaults.js";

/** A schema as a tag holds it, where a reference names a type. */
export function asWritten<Schema extends JsonSchema>(schema: Schema): Schema {
  const copy = cloneJson(schema);
  walkSubschemas(copy, {
    enter(inner) {
      if (typeof inner === "object" && inner.$ref) inner.$ref = TYPE_REFERENCE + nameOfRef(inner.$ref);
    },
  });
  return copy;
}

/**
 * The comment that carries `keywords`, those of `schema` that its type does not say. A keyword for a kind of value
 * outside `kinds` has no effect, and as a tag would be an error.
 */
export function noteOf(
  root: Definitions,
  schema: SchemaObject,
  keywords: SchemaObject,
  kinds: readonly JsonType[] | undefined,
): Note {
  const { description, ...written } = asWritten(keywords) as Record<string, Json>;
  const present = kinds && new Set(kinds.map((kind) => (kind === "integer" ? "number" : kind)));
  const tags: [string, Json][] = [];
  const extended: Record<string, Json> = {};

  for (const [name, value] of Object.entries(written)) {
    const isRules =
      name === "x-kubernetes-validations" &&
      Array.isArray(value) &&
      value.every((rule) => isRecord(rule) && VALUE_RULES.rule.accepts(rule));
    if (isRules) tags.push(...(value as Json[]).map((rule): [string, Json] => ["rule", rule]));
    else if (/^x-.*[^\w$.-]/s.test(name) || (name === "default" && !isUsableDefault(root, schema, value)))
      extended[name] = value;
    else if (present && !concerns({ name, value, depth: 0 } as Tag, present)) continue;
    else if (!(
      Array.isArray(value) &&
      value.length === 0 &&
      !name.startsWith("x-") &&
      name !== "default" &&
      name !== "const"
    ))
      tags.push([name, value]);
  }
  return {
    description: description as string | undefined,
    tags: Object.keys(extended).length > 0 ? [...tags, ["extend", extended]] : tags,
  };
}

/** `@default` would make a required property optional, so there the keyword rides in `@extend`. */
export function keepingRequired(note: Note): Note {
  return {
    ...note,
    tags: note.tags.map(([name, value]) => (name === "default" ? ["extend", { default: value }] : [name, value])),
  };
}
