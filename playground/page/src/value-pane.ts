import { byId, counted, say, setBadge } from "./dom.js";
import { createEditor, type Editor } from "./editor.js";
import { showDiagnostics } from "./diagnostics-list.js";
import type { Sampling, Target, Validation, Verdict } from "./protocol.js";
import { createRunner, type Runner } from "./runner.js";

const LIMIT_SECONDS = 3;

export interface ValuePane {
  readonly editor: Editor;
  /** A new schema is on its way, so no verdict by the old one may appear. */
  wait(): void;
  /** Takes the schema, or the reason that there is none. */
  checkAgainst(target: Target | string): void;
}

export function createValuePane(onEdit: () => void): ValuePane {
  const pane = byId("value-pane");
  let target: Target | string | undefined;
  const editor = createEditor(byId("value"), "value-title", () => {
    check();
    onEdit();
  });
  const validator = createRunner<Validation, Verdict>({
    script: "validator-worker.js",
    pauseMs: 60,
    limitMs: LIMIT_SECONDS * 1000,
    timeoutMessage: `Validation was stopped after ${LIMIT_SECONDS} seconds. A pattern may backtrack without end on this value.`,
    onOutcome: (outcome) => ("answer" in outcome ? show(outcome.answer) : show({ basis: outcome.failure })),
  });

  let sampler: Runner<Sampling> | undefined;
  let seed = 0;
  byId("sample").addEventListener("click", () => {
    if (typeof target !== "object") return;
    sampler ??= createRunner<Sampling, string>({
      script: "validator-worker.js",
      pauseMs: 0,
      limitMs: LIMIT_SECONDS * 1000,
      timeoutMessage: `No sample was found within ${LIMIT_SECONDS} seconds.`,
      onOutcome: (outcome) =>
        "answer" in outcome ? (editor.edit(outcome.answer), check()) : show({ basis: outcome.failure }),
    });
    validator.cancel();
    pane.ariaBusy = "true";
    sampler.run({ ...target, seed: ++seed });
  });

  function show({ kind, diagnostics = [], basis, mayHaveMore }: Partial<Verdict>): void {
    pane.ariaBusy = "false";
    const badge = byId("verdict");
    const subject = typeof target === "object" && target.name ? ` for ${target.name}` : "";
    const issues = `${mayHaveMore ? "at least " : ""}${counted(diagnostics.length, "issue")}`;
    if (kind === undefined) setBadge(badge, "plain", "Not checked");
    else if (kind === "valid") setBadge(badge, "good", `Valid${subject}`);
    else setBadge(badge, "error", kind === "not-json" ? "Not JSON" : `Invalid: ${issues}${subject}`);
    say(byId("basis"), basis);
    showDiagnostics(byId("issues"), editor, diagnostics);
  }

  function check(): void {
    validator.cancel();
    sampler?.cancel();
    byId<HTMLButtonElement>("sample").disabled = typeof target === "string";
    pane.ariaBusy = "true";
    const text = editor.text();
    if (typeof target === "string") show({ basis: target });
    else if (text.trim() === "") show({ basis: "Type a JSON value to check it against the schema." });
    else if (target) validator.run({ ...target, text });
  }

  function setTarget(next: Target | string | undefined): void {
    target = next;
    check();
  }

  return { editor, wait: () => setTarget(undefined), checkAgainst: setTarget };
}
