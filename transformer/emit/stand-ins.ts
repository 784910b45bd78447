import type { Edit } from "./edit.js";
import { OMITTED, UNTYPED } from "./literal.js";
import type { Splice } from "./text.js";

/** Spares a compiler the parsing, binding and printing of generated code, by handing it one token for each piece. */
export interface StandIns {
  hide(edit: Edit): Edit;
  /** What puts the code back into the compiler's output. */
  revealing(output: string): Splice[];
}

/** It never reaches the output, and no source has it. */
const PREFIX = `sf${Math.random().toFixed(12).slice(2)}_`;
const TOKEN = new RegExp(`/${PREFIX}(\\d+)/`, "g");

/**
 * For one file. The tokens depend on the order of its edits, and not on their code. They are regular expressions, which
 * the compiler treats as it does an object. It would copy a string or a name, and search every global for a name's spelling.
 */
export function createStandIns(): StandIns {
  const codes: string[] = [];

  function standIn(generated: string, isExpression = true): string {
    if (generated === OMITTED) return generated;
    const bare = generated.replaceAll(UNTYPED, "");
    return `/${PREFIX}${codes.push(isExpression ? `(${bare})` : bare) - 1}/`;
  }

  return {
    hide(edit) {
      if (edit.kind === "remove" || edit.kind === "import") return edit;
      return edit.kind === "append"
        ? { ...edit, codes: edit.codes.map((code) => standIn(code)) }
        : { ...edit, code: standIn(edit.code, edit.kind !== "declare") };
    },
    revealing: (output) =>
      Array.from(output.matchAll(TOKEN), ({ 0: token, 1: number, index }) => ({
        start: index,
        end: index + token.length,
        text: codes[Number(number)]!,
      })),
  };
}
