import { isFileHeader } from "./header.js";

export interface CommentRange {
  readonly start: number;
  readonly end: number;
  /** It ends the previous member's line, so nothing says which member it describes. */
  readonly trailing: boolean;
}

const BLANK_LINE = /\n[^\S\n]*\n/;
const REST_OF_LINE_IS_EMPTY = /[^\S\r\n]*(?:[\r\n]|$)/y;
const START_OF_COMMENT = /[\s|]*[/#@]/y;

/** In JavaScript a declaration may itself be a tag. */
export function mayHaveComment(text: string, from: number): boolean {
  START_OF_COMMENT.lastIndex = from;
  return START_OF_COMMENT.test(text);
}

/**
 * Finds the doc comments that lead the token after `from`: the last one, and those that adjoin it. They are taken
 * from the text because tsc does not parse most JSDoc. With `skipBar`, a union's `|` counts as white space.
 */
export function findDocComments(text: string, from: number, skipBar = false): CommentRange[] {
  let found: CommentRange[] = [];
  let onPreviousLine = from > 0 && !"{([<=:|&".includes(text[from - 1]!);
  for (let at = from; at < text.length;) {
    const char = text[at]!;
    if (char === "\n" || char === "\r" || (skipBar && char === "|")) {
      onPreviousLine = false;
      at++;
    } else if (char === " " || (char !== "/" && /\s/.test(char))) {
      at++;
    } else if (text.startsWith("//", at) || (at === 0 && text.startsWith("#!"))) {
      while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++;
    } else if (text.startsWith("/*", at)) {
      const close = text.indexOf("*/", at + 2);
      if (close < 0) break;
      const end = close + 2;
      if (text[at + 2] === "*" && close > at + 2 && !isFileHeader(text, at, end, from === 0)) {
        const previous = found.at(-1);
        if (previous && BLANK_LINE.test(text.slice(previous.end, at))) found = found.filter((range) => range.trailing);
        REST_OF_LINE_IS_EMPTY.lastIndex = end;
        found.push({ start: at, end, trailing: onPreviousLine && REST_OF_LINE_IS_EMPTY.test(text) });
      }
      at = end;
    } else {
      break;
    }
  }
  return found;
}
