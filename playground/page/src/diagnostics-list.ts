import { counted, element, setBadge } from "./dom.js";
import type { Editor } from "./editor.js";
import type { EditorDiagnostic } from "./protocol.js";

const MAX_SHOWN = 100;

/** Underlines the diagnostics, and lists them for those who do not hover. Each entry leads to its place. */
export function showDiagnostics(list: HTMLElement, editor: Editor, diagnostics: readonly EditorDiagnostic[]): void {
  const shown = diagnostics.slice(0, MAX_SHOWN);
  editor.underline(shown);
  list.hidden = shown.length === 0;
  list.replaceChildren(
    ...shown.map((diagnostic) => {
      const button = element(
        "button",
        diagnostic.severity,
        element("span", "place", editor.positionOf(diagnostic)),
        " ",
        element(
          "span",
          "",
          element("b", "", `${diagnostic.severity} ${diagnostic.code ?? ""}`.trim()),
          " ",
          diagnostic.message,
        ),
      );
      button.addEventListener("click", () => editor.select(diagnostic));
      return element("li", "", button);
    }),
    ...(diagnostics.length > MAX_SHOWN ? [element("li", "more", `And ${diagnostics.length - MAX_SHOWN} more.`)] : []),
  );
  // The list takes its room from the editor, and may have covered the line being typed.
  if (shown.length > 0) editor.revealCursor();
}

/** `undefined` is for a source that could not be checked. */
export function summarize(badge: HTMLElement, diagnostics: readonly EditorDiagnostic[] | undefined): void {
  const errors = diagnostics?.filter(({ severity }) => severity === "error").length;
  if (!diagnostics) setBadge(badge, "plain", "Not checked");
  else if (errors) setBadge(badge, "error", counted(errors, "error"));
  else if (diagnostics.length > 0) setBadge(badge, "warning", counted(diagnostics.length, "warning"));
  else setBadge(badge, "good", "No problems");
}
