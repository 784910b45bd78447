import { cloneJson } from "../json.js";
import type { Dialect } from "../options.js";
import type { JsonSchema, SchemaObject } from "../schema-object.js";
import { ensureObject } from "../values/ensure-object.js";
import { assertSchema } from "../values/guards.js";
import { applyDialect, type DialectNote } from "./apply.js";
import { DIALECTS } from "./dialects.js";
import { inputFaults } from "./input.js";

export interface ConvertOptions {
  /** Where definitions go, as a JSON pointer. The default is the dialect's own, such as `/definitions`. */
  readonly definitionsPath?: string;
  /** Hears of each place that the dialect cannot express exactly. The default is `console.warn`. */
  onWarning?(note: { pointer: string; message: string }): void;
}

/** A copy of a 2020-12 schema in another dialect. Throws an error that names every place which the dialect refuses. */
export function convert(schema: JsonSchema, dialect: Dialect, options: ConvertOptions = {}): SchemaObject {
  assertSchema(schema, "convert");
  if (!Object.hasOwn(DIALECTS, dialect)) {
    const known = Object.keys(DIALECTS).join(", ");
    throw new TypeError(`convert() knows no dialect ${JSON.stringify(dialect)}. Use one of ${known}.`);
  }
  const input = ensureObject(schema);
  throwErrors(inputFaults(input), dialect);
  const converted = applyDialect(input, dialect, options);
  throwErrors(converted.notes, dialect);
  for (const { pointer, message } of converted.notes) {
    if (options.onWarning) options.onWarning({ pointer, message });
    else console.warn(`schemafor: convert() to ${dialect}, at #${pointer}: ${message}`);
  }
  return cloneJson(converted.schema);
}

function throwErrors(notes: readonly DialectNote[], dialect: Dialect): void {
  const lines = notes.flatMap(({ severity, pointer, message }) =>
    severity === "error" ? `  #${pointer}: ${message}` : [],
  );
  if (lines.length > 0) throw new Error([`convert() cannot write this schema as ${dialect}.`, ...lines].join("\n"));
}
