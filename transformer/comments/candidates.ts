import type { Json } from "../../runtime/core/index.js";
import { paragraphs } from "../../support/index.js";
import type { Candidate } from "../model/index.js";
import { bareRemark, headOf, sequelOf } from "./remarks.js";
import { renderText } from "./split.js";
import { parseJson5 } from "./tag-values.js";

const LOOKS_LIKE_CODE = [
  // A call, other than those of CSS and of schedules.
  /(?:^|[\s(])(?!(?:rgba?|hsla?|oklch|var|calc|url|cron|rate)\()[A-Za-z_$][\w$.]*\([^]*\)/,
  /=>|\{@\w|^(?:new|typeof|await|const|let|var|import|function) +[\w${*]+(?:$| *[=({.,]| from| as)|^new [A-Z]/,
  /^[\w$.]+ *= +\S|^[\w$.]+: +["'[{]|^<\w+ [^]*\/>$|\S (?:\|\||\?\?|&&|===) \S/,
  /^[\w$.]+(?: (?:[*+]|<<|\*\*) (?:[\w$.]+|"[^"]*"|'[^']*'))+$/,
  /^(?:process|this|window|globalThis|import\.meta|location|navigator|Number|Math)\.[A-Za-z]\w{2}|^path\.(?:sep|delimiter)$/,
  /^(?:[-+]?Infinity|NaN|undefined|__dirname|__filename)(?:$|[\s.,;])/,
];
/** `os.EOL` and `options.baseUrl`, but not `index.html`. */
const MEMBER_ACCESS = /^[A-Za-z_$][\w$]*\.[a-z]*[A-Z]\w*$/;
const LEADING_DASH = /^[-–—](?:$|\s|[^\d\s.-]\S*\s)/;

function isCode(text: string, isExample: boolean): boolean {
  return LOOKS_LIKE_CODE.some((pattern) => pattern.test(text)) || (!isExample && MEMBER_ACCESS.test(text));
}

/** `John Doe` and `1 Main Street` are examples of a string. A sentence is about one. */
function isSentence(text: string): boolean {
  const small = text.match(/(?<=^|\s)(?:the|an?|to|of|for|with|is|are|this|that|when|if|you|it|as|by)(?=\s)/gi) ?? [];
  const instructs = /^(?:see|use|set|pass|call|e\.g\.|for example)\s/i.test(text);
  return /[`\n]|:$/.test(text) || instructs || small.length >= (text.endsWith(".") ? 1 : 2);
}

/** Also the numbers that only JavaScript can write, such as `10_000` and `0o755`. */
function parseValue(text: string): Json | undefined {
  const isNumber = /^-?\d+(?:_\d+)+$|^0o[0-7]+$|^0b[01]+$/.test(text);
  return isNumber ? Number(text.replaceAll("_", "")) : parseJson5(text);
}

/** The values that the text of a `@default` or `@example` may state. */
export function candidatesOf(written: string, isExample: boolean): Candidate[] {
  const whole = isExample ? written.replace(/^<caption>[^]*?<\/caption>\s*/, "") : written;
  if (whole === "") return [];
  const plain = (text: string, remark?: string): Candidate => {
    const isProse = LEADING_DASH.test(text) || (isExample && /\s/.test(text) && isSentence(text));
    const kind = isProse || isCode(text, isExample) ? "code" : /\s/.test(text) ? "words" : "word";
    return { kind, value: text, text, remark };
  };
  const link = /^\{@link(?:code|plain)?\s+([\w$.]+)[^}]*\}$/.exec(whole)?.[1];
  if (link) return [{ ...plain(link), kind: "code" }];

  const head = headOf(whole);
  const sequel = sequelOf(head.rest);
  const said = sequel === "paragraph" ? bareRemark(head.rest) : `Default: ${whole}`;
  const remark = sequel === "nothing" ? undefined : renderText(said);
  const value = parseValue(head.text);
  const first: Candidate =
    value === undefined
      ? plain(head.text, remark)
      : { kind: "json", value, text: typeof value === "string" ? value : head.text, remark };

  if (head.marks !== "none") {
    const isListing = head.marks === "fence" || head.text.includes("${");
    if (sequel === "more") return head.marks === "json" && /^\S/.test(head.rest) ? [plain(whole)] : [];
    return value === undefined && (isListing || (isExample && remark)) ? [{ ...first, kind: "code" }] : [first];
  }
  // Text that runs over several lines is an example's title, or its code.
  if (isExample && value === undefined) return [plain(whole)];
  if (sequel === "nothing") return [first, ...unpunctuated(first)];
  if (sequel === "paragraph" || (sequel === "aside" && value !== undefined)) return [first, ...unpunctuated(first)];

  const [paragraph, ...later] = isExample ? [whole] : whole.split(/\n\s*\n/);
  const all = plain(paragraph!, paragraphs(...later.map(renderText)));
  const named: Candidate = { ...all, kind: "code" };
  if (sequel === "more") return [all];
  const guess: Candidate = { ...first, isGuess: true };
  if (sequel === "aside" && all.kind !== "code") return [named, guess, all];
  return [all, value === undefined ? { ...guess, kind: "code" } : guess, ...unpunctuated(guess)];
}

/** `fast.` may be a member's name at the end of a sentence. */
function unpunctuated(candidate: Candidate): Candidate[] {
  const text = candidate.text.replace(/[.,;]$/, "");
  return text === candidate.text || candidate.kind === "json"
    ? []
    : [{ ...candidate, kind: "code", value: text, text }];
}
