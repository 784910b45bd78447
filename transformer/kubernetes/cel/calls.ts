import type { Expression } from "./parse.js";
import { patternFault } from "./patterns.js";
import { agree, nameOf, STRING, UNKNOWN, type Type } from "./types.js";

const GO_DURATION = /^[-+]?(?:0|(?:(?:\d+\.?\d*|\.\d+)(?:[nuµμm]?s|m|h))+)$/;

/** Why the server would refuse a call whose operands are of the right kinds: by a literal, or by a list's elements. */
export function callFault(name: string, args: readonly Expression[], operands: readonly Type[]): string | undefined {
  const last = args.at(-1);
  const text = last?.op === "value" && typeof last.args === "string" ? last.args : undefined;
  if (text !== undefined && name === "duration" && !GO_DURATION.test(text))
    return `"${text}" is no duration. Use the units h, m, s, ms, us and ns.`;
  if (text !== undefined && name === "timestamp" && !/^\d{4}-\d\d-\d\dT.*(?:Z|[+-]\d\d:\d\d)$/.test(text))
    return `"${text}" is no timestamp. Write it as 2030-01-02T03:04:05Z.`;
  // Go reads the names of Unicode classes more loosely than JavaScript does.
  const cause = text !== undefined && name === "matches" && !/\\p/i.test(text) && patternFault(text);
  if (cause) return `Go cannot compile the pattern: ${cause}. Write it without lookarounds and backreferences.`;

  const [list, other = UNKNOWN] = operands;
  const element = (list?.kind === "list" && list.element) || UNKNOWN;
  const isWrong =
    (name === "join" && !agree(element, STRING)) ||
    (/^(?:i|lastI)ndexOf$/.test(name) && !agree(element, other)) ||
    (/^(?:isSorted|sum|min|max)$/.test(name) && /^(?:object|list|map)$/.test(element.kind));
  return isWrong
    ? `"${name}" does not apply to ${operands.map(nameOf).join(" and ")}. Change the operands, or convert one.`
    : undefined;
}
