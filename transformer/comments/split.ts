export interface RawTag {
  readonly name: string;
  readonly text: string;
  /** Where the tag's `@` stands in the comment. */
  readonly offset: number;
  /** Whether it begins a line, and whether its text begins only on a later one. */
  readonly startsLine: boolean;
  readonly isBelow: boolean;
}

export interface RawComment {
  readonly text: string;
  readonly tags: readonly RawTag[];
  /** What would be a tag but for its punctuation, as in `@@hidden` or `@minimum: 1`. It stays in the text. */
  readonly lookalikes?: readonly Lookalike[];
}

export interface Lookalike {
  readonly name: string;
  readonly written: string;
  readonly offset: number;
}

const TAG_NAME = /@([A-Za-z$][\w$.-]*)(?=\s|$)/y;
const DOUBLED_AT = /@@+([A-Za-z$][\w$.-]*)(?=\s|$)/y;
const PUNCTUATED = /@([A-Za-z$][\w$.-]*)[:=(,;]/y;
const FENCE = /[^\S\n]*(`{3,}|~{3,})[^`\n]*\n[^]*?(?:\n[^\S\n]*\1[`~]*|$)/y;
const CODE_SPAN = /(`+)(?:[^`\n]|\n(?![^\S\n]*[@\n])|(?!\1)`)+?\1/y;
const INLINE_TAG = /\{@\w[^}]*\}/y;
/** Code with no fence, up to the line that closes it. Its decorators are no tags. */
const BLOCK = /\{\n(?:(?:[^\S\n].*)?\n)*?\}/y;
const PLAIN_TEXT = /[^@`{\n]*/y;
const JSON_STRING = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/y;

/**
 * Splits a doc comment into its text and tags. A line may begin with any tag. Inside a line only a name that
 * `isKnown` begins one, so that prose may mention an `@handle`.
 */
export function splitComment(comment: string, isKnown: (name: string) => boolean): RawComment {
  const body = undecorate(comment);
  const starts: { name: string; at: number; startsLine: boolean }[] = [];
  const alike: { name: string; written: string; at: number }[] = [];
  let blankSoFar = true;
  for (let at = 0; at < body.length;) {
    // In the middle of a line only these can begin anything.
    if (!blankSoFar) at += matchAt(PLAIN_TEXT, body, at)![0].length;
    if (at === body.length) break;
    const char = body[at]!;
    const isMarked = char === "@" && (at === 0 || /\s/.test(body[at - 1]!));
    const name = isMarked ? matchAt(TAG_NAME, body, at)?.[1] : undefined;
    if (name !== undefined && (blankSoFar || isKnown(name))) {
      starts.push({ name, at, startsLine: blankSoFar });
      at = skipJson(body, at + name.length + 1);
      blankSoFar = false;
      continue;
    }
    const near = isMarked && (matchAt(DOUBLED_AT, body, at) ?? (blankSoFar && matchAt(PUNCTUATED, body, at)));
    if (near) alike.push({ name: near[1]!, written: near[0], at });
    const isLineStart = at === 0 || body[at - 1] === "\n";
    const verbatim =
      (isLineStart ? matchAt(FENCE, body, at) : null) ??
      (char === "{" && starts.at(-1)?.name === "example" ? matchAt(BLOCK, body, at) : null) ??
      (char === "`" ? matchAt(CODE_SPAN, body, at) : char === "{" ? matchAt(INLINE_TAG, body, at) : null);
    blankSoFar = !verbatim && (char === "\n" || (blankSoFar && /\s/.test(char)));
    at += verbatim?.[0].length ?? 1;
  }

  const [offsetOfTag, offsetOfLookalike] = [offsetsIn(comment, body), offsetsIn(comment, body)];
  const tags = starts.map(({ name, at, startsLine }, i) => {
    const text = body.slice(at + name.length + 1, starts[i + 1]?.at);
    return { name, text: text.trim(), offset: offsetOfTag(at), startsLine, isBelow: /^[^\S\n]*\n/.test(text) };
  });
  const lookalikes = alike.map(({ name, written, at }) => ({ name, written, offset: offsetOfLookalike(at) }));
  return { text: body.slice(0, starts[0]?.at).trim(), tags, lookalikes };
}

/** Undecorating removes no `@`, so the nth one in the body is the nth one in the comment. Ask in ascending order. */
function offsetsIn(comment: string, body: string): (at: number) => number {
  let [inBody, inComment] = [-1, -1];
  return (at) => {
    while (inBody < at) [inBody, inComment] = [body.indexOf("@", inBody + 1), comment.indexOf("@", inComment + 1)];
    return inComment;
  };
}

/** Turns a comment's text into a description: links become their labels, and escapes their characters. */
export function renderText(text: string): string {
  const parts = /(`+)[^]*?\1|\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}|\\(@)|(?<=\*)\\(\/)/g;
  return text.replace(parts, (whole, code?: string, target?: string, label?: string, at?: string, slash?: string) => {
    if (code !== undefined) return whole.replaceAll("*\\/", "*/");
    if (target === undefined) return at ?? slash!;
    if (!label?.trim()) return target;
    return target.includes("://") ? `[${label.trim()}](${target})` : label.trim();
  });
}

/** Removes the delimiters and the column of stars, and keeps the indentation beyond it. */
function undecorate(comment: string): string {
  const inner = comment.slice(3).replace(/\*+\/$/, (stars, at: number, all: string) =>
    // A pattern may end in a star that touches the delimiter; a row of stars after a space is decoration.
    at === 0 || /\s/.test(all[at - 1]!) ? "" : stars.slice(0, -2),
  );
  const [first, ...rest] = inner.split(/\r\n|[\n\r]/);
  const starred = rest.every((line) => /^\s*(?:\*|$)/.test(line));
  const indent = starred ? 0 : Math.min(...rest.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  const lines = rest.map((line) => {
    const star = (starred ? /^\s*\* ?/ : /^\s*\*(?: |$)/).exec(line);
    return line.slice(star ? star[0].length : indent).trimEnd();
  });
  return [first!.trim(), ...lines].join("\n");
}

/** Steps over a value that is written as JSON, because its strings may hold what looks like a tag. */
function skipJson(body: string, from: number): number {
  let at = from;
  while (at < body.length && /\s/.test(body[at]!)) at++;
  if (at === body.length || !`{["'`.includes(body[at]!)) return from;
  let depth = 0;
  do {
    const char = body[at];
    if (char === undefined || char === "@") return from;
    if (char === "{" || char === "[") depth++;
    if (char === "}" || char === "]") depth--;
    at += (char === '"' || char === "'" ? matchAt(JSON_STRING, body, at)?.[0].length : undefined) ?? 1;
  } while (depth > 0);
  return at;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
