import { classOf, inSession, isMultiple, isUnique } from "./base/index.js";
import { FORMAT_CHECKS, formatCheck } from "./general/index.js";

/** As much of Ajv as is needed, since this folder knows no package. */
interface AjvLike {
  readonly formats: Readonly<Record<string, unknown>>;
  addFormat(name: string, check: (text: string) => boolean): unknown;
  addKeyword(definition: never): unknown;
  removeKeyword(name: string): AjvLike;
}

/** Makes Ajv judge decimals, repeated items and formats as a codec does. Its formats must be added first. */
export function useOwnChecks(ajv: AjvLike): void {
  // Those that are objects are compared by `formatMinimum` too, or concern numbers.
  for (const name of Object.keys(FORMAT_CHECKS))
    if (classOf(ajv.formats[name]) !== "Object") ajv.addFormat(name, formatCheck(name));
  ajv.removeKeyword("multipleOf").addKeyword({
    keyword: "multipleOf",
    type: "number",
    error: { message: ({ schema }: { schema: number }) => `must be multiple of ${schema}` },
    errors: false,
    validate: (step: number, value: number) => isMultiple(value, step),
  } as never);
  ajv.removeKeyword("uniqueItems").addKeyword({
    keyword: "uniqueItems",
    type: "array",
    error: { message: "must NOT have duplicate items" },
    errors: false,
    validate: (wanted: boolean, items: unknown[]) => !wanted || inSession(() => isUnique(items), items),
  } as never);
}
