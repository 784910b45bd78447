import { isRecord } from "../../runtime/json.js";
import { DIALECT_NAMES, type Options } from "../../runtime/options.js";
import { error, type Problem } from "../model/problem.js";
import { didYouMean } from "../suggest.js";

/** Says what is wrong with an option's value, if anything. */
type Check = (value: unknown) => string | undefined;

const flag: Check = (value) => (typeof value === "boolean" ? undefined : "Use true or false.");
const oneOf =
  (choices: readonly string[]): Check =>
  (value) =>
    choices.includes(value as string) ? undefined : didYouMean(String(value), choices);

const CHECKS: Readonly<Record<keyof Options, Check>> = {
  dialect: oneOf(DIALECT_NAMES),
  contract: oneOf(["deserialize", "serialize"]),
  additionalProperties: flag,
  inline: flag,
  descriptions: flag,
  compact: flag,
  definitionsPath: (value) =>
    typeof value === "string" && /^#?(?:\/(?:[^/~]|~[01])+)+\/?$/.test(value)
      ? undefined
      : 'Use a JSON pointer, such as "/definitions".',
  overrides(value) {
    const isEntry = ([key, schema]: [string, unknown]): boolean =>
      /^.+#.+$/.test(key) && (isRecord(schema) || typeof schema === "boolean");
    return isRecord(value) && Object.entries(value).every(isEntry)
      ? undefined
      : 'Use schemas keyed by package and type, such as { "decimal.js#Decimal": { "type": "string" } }.';
  },
};

/** `where` names the options' place for a message, such as "the plugins entry". */
export function checkOptions(options: Readonly<Record<string, unknown>>, where: string): Problem[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (!Object.hasOwn(CHECKS, name))
      return error("bad-option", `"${name}" in ${where} is not an option. ${didYouMean(name, Object.keys(CHECKS))}`);
    const wayOut = CHECKS[name as keyof Options](value);
    return wayOut
      ? error("bad-option", `"${name}" in ${where} cannot be ${JSON.stringify(value).slice(0, 80)}. ${wayOut}`)
      : [];
  });
}

/** Later options win, except that overrides add up. */
export function mergeOptions(defaults: Options, own: Options): Options {
  const merged = { ...defaults, ...own };
  return defaults.overrides && own.overrides
    ? { ...merged, overrides: { ...defaults.overrides, ...own.overrides } }
    : merged;
}

/** The keys of a `plugins` entry that belong to ts-patch, ttypescript or the language service. */
// prettier-ignore
const HOST_KEYS = new Set([
  "transform", "name", "type", "import", "after", "afterDeclarations", "transformProgram", "isEsm", "tsConfig",
  "resolvePathAliases",
]);

export function optionsOfEntry(entry: object | undefined): Record<string, unknown> {
  return Object.fromEntries(Object.entries(entry ?? {}).filter(([key]) => !HOST_KEYS.has(key)));
}

export const TRANSFORMER = "schemafor/transformer";

/** Whether a `plugins` entry loads this package's transformer, by its name or by a path. */
export function isOwnEntry(entry: unknown): entry is { transform: string; transformProgram?: boolean } {
  if (!isRecord(entry) || typeof entry.transform !== "string") return false;
  return entry.transform === TRANSFORMER || entry.transform.endsWith("dist/cjs/transformer/hosts/transformer.js");
}
