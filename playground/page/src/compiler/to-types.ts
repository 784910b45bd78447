import { isNode, parseAllDocuments, type Document } from "yaml";
import { parsePointer } from "../../../../runtime/values/pointer.js";
import { UserError } from "../../../../support/user-error.js";
import { CODES } from "../../../../transformer/model/problem.js";
import { parseDocument } from "../../../../typegen/documents/index.js";
import { writeTypes } from "../../../../typegen/file.js";
import type { Compiled, EditorDiagnostic } from "../protocol.js";
import { targetOf } from "./schema-target.js";

export function toTypes(source: string): Compiled {
  const locate = locatorOf(source);
  try {
    const document = parseDocument(source, "schemafor:/schema", "schema");
    const { code, losses } = writeTypes([document], new Map([[document.url, document]]), {});
    return {
      diagnostics: losses.map(({ place, message }) => ({
        severity: "warning",
        code: `SF${CODES["not-carried"]}`,
        // The page has no flags.
        message: message.replace(/; --[\w-]+ does too/, ""),
        ...locate(place),
      })),
      output: { text: code, language: "typescript", fileName: "types.ts", target: targetOf(document) },
    };
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    const [, place = "", message = thrown.message] = /^(.*?): error: ([^]*)/.exec(thrown.message) ?? [];
    return { diagnostics: [{ severity: "error", message, ...locate(place) }] };
  }
}

/** A place is `schema(line,column)`, `schema#/a/pointer` or `schema (document 2)#/a/pointer`. JSON is YAML, so one parser finds both. */
function locatorOf(source: string): (place: string) => Pick<EditorDiagnostic, "from" | "to"> {
  let trees: Document[] | undefined;
  return (place) => {
    const [, line, column] = /^schema\((\d+),(\d+)\)$/.exec(place) ?? [];
    if (line) {
      const before = source.split("\n").slice(0, Number(line) - 1);
      const from = before.reduce((offset, text) => offset + text.length + 1, Number(column) - 1);
      return { from, to: from + 1 };
    }
    const [, number = "1", pointer] = /^schema(?: \(document (\d+)\))?#(.*)$/s.exec(place) ?? [];
    // Empty documents are not counted.
    trees ??= parseAllDocuments(source).filter(({ contents }) => contents?.toJSON() !== null && contents);
    const tokens = pointer === undefined ? [] : parsePointer(pointer);
    const tree = trees[Number(number) - 1];
    // A place inside an alias has no text of its own, so the nearest that has stands for it.
    const node = tokens.map((_, i) => tree?.getIn(tokens.slice(0, i + 1), true)).findLast(isNode) ?? tree?.contents;
    const [from, to] = (isNode(node) && node.range) || [0, 1];
    return { from, to: tokens.length > 0 ? to : from + 1 };
  };
}
