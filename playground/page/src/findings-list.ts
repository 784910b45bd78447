import { element } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Finding } from "./protocol.js";

const MAX_SHOWN = 100;

/** Underlines the findings, and lists them for those who do not hover. Each entry leads to its place. */
export function showFindings(list: HTMLElement, editor: Editor, findings: readonly Finding[]): void {
  const shown = findings.slice(0, MAX_SHOWN);
  editor.underline(shown);
  list.hidden = shown.length === 0;
  list.replaceChildren(
    ...shown.map((finding) => {
      const button = element(
        "button",
        finding.severity,
        element("span", "place", editor.positionOf(finding)),
        " ",
        element("span", "", element("b", "", `${finding.severity} ${finding.code ?? ""}`.trim()), " ", finding.message),
      );
      button.addEventListener("click", () => editor.select(finding));
      return element("li", "", button);
    }),
  );
  // The list takes its room from the editor, and may have covered the line being typed.
  if (shown.length > 0) editor.revealCursor();
}
