import type { Edit } from "./edit.js";
import { UNTYPED } from "./literal.js";

/** Spares a compiler the parsing, binding and printing of generated code, by handing it one name for each piece. */
export interface StandIns {
  hide(edit: Edit): Edit;
  reveal(output: string): string;
}

/** With `keepColumns` a name is as long as its code, so that a source map still holds once the code is put back. */
export function createStandIns(keepColumns: boolean): StandIns {
  // It never reaches the output, and no source has it.
  const prefix = `$sf${Math.random().toFixed(12).slice(2)}_`;
  const codes: string[] = [];

  function standIn(generated: string, isExpression = true): string {
    const bare = generated.replaceAll(UNTYPED, "");
    const code = isExpression ? `(${bare})` : bare;
    const name = `${prefix}${codes.length}_`;
    if (code.length < name.length) return generated;
    codes.push(code);
    return keepColumns ? name.padEnd(code.length, "_") : name;
  }

  return {
    hide(edit) {
      if (edit.kind === "remove") return edit;
      return edit.kind === "append"
        ? { ...edit, codes: edit.codes.map((code) => standIn(code)) }
        : { ...edit, code: standIn(edit.code, edit.kind !== "declare") };
    },
    reveal: (output) =>
      output.replace(new RegExp(`\\${prefix}(\\d+)_+`, "g"), (_, index: string) => codes[Number(index)]!),
  };
}
