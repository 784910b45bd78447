import { DIALECT_NAMES, isRecord, type Options } from "../../runtime/core/index.js";
import { KEYWORDS } from "../../runtime/values/index.js";
import { didYouMean } from "../../support/index.js";
import { OFF, PLAIN_SETTINGS, tagNameOf } from "../comments/index.js";
import { CODES, error, KEYWORD_TAG, tagRow, TAGS, type Problem } from "../model/index.js";

/** Says what is wrong with an option's value, if anything. */
type Check = (value: unknown) => string | undefined;

const flag: Check = (value) => (typeof value === "boolean" ? undefined : "Use true or false.");
const oneOf =
  (choices: readonly string[]): Check =>
  (value) =>
    choices.includes(value as string) ? undefined : didYouMean(String(value), choices);

/** A keyword that is no tag is decided by the type, or changes what references mean. */
function isReserved(name: string): boolean {
  const keyword = KEYWORDS.get(name);
  return name.startsWith("$") || (keyword !== undefined && keyword.from !== "openapi");
}

function tagFault([name, meaning]: [string, unknown]): string | undefined {
  if (!/^[A-Za-z$][\w$.-]*$/.test(name)) return `"${name}" is no tag's name. Write it without the @.`;
  if (meaning === OFF) return undefined;
  if (meaning === true)
    return isReserved(name) && !tagRow(name)
      ? `"${name}" would overwrite a part of the schema. Use @extend.`
      : undefined;
  if (typeof meaning !== "string")
    return `Give "${name}" the value true, "off", or the name of one of schemafor's tags.`;
  const isOurs = !meaning.startsWith(KEYWORD_TAG) && tagRow(tagNameOf(meaning, PLAIN_SETTINGS).name);
  return isOurs ? undefined : `"${meaning}" is none of schemafor's tags. ${didYouMean(meaning, [...TAGS.keys()])}`;
}

const CHECKS: Readonly<Record<keyof Options, Check>> = {
  dialect: oneOf(DIALECT_NAMES),
  contract: oneOf(["deserialize", "serialize"]),
  additionalProperties: flag,
  inline: flag,
  descriptions: (value) =>
    value === "editor" || typeof value === "boolean" ? undefined : 'Use true, false or "editor".',
  tags(value) {
    if (!isRecord(value)) return 'Use tag names as keys, such as { "order": true, "internal": "ignore" }.';
    return Object.entries(value).map(tagFault).find(Boolean);
  },
  compact: flag,
  topRef: flag,
  // Only `generate()` can be given a function.
  names: (value) => (typeof value === "function" ? undefined : oneOf(["plain", "typescript"])(value)),
  expose: oneOf(["named", "exported", "all"]),
  extendRoot: (value) => (isRecord(value) ? undefined : 'Use an object of keywords, such as { "title": "Settings" }.'),
  notJson: oneOf(["omit", "accept"]),
  numbers: oneOf(["number", "integer"]),
  sortKeys: flag,
  silence(value) {
    const codes = Object.values(CODES).map((code) => `SF${code}`);
    return Array.isArray(value) && value.every((code) => codes.includes(code))
      ? undefined
      : 'List the codes of warnings, such as ["SF1001"].';
  },
  failOnWarning: flag,
  unknownKeys: oneOf(["keep", "strip"]),
  coerce: (value) =>
    value === "form" || value === "env" || typeof value === "boolean" ? undefined : 'Use true, false, "form" or "env".',
  defaults: flag,
  ambiguous: oneOf(["error", "first"]),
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

/** Later options win, except that overrides, tags and silenced codes add up. */
export function mergeOptions(defaults: Options, own: Options): Options {
  const merged = { ...defaults, ...own };
  if (defaults.overrides && own.overrides) merged.overrides = { ...defaults.overrides, ...own.overrides };
  if (defaults.tags && own.tags) merged.tags = { ...defaults.tags, ...own.tags };
  if (defaults.silence && own.silence) merged.silence = [...defaults.silence, ...own.silence];
  return merged;
}

/** The problems to report, once `silence` and `failOnWarning` have had their say. */
export function weighed(problems: readonly Problem[], { silence = [], failOnWarning }: Options): Problem[] {
  return problems.flatMap((problem): Problem[] => {
    if (problem.severity === "error") return [problem];
    if (silence.includes(`SF${CODES[problem.code]}`)) return [];
    return [failOnWarning ? { ...problem, severity: "error" } : problem];
  });
}
