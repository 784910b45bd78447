import type { Dialect } from "../options.js";
import type { SchemaObject } from "../schema-object.js";

export interface DialectNote {
  severity: "error" | "warning";
  pointer: string;
  message: string;
}

export function applyDialect(
  schema: SchemaObject,
  dialect: Dialect,
  settings: { definitionsPath?: string } = {},
): { schema: SchemaObject; notes: DialectNote[] } {
  if (dialect === "draft-2020-12" && settings.definitionsPath === undefined) return { schema, notes: [] };
  const message = `The dialect ${dialect} is not available yet. Use draft-2020-12.`;
  return { schema, notes: [{ severity: "error", pointer: "", message }] };
}
