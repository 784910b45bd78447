import { copy, download } from "./actions.js";
import { byId, say } from "./dom.js";
import { createEditor } from "./editor.js";
import type { Output } from "./protocol.js";

export interface OutputPane {
  /** What is shown is no longer known to be right. */
  wait(): void;
  show(output: Output): void;
  /** The last output stays, dimmed, so that the page does not flash at every half-typed line. */
  fail(reason: string): void;
  clear(): void;
}

export function createOutputPane(): OutputPane {
  const pane = byId("output-pane");
  const editor = createEditor(byId("output"), "output-title");
  let current: Output | undefined;

  function settle(output: Output | undefined, note: string | undefined): void {
    current = output;
    byId("loading").hidden = true;
    pane.ariaBusy = "false";
    pane.classList.toggle("stale", !output);
    for (const id of ["copy", "download"]) byId<HTMLButtonElement>(id).disabled = !output;
    say(byId("output-note"), note);
  }

  byId("copy").addEventListener("click", () => current && void copy(current.text, "the output"));
  byId("download").addEventListener("click", () => current && download(current.text, current.fileName));
  return {
    wait: () => void (pane.ariaBusy = "true"),
    show(output) {
      editor.setLanguage(output.language);
      editor.setText(output.text);
      settle(output, output.note);
    },
    fail: (reason) => settle(undefined, editor.text() ? `${reason} The output below is out of date.` : reason),
    clear: () => editor.setText(""),
  };
}
