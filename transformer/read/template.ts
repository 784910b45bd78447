import { partsOf, propertyNamed, shapeOf, type Checker, type Type } from "../compiler/index.js";
import { error, escapePattern, problemModel, Refusal, warning, type Model } from "../model/index.js";
import { WITH_MARKER } from "./with-marker.js";

const ANY_TEXT = "[\\s\\S]*";
const RADIX = "0[xX][\\da-fA-F]+|0[oO][0-7]+|0[bB][01]+";
/** What `Number()` reads as finite, which is the compiler's test, short of surrounding white space. */
const NUMBER = `(?:[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?|${RADIX})`;
const BIGINT = `-?(?:0|[1-9]\\d*|${RADIX})`;

/** `CWL` and `CWU` hold the characters that lower-casing or upper-casing would change. */
const MAPPINGS = new Map([
  ["Lowercase", "\\P{CWL}*"],
  ["Uppercase", "\\P{CWU}*"],
  ["Uncapitalize", `(?:\\P{CWL}${ANY_TEXT})?`],
  ["Capitalize", `(?:\\P{CWU}${ANY_TEXT})?`],
]);

const MAX_PATTERN_LENGTH = 100_000;

const MAX_SEPARATOR_LENGTH = 12;

/**
 * Any text up to the first `separator`, and that. Before another hole it means the same as any text and the separator,
 * but leaves an engine nothing to try again. `undefined` where a separator that overlaps itself would need a long one.
 */
function throughFirst(separator: string): string | undefined {
  const [first, ...rest] = separator;
  if (first === undefined) return "";
  const noneOf = (...chars: string[]): string => `[^${chars.join("").replace(/[\\\][^-]/g, "\\$&")}]`;
  const start = escapePattern(first);
  const toStart = `${noneOf(first)}*${start}`;
  if (rest.length === 0) return toStart;
  if (rest.join("") === first) return `${toStart}(?:${noneOf(first)}${toStart})*${start}`;
  if (rest.includes(first) || rest.length >= MAX_SEPARATOR_LENGTH) return undefined;
  const falseStarts = rest.map(
    (char, i) => `${escapePattern(rest.slice(0, i).join(""))}(?:${start}|${noneOf(first, char)}${toStart})`,
  );
  return `${toStart}(?:${falseStarts.join("|")})*${escapePattern(rest.join(""))}`;
}

export function readTemplate(checker: Checker, type: Type): Model {
  let isExact = true;

  const patternOf = (part: Type): string => {
    switch (shapeOf(checker, part)) {
      case "string":
      case "any":
        return ANY_TEXT;
      case "number":
        return NUMBER;
      case "bigint":
        return BIGINT;
      case "literal":
        return escapePattern(String(checker.literalValue(part)));
      case "template": {
        const holes = checker.constituents(part).map(patternOf);
        const texts = checker.templateTexts(part);
        const pieces = holes.map((hole, i) => {
          const text = texts[i + 1]!;
          // The last hole takes whatever is left, so nothing before it is tried twice.
          const mayFailLater = holes[i + 1] === ANY_TEXT && (i + 2 < holes.length || texts[i + 2] !== "");
          return (hole === ANY_TEXT && mayFailLater ? throughFirst(text) : undefined) ?? hole + escapePattern(text);
        });
        return escapePattern(texts[0]!) + pieces.join("");
      }
      case "mapping":
        isExact &&= patternOf(checker.constituents(part)[0]!) === ANY_TEXT;
        return MAPPINGS.get(checker.symbolOf(part)!.name) ?? ANY_TEXT;
      case "intersection": {
        const cores = partsOf(checker, part).filter((one) => shapeOf(checker, one) !== "object");
        isExact &&= cores.length === 1 && !propertyNamed(checker, part, WITH_MARKER);
        return cores[0] ? patternOf(cores[0]) : ANY_TEXT;
      }
      case "generic": {
        const message = `${checker.typeText(type)} depends on a type parameter. Let the caller supply the schema through a Derived<…> parameter.`;
        throw new Refusal(error("type-parameter", message));
      }
      default:
        isExact = false;
        return ANY_TEXT;
    }
  };

  const pattern = `^${patternOf(type)}$`;
  if (pattern.length > MAX_PATTERN_LENGTH) {
    const message = `A template's pattern is longer than ${MAX_PATTERN_LENGTH} characters. If a generic makes it, give that an end.`;
    throw new Refusal(error("too-large", message));
  }
  const model: Model = { kind: "string", pattern };
  if (isExact) return model;
  const message = `The pattern ${pattern} does not check every constraint inside this template. Add a @pattern that does.`;
  return problemModel(warning("widened", message), model);
}
