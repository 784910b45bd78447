import { parseJson5 } from "./tag-values.js";

// People write a value and go on talking. These tell the value from the talk.

/** The first token of a text, or all that a quote, a bracket or code marks enclose. */
export interface Head {
  readonly text: string;
  readonly marks: "none" | "json" | "span" | "fence";
  readonly rest: string;
}

const JSON_PART = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'|\/\/.*|\/\*[^]*?\*\/|[^]/y;

export function headOf(text: string): Head {
  const fence = /^```\w*\n([^]*?)\n\s*```/.exec(text);
  const marked = fence ?? /^`([^`]+)`/.exec(text);
  if (marked) return { text: marked[1]!.trim(), marks: fence ? "fence" : "span", rest: text.slice(marked[0].length) };
  const end = /^["'[{]/.test(text) ? endOfJson(text) : undefined;
  if (end !== undefined && parseJson5(text.slice(0, end)) !== undefined)
    return { text: text.slice(0, end), marks: "json", rest: text.slice(end) };
  const token = /^(?:true|false|null|-?\d[\d.]*?)(?=[.,;:]?(?:\s|$))|^\S*/.exec(text)![0];
  return { text: token, marks: "none", rest: text.slice(token.length) };
}

function endOfJson(text: string): number | undefined {
  let depth = 0;
  JSON_PART.lastIndex = 0;
  for (let part = JSON_PART.exec(text); part; part = JSON_PART.exec(text)) {
    if (part[0] === "{" || part[0] === "[") depth++;
    if (part[0] === "}" || part[0] === "]") depth--;
    if (depth === 0) return JSON_PART.lastIndex;
  }
  return undefined;
}

/**
 * What follows a value: nothing, a `paragraph` on a later line, an `aside` that punctuation sets off, or `words` that
 * run on. With `more`, as in `60 * 1000` or `true if verbose`, the head is not the whole value.
 */
export type Sequel = "nothing" | "paragraph" | "aside" | "words" | "more";

const CONDITION =
  /^[\s,(–—-]*(?:if|when|unless|in|on|for|or|and|to|otherwise|else|except|with|without)\s|^\s*\([^)]*\)(?:,|\s+or)\s/;
const CONTINUATION = /^[^\s.,;:]|^[.,;:]\S|^,? +["'\d]|^ +(?:[*+%?|&<>^]|\/(?!\/)|- *[\d(][\d\s*+/().-]*$)/;

export function sequelOf(rest: string): Sequel {
  if (/^[.,;]?\s*$/.test(rest)) return "nothing";
  if (/^[.;]?[^\S\n]*\n\s*\n/.test(rest)) return "paragraph";
  if (CONDITION.test(rest) || CONTINUATION.test(rest)) return "more";
  if (/^[.;]?[^\S\n]*\n/.test(rest)) return "paragraph";
  return /^[.,;:]\s|^\s+(?:[([]|[-–—=#]+\s|\/\/)/.test(rest) ? "aside" : "words";
}

/** A remark without the punctuation that set it off. */
export function bareRemark(rest: string): string {
  return rest.replace(/^[.,;:]?\s*(?:[-–—]+\s|\/\/)?/, "").trim();
}
