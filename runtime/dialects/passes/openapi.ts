import type { JsonType, SchemaObject } from "../../core/index.js";
import {
  demand,
  eachSchema,
  refuse,
  renameKeyword,
  take,
  typesOf,
  warn,
  widen,
  type Conversion,
} from "../toolkit/index.js";

/** For OpenAPI 3.0, where `type` is one name and never `null`, and `nullable` only works beside it. */
export function spellNullAsNullable(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.type !== "null" && !Array.isArray(schema.type)) return;
    const [first, ...others] = typesOf(schema).filter((type) => type !== "null");
    const nullable = typesOf(schema).includes("null") && { nullable: true };
    if (first === undefined) {
      Object.assign(schema, { type: "object" }, nullable);
      if (schema.enum?.length !== 1 || schema.enum[0] !== null) demand(schema, { enum: [null] });
    } else if (others.length === 0) {
      Object.assign(schema, { type: first }, nullable);
    } else {
      delete schema.type;
      demand(schema, { anyOf: [{ type: first, ...nullable }, ...others.map((type: JsonType) => ({ type }))] });
    }
  });
}

/** For OpenAPI 3.0, which has room for one. */
export function keepFirstExample(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (!schema.examples?.length || schema.example !== undefined) return void take(schema, "examples");
    renameKeyword(schema, "examples", "example");
    schema.example = schema.example[0];
  });
}

/** For OpenAPI 3.0, whose patterns are those of ECMAScript 5.1: there `\p{L}` matches the text "p{L}". */
export function dropUnicodePatterns(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.pattern === undefined || !/\\[pPu]\{/.test(schema.pattern.replaceAll("\\\\", ""))) return;
    delete schema.pattern;
    widen(conversion, schema, `Patterns in ${conversion.label} have no Unicode escapes, so this one is dropped.`);
  });
}

/** For OpenAPI 3.0. ECMAScript 5.1 has no lookbehind and no flags in a group, and knows a group only by its number. */
export function spellPatternsForEs5(conversion: Conversion): void {
  const syntax = /\\k<([^>]*)>|\\[^]|\[(?:\\[^]|[^\]\\])*\]|\(\?<([^=!>][^>]*)>|\((?:\?(?:<?[=!]|[a-z-]*:))?/g;
  eachSchema(conversion, (schema) => {
    const parts = [...(schema.pattern ?? "").matchAll(syntax)];
    const groups = parts.filter(([text, , name]) => text === "(" || name).map(([, , name]) => name);
    if (parts.some(([text]) => /^\(\?(?:<[=!]|[a-z-]+:)/.test(text))) {
      delete schema.pattern;
      widen(
        conversion,
        schema,
        `Patterns in ${conversion.label} have no lookbehind and no inline flags, so this one is dropped.`,
      );
    } else if (groups.some(Boolean)) {
      schema.pattern = schema.pattern!.replace(syntax, (text, mentioned?: string, name?: string) =>
        mentioned ? `(?:\\${groups.indexOf(mentioned) + 1})` : name ? "(" : text,
      );
    }
  });
}

/** For OpenAPI 3.0, which forbids the two together. */
export function dropReadOnlyWithWriteOnly(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.readOnly !== true || schema.writeOnly !== true) return;
    delete schema.readOnly;
    delete schema.writeOnly;
    warn(
      conversion,
      schema,
      `${conversion.label} forbids readOnly together with writeOnly, so both are dropped. Keep one.`,
    );
  });
}

const OPENAPI_3_0_KEYWORDS = `$ref $defs title description default example deprecated readOnly writeOnly externalDocs xml
  discriminator type nullable format enum multipleOf minimum maximum exclusiveMinimum exclusiveMaximum minLength
  maxLength pattern items minItems maxItems uniqueItems properties additionalProperties required minProperties
  maxProperties allOf anyOf oneOf not`;

/** For OpenAPI 3.0, which refuses any keyword but its own. By now the others affect no verdict. */
export function dropForeignKeywords(conversion: Conversion): void {
  const known = new Set(OPENAPI_3_0_KEYWORDS.split(/\s+/));
  eachSchema(conversion, (schema: SchemaObject) => {
    for (const keyword of Object.keys(schema)) {
      if (known.has(keyword) || keyword.startsWith("x-")) continue;
      delete schema[keyword];
      if (/^(?:\$id|\$comment|content(?:Encoding|MediaType|Schema))$/.test(keyword)) continue;
      const message = `${conversion.label} has no keyword "${keyword}", so it is dropped. Call it "x-${keyword}" to keep it.`;
      warn(conversion, schema, message);
    }
  });
}

/** For both versions of OpenAPI. */
export function checkComponentNames(conversion: Conversion): void {
  for (const [name, definition] of Object.entries(conversion.root.$defs ?? {})) {
    if (/^[\w.-]+$/.test(name)) continue;
    const message = `The name "${name}" cannot be that of an OpenAPI component. Use only ASCII letters, digits, ".", "-" and "_".`;
    refuse(conversion, typeof definition === "object" ? definition : conversion.root, message);
  }
}
