import { cloneJson, type Dialect, type JsonSchema, type SchemaObject, type SchemaProblem } from "../core/index.js";
import { assertSchema, ensureObject } from "../values/index.js";
import { applyDialect } from "./apply.js";
import { DIALECTS } from "./dialects.js";
import { inputProblems } from "./input.js";

export interface ConvertOptions {
  /**
   * Where definitions go, as a JSON pointer. The default is the dialect's own, such as `/definitions`. References and
   * `discriminator.mapping` follow.
   */
  readonly definitionsPath?: string;
  /** Hears of each place that the dialect cannot express exactly. The default is `console.warn`. */
  onWarning?(warning: { pointer: string; message: string }): void;
}

/**
 * A copy of a 2020-12 schema in another dialect. Throws an error that names every place which the dialect refuses.
 * Another `$schema`, or older syntax such as a list under `items`, is refused. For `kubernetes` it loads no library, so
 * unlike the build it does not compile patterns, check rules or validate defaults.
 */
export function convert(schema: JsonSchema, dialect: Dialect, options: ConvertOptions = {}): SchemaObject {
  assertSchema(schema, "convert");
  if (!Object.hasOwn(DIALECTS, dialect)) {
    const known = Object.keys(DIALECTS).join(", ");
    throw new TypeError(`convert() knows no dialect ${JSON.stringify(dialect)}. Use one of ${known}.`);
  }
  const input = ensureObject(schema);
  throwErrors(inputProblems(input), dialect);
  const converted = applyDialect(input, dialect, options);
  throwErrors(converted.problems, dialect);
  for (const { pointer, message } of converted.problems) {
    if (options.onWarning) options.onWarning({ pointer, message });
    else console.warn(`schemafor: convert() to ${dialect}, at #${pointer}: ${message}`);
  }
  return cloneJson(converted.schema);
}

function throwErrors(problems: readonly SchemaProblem[], dialect: Dialect): void {
  const lines = problems.flatMap(({ severity, pointer, message }) =>
    severity === "error" ? `  #${pointer}: ${message}` : [],
  );
  if (lines.length > 0) throw new Error([`convert() cannot write this schema as ${dialect}.`, ...lines].join("\n"));
}
