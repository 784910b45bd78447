import { isNode, parseDocument as parseYaml } from "yaml";
import { isSchema } from "../../../../runtime/values/guards.js";
import { memberOf, parsePointer } from "../../../../runtime/values/pointer.js";
import { UserError } from "../../../../support/user-error.js";
import { CODES } from "../../../../transformer/model/problem.js";
import { parseDocument } from "../../../../typegen/documents/index.js";
import { writeTypes } from "../../../../typegen/file.js";
import type { Compiled, EditorDiagnostic, Target } from "../protocol.js";

export function toTypes(source: string): Compiled {
  const locate = locatorOf(source);
  try {
    const document = parseDocument(source, "schemafor:/schema", "schema");
    const { code, losses } = writeTypes([document], new Map([[document.url, document]]), {});
    return {
      diagnostics: losses.map(({ place, message }) => ({
        severity: "warning",
        code: `SF${CODES["not-carried"]}`,
        message,
        ...locate(place),
      })),
      output: { text: code, language: "typescript", fileName: "types.ts", target: targetOf(document.values) },
    };
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    const [, place = "", message = thrown.message] = /^(.*?): error: ([^]*)/.exec(thrown.message) ?? [];
    return { diagnostics: [{ severity: "error", message, ...locate(place) }] };
  }
}

/** An OpenAPI document or a CRD holds schemas but is none, and as one it would accept every value. */
function targetOf([first, ...others]: readonly unknown[]): Target | undefined {
  const isHolder = ["openapi", "swagger", "apiVersion"].some((key) => memberOf(first, key) !== undefined);
  return isSchema(first) && !isHolder && others.length === 0 ? { schema: first } : undefined;
}

/** A place is `schema(line,column)` or `schema#/a/pointer`. JSON is YAML, so one parser finds both. */
function locatorOf(source: string): (place: string) => Pick<EditorDiagnostic, "from" | "to"> {
  let tree: ReturnType<typeof parseYaml> | undefined;
  return (place) => {
    const [, line, column] = /^schema\((\d+),(\d+)\)$/.exec(place) ?? [];
    if (line) {
      const before = source.split("\n").slice(0, Number(line) - 1);
      const from = before.reduce((offset, text) => offset + text.length + 1, Number(column) - 1);
      return { from, to: from + 1 };
    }
    const pointer = /#(\/.*)$/.exec(place)?.[1];
    const node = pointer && (tree ??= parseYaml(source)).getIn(parsePointer(pointer), true);
    const [from, to] = (isNode(node) && node.range) || [0, 1];
    return { from, to };
  };
}
