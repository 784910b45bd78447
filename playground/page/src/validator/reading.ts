import type { Dialect } from "../../../../runtime/core/options.js";
import type { JsonSchema, SchemaObject } from "../../../../runtime/core/schema-object.js";
import { DIALECTS } from "../../../../runtime/dialects/dialects.js";
import { declaredDialect } from "../../../../runtime/values/drafts.js";
import { visitDocument } from "../../../../runtime/values/refs.js";
import type { Target } from "../protocol.js";

/** How the dialects that have no `$schema` are read. */
const BASES: Partial<Record<Dialect, string>> = {
  "openapi-3.1": "Checked against the OpenAPI 3.1 schema, as draft 2020-12.",
  "openapi-3.0": "Checked against the OpenAPI 3.0 schema, as draft-04 with nullable.",
  kubernetes:
    "Checked against the Kubernetes schema, as draft-04 with nullable and JavaScript's patterns. Only an API server applies CEL rules, list types, defaults, pruning and its own formats.",
  openai: "Checked against the OpenAI schema, as draft 2020-12. What has moved into a description is not checked.",
  gemini: "Checked against the Gemini schema, as draft 2020-12. What has moved into a description is not checked.",
  anthropic:
    "Checked against the Anthropic schema, as draft 2020-12. What has moved into a description is not checked.",
};

/** The schema as plain JSON Schema, and a sentence that says so. It may change the target's schema. */
export function readingOf({ schema, dialect }: Target): { schema: JsonSchema; basis: string } {
  if (!dialect)
    return { schema, basis: "Checked against the schema as its types read it. What they leave out is not checked." };
  const draft = /draft[/-][\d-]+/.exec(declaredDialect(schema) ?? "")?.[0].replace("/", " ") ?? "draft 2020-12";
  const basis = BASES[dialect] ?? `Checked against the schema, as ${draft}.`;
  if (typeof schema === "boolean") return { schema, basis };

  // To Ajv this asks for a promise, which would pass for a yes.
  delete schema.$async;
  // Ajv refuses a `$schema` that names no draft, as OpenAPI's does.
  if (!declaredDialect(schema)?.startsWith("json-schema.org/draft")) delete schema.$schema;
  if (dialect === "openapi-3.0" || dialect === "kubernetes") {
    schema.$schema = DIALECTS["draft-04"].uri;
    const subschemas: SchemaObject[] = [];
    visitDocument(schema, (inner) => {
      if (typeof inner === "object") subschemas.push(inner);
    });
    for (const inner of subschemas) spellInDraft04(inner, dialect);
  }
  return { schema, basis };
}

function spellInDraft04(schema: SchemaObject, dialect: "openapi-3.0" | "kubernetes"): void {
  if (schema["x-kubernetes-int-or-string"] === true) schema.type ??= ["integer", "string"];
  if (dialect === "kubernetes" && schema.pattern !== undefined) schema.pattern = fromGoSyntax(schema.pattern);
  const { nullable } = schema;
  delete schema.nullable;
  if (nullable !== true) return;
  if (schema.type !== undefined) schema.type = [schema.type, "null" as const].flat();
  if (dialect !== "kubernetes") return;
  // An API server does not try a null against the branches.
  const { allOf, anyOf, oneOf, not } = schema;
  if (!(allOf ?? anyOf ?? oneOf ?? not)) return;
  for (const keyword of ["allOf", "oneOf", "not"]) delete schema[keyword];
  schema.anyOf = [{ type: "null" }, JSON.parse(JSON.stringify({ allOf, anyOf, oneOf, not })) as SchemaObject];
}

/** Undoes the dialect's spelling of code points and scripts. General categories have names of one or two letters. */
function fromGoSyntax(pattern: string): string {
  return pattern.replace(/\\(?:x\{|[pP]\{(?=\w{3})|[^])/g, (escape) => {
    if (escape === "\\x{") return "\\u{";
    return escape.length === 3 ? `${escape}Script=` : escape;
  });
}
