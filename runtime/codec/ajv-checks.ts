import { isMultiple, isUnique } from "./checks.js";
import { formatCheck } from "./formats.js";
import { defineInternationalFormats } from "./international.js";
import { inSession } from "./session.js";

/** As much of Ajv as is needed, since this folder knows no package. */
interface AjvLike {
  readonly formats: object;
  addFormat(name: string, check: (text: string) => boolean): unknown;
  addKeyword(definition: never): unknown;
  removeKeyword(name: string): AjvLike;
}

/** Makes Ajv judge decimals, repeated items and formats as a codec does. Its formats must be added first. */
export function useOwnChecks(ajv: AjvLike): void {
  for (const [name, format] of Object.entries(ajv.formats))
    if (format instanceof RegExp || typeof format === "function") ajv.addFormat(name, formatCheck(name));
  for (const name of defineInternationalFormats()) ajv.addFormat(name, formatCheck(name));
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
