import { getOwn } from "../core/index.js";

const OUTSIDE =
  /\[\^?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\x\{[\da-fA-F]+\}|\\c[A-Za-z]|\\k<\w+>|\\[^]|\(\?[a-z-]+[:)]|\(\?P?<\w+>|\{\d+,?\d*\}|[^]/gu;
const INSIDE =
  /\[:\w+:\]|\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\x\{[\da-fA-F]+\}|\\c[A-Za-z]|\\k<\w+>|\\[^]|[^]/gu;

// prettier-ignore
const POSIX: Readonly<Record<string, string>> = {
  alnum: "0-9A-Za-z", alpha: "A-Za-z", digit: "0-9", lower: "a-z", upper: "A-Z", word: "\\w", xdigit: "0-9A-Fa-f", space: "\\t-\\r ",
};

/** Whether it is valid under the `u` flag. */
export function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}

/**
 * The same pattern in the syntax of JavaScript's `u` flag; `undefined` if there is none. It takes what JavaScript allows
 * only without that flag, and Go's flags, anchors and classes.
 */
export function portablePattern(pattern: string): string | undefined {
  if (pattern === "") return "(?:)";
  const unescaped = pattern.replace(/\\([^])/g, (whole, char: string) => {
    if (/[A-Za-z\d$()*+./?[\\\]^{|}]/.test(char)) return whole;
    return char === "-" ? "\\x2d" : char;
  });
  // Newer engines know `(?i:…)`, and the result must not depend on the engine.
  const plain = /\(\?[a-z-]+:/.test(pattern) ? [] : [pattern, unescaped];
  return [...plain, rewritten(pattern)].find((one) => one !== undefined && isPattern(one));
}

function rewritten(pattern: string): string | undefined {
  const outer: string[] = [];
  let flags = "";
  let isKnown = true;
  const parts = (pattern.match(OUTSIDE) ?? []).map((part) => {
    const [, on, off = "", end] = /^\(\?([a-z]*)(?:-([a-z]+))?([:)])$/.exec(part) ?? [];
    if (part[0] === "(" && end !== ")") outer.push(flags);
    if (part === ")") flags = outer.pop() ?? "";
    if (end) {
      isKnown &&= /^[is]*$/.test(on!);
      flags = [...(flags + on)].filter((flag) => !off.includes(flag)).join("");
      return end === ":" ? "(?:" : "";
    }
    if (part[0] === "(") return part.replace("?P<", "?<");
    if (part[0] === "[" && part.length > 1) return classOf(part, flags.includes("i"));
    if (/^[{}\]]$/.test(part)) return `\\${part}`;
    if (part === "." && flags.includes("s")) return "[\\s\\S]";
    if (/^\\[AzZ]$/.test(part)) return part === "\\A" ? "^" : "$";
    const char = escapeOf(part);
    return flags.includes("i") && otherCase(char) ? `[${char}${otherCase(char)}]` : char;
  });
  return isKnown ? parts.join("") : undefined;
}

function escapeOf(part: string): string {
  if (part.startsWith("\\x{")) return `\\u${part.slice(2)}`;
  if (part.length !== 2 || part[0] !== "\\" || /[A-Za-z\d$()*+./?[\\\]^{|}]/.test(part[1]!)) return part;
  return part[1] === "-" ? "\\x2d" : part[1]!;
}

function otherCase(char: string): string {
  if (char.length !== 1) return "";
  return [char.toUpperCase(), char.toLowerCase()].find((other) => other !== char && other.length === 1) ?? "";
}

function classOf(written: string, ignoresCase: boolean): string {
  const [, negation, body] = /^\[(\^?)([^]*)\]$/.exec(written)!;
  const items = body!.match(INSIDE) ?? [];
  const isSet = (item: string | undefined): boolean => /^(?:\\[dDsSwWpP]|\[:)/.test(item ?? "");
  const parts = items.map((item, i) => {
    // An unknown name stays invalid.
    if (item.startsWith("[:")) return getOwn(POSIX, item.slice(2, -2)) ?? "z-a";
    // Beside a set, or at an end, a dash is itself.
    const isDash = item === "-" && (i === 0 || i === items.length - 1 || isSet(items[i - 1]) || isSet(items[i + 1]));
    return isDash ? "\\-" : escapeOf(item);
  });
  const text = parts.join("");
  if (!ignoresCase || !isPattern(`[${text}]`)) return `[${negation}${text}]`;
  const members = new RegExp(`[${text}]`, "u");
  const letters = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", ...parts].filter((char) =>
    members.test(char),
  );
  const added = [...new Set(letters.map(otherCase))].filter((char) => char !== "" && !members.test(char)).join("");
  return `[${negation}${text}${added.replace(/abcdefghijklmnopqrstuvwxyz/gi, (all) => `${all[0]}-${all[25]}`)}]`;
}
