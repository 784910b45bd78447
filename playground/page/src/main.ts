import { DIALECT_NAMES } from "../../../runtime/core/options.js";
import { connectAddress } from "./address.js";
import { byId, counted, setBadge } from "./dom.js";
import { createEditor } from "./editor.js";
import { showDiagnostics } from "./diagnostics-list.js";
import { createOutputPane } from "./output-pane.js";
import { PRESETS } from "./presets.js";
import type { Compiled, EditorDiagnostic } from "./protocol.js";
import { createRunner } from "./runner.js";
import type { State } from "./state.js";
import { createValuePane } from "./value-pane.js";

const LIMIT_SECONDS = 10;
const PICKERS = ["direction", "dialect", "contract", "format"] as const;

const picker = (id: (typeof PICKERS)[number] | "preset" | "root"): HTMLSelectElement => byId(id);
// Kept apart from its picker, which shows the first root for as long as the chosen one is missing or half typed.
let chosenRoot = "";
const address = connectAddress(currentState, load);
const source = createEditor(byId("source"), "source-title", () => {
  compile();
  noteEdit();
});
const outputPane = createOutputPane();
const valuePane = createValuePane(noteEdit);
const compiler = createRunner<State, Compiled>({
  script: "compiler-worker.js",
  pauseMs: 120,
  limitMs: LIMIT_SECONDS * 1000,
  timeoutMessage: `The compiler was stopped after ${LIMIT_SECONDS} seconds and has been restarted. A type, or a pattern that a default is checked by, may have no end.`,
  onOutcome: (outcome) => ("answer" in outcome ? show(outcome.answer) : show({ diagnostics: [] }, outcome.failure)),
});

function currentState(): State {
  const choices = Object.fromEntries(PICKERS.map((id) => [id, picker(id).value]));
  return { ...choices, root: chosenRoot, source: source.text(), value: valuePane.editor.text() } as State;
}

function load(state: State): void {
  chosenRoot = state.root;
  offerRoots([]);
  for (const id of PICKERS) picker(id).value = state[id];
  picker("preset").value = PRESETS.find((preset) => preset.state.source === state.source)?.name ?? "";
  source.setText(state.source);
  valuePane.editor.setText(state.value);
  outputPane.clear();
  compile();
}

/** Once edited, the text is no preset, and choosing that preset again brings it back. */
function noteEdit(): void {
  picker("preset").value = "";
  address.update();
}

function compile(): void {
  const state = currentState();
  const isToTypes = state.direction === "to-types";
  document.body.dataset.direction = state.direction;
  byId("source-title").textContent = isToTypes ? "Schema" : "Types";
  byId("output-title").textContent = isToTypes ? "Types" : "Schema";
  source.setLanguage(isToTypes ? (/^\s*\{/.test(state.source) ? "json" : "yaml") : "typescript");
  outputPane.wait();
  valuePane.wait();
  compiler.run(state);
}

function show({ diagnostics, roots, output }: Compiled, failure?: string): void {
  showDiagnostics(byId("problems"), source, diagnostics);
  summarize(diagnostics, failure !== undefined);
  if (roots) offerRoots(roots);
  if (output) {
    outputPane.show(output);
    valuePane.checkAgainst(output.target ?? "This is not one schema, so there is nothing to check the value against.");
    return;
  }
  const hint = diagnostics.length > 0 ? "Mend the errors in the source." : "Declare a type, or call schemaFor<T>().";
  outputPane.fail(failure ?? hint);
  valuePane.checkAgainst("There is no schema to check the value against.");
}

function summarize(diagnostics: readonly EditorDiagnostic[], hasFailed: boolean): void {
  const badge = byId("summary");
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (hasFailed) setBadge(badge, "plain", "Not checked");
  else if (errors > 0) setBadge(badge, "error", counted(errors, "error"));
  else if (diagnostics.length > 0) setBadge(badge, "warning", counted(diagnostics.length, "warning"));
  else setBadge(badge, "good", "No problems");
}

function offerRoots(names: readonly string[]): void {
  picker("root").replaceChildren(...names.map((name) => new Option(name, name, false, name === chosenRoot)));
}

picker("dialect").append(...DIALECT_NAMES.map((name) => new Option(name)));
picker("preset").append(...PRESETS.map(({ name }) => new Option(name)));
picker("preset").addEventListener("change", () => {
  load(PRESETS.find(({ name }) => name === picker("preset").value)!.state);
  address.update();
});
for (const id of [...PICKERS, "root"] as const) {
  picker(id).addEventListener("change", () => {
    if (id === "root") chosenRoot = picker(id).value;
    compile();
    address.update();
  });
}
void address.open().then((isOpened) => isOpened || load(PRESETS[0]!.state));
