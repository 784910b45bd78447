import ts from "typescript";
import type { Diagnostic } from "../../../../transformer/model/diagnostics.js";
import { startOf } from "../../../../transformer/model/site.js";
import type { EditorDiagnostic } from "../protocol.js";
import { SOURCE_PATH } from "./program.js";

export function fromCompiler({ code, messageText, start = 0, length = 0 }: ts.Diagnostic): EditorDiagnostic {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  return { severity: "error", code: `TS${code}`, message, from: start, to: start + length };
}

/** Marks the declaration or tag at fault where the user wrote it, and otherwise the call. */
export function fromEngine({ severity, code, message, cause, site }: Diagnostic): EditorDiagnostic {
  const place = [cause, site].find((one) => one?.file === SOURCE_PATH);
  return { severity, code: `SF${code}`, message, from: place ? startOf(place) : 0, to: place?.end ?? 0 };
}

/** Several calls may meet the same fault. */
export function distinctInOrder(diagnostics: readonly EditorDiagnostic[]): EditorDiagnostic[] {
  const byText = new Map(diagnostics.map((diagnostic) => [`${diagnostic.from} ${diagnostic.message}`, diagnostic]));
  return [...byText.values()].sort((a, b) => a.from - b.from);
}
