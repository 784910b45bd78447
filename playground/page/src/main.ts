import { DIALECT_NAMES } from "../../../runtime/core/options.js";
import { connectAddress } from "./address.js";
import { createComparePane } from "./compare-pane.js";
import { showDiagnostics, summarize } from "./diagnostics-list.js";
import { switched } from "./directions.js";
import { byId } from "./dom.js";
import { createEditor } from "./editor.js";
import { createOutputPane } from "./output-pane.js";
import { PRESETS } from "./presets.js";
import type { Compiled, Output } from "./protocol.js";
import { createRunner } from "./runner.js";
import type { State } from "./state.js";
import { createValuePane } from "./value-pane.js";

const LIMIT_SECONDS = 10;
const SETTINGS = ["dialect", "contract", "format"] as const;
const TITLES = { "to-schema": ["Types", "Schema"], "to-types": ["Schema", "Types"], compare: ["After", ""] } as const;

const picker = (id: (typeof SETTINGS)[number] | "direction" | "preset" | "root"): HTMLSelectElement => byId(id);
// These two are kept apart from their pickers, which may be ahead of them, or lack a type that is half typed.
let direction: State["direction"] = "to-schema";
let chosenRoot = "";
/** The output of the present source. */
let latest: Output | undefined;
let isCompiling = false;

const address = connectAddress(currentState, load, PRESETS[0]!.state);
const onEdit = (): void => (compile(), noteEdit());
const source = createEditor(byId("source"), "source-title", onEdit);
const before = createEditor(byId("before"), "before-title", onEdit);
const outputPane = createOutputPane();
const valuePane = createValuePane(noteEdit);
const comparePane = createComparePane();
const compiler = createRunner<State, Compiled>({
  script: "compiler-worker.js",
  pauseMs: 120,
  limitMs: LIMIT_SECONDS * 1000,
  timeoutMessage: `The compiler was stopped after ${LIMIT_SECONDS} seconds and has been restarted. A type, or a pattern that a default is checked by, may have no end.`,
  onOutcome: (outcome) => ("answer" in outcome ? show(outcome.answer) : show({ diagnostics: [] }, outcome.failure)),
});

function currentState(): State {
  const choices = Object.fromEntries(SETTINGS.map((id) => [id, picker(id).value]));
  const texts = { source: source.text(), value: valuePane.editor.text(), before: before.text() || undefined };
  return { ...choices, direction, root: chosenRoot, ...texts } as State;
}

function load(state: State): void {
  ({ direction, root: chosenRoot } = state);
  offerRoots([]);
  for (const id of [...SETTINGS, "direction"] as const) picker(id).value = state[id];
  const isPreset = (other: State): boolean => other.source === state.source && other.before === state.before;
  picker("preset").value = PRESETS.find((preset) => isPreset(preset.state))?.name ?? "";
  source.setText(state.source);
  before.setText(state.before ?? "");
  valuePane.editor.setText(state.value);
  outputPane.clear();
  document.body.dataset.direction = direction;
  [byId("source-title").textContent, byId("output-title").textContent] = TITLES[direction];
  byId(direction === "compare" ? "compare-title" : "output-title").after(picker("root"));
  compile();
}

/** Once edited, the text is no preset, and choosing that preset again brings it back. */
function noteEdit(): void {
  picker("preset").value = "";
  address.update();
}

function compile(): void {
  const state = currentState();
  source.setLanguage(direction === "to-types" ? (/^\s*\{/.test(state.source) ? "json" : "yaml") : "typescript");
  for (const pane of [outputPane, valuePane, comparePane]) pane.wait();
  isCompiling = true;
  compiler.run(state);
}

function show(
  { diagnostics, diagnosticsBefore = [], roots, root, output, comparison }: Compiled,
  failure?: string,
): void {
  [latest, isCompiling] = [output, false];
  showDiagnostics(byId("problems"), source, diagnostics);
  showDiagnostics(byId("before-problems"), before, diagnosticsBefore);
  summarize(byId("summary"), failure === undefined ? diagnostics : undefined);
  summarize(byId("before-summary"), failure === undefined ? diagnosticsBefore : undefined);
  if (roots) offerRoots(roots, root);
  const hasErrors = [...diagnostics, ...diagnosticsBefore].some(({ severity }) => severity === "error");
  const reason = failure ?? (hasErrors ? "Mend the errors in the source." : "Declare a type, or call schemaFor<T>().");
  if (output) outputPane.show(output);
  else outputPane.fail(reason);
  const lack = output ? "This is not one schema, so there is nothing" : "There is no schema";
  valuePane.checkAgainst(output?.target ?? `${lack} to check the value against.`);
  comparePane.show(comparison ?? reason);
  followDirection();
}

/** A switch waits for the output that it may carry over. */
function followDirection(): void {
  const wanted = picker("direction").value as State["direction"];
  if (wanted !== direction && !isCompiling) address.visit(switched(currentState(), wanted, latest));
}

function offerRoots(names: readonly string[], shown?: string): void {
  picker("root").replaceChildren(...names.map((name) => new Option(name, name, false, name === shown)));
}

before.setLanguage("typescript");
picker("dialect").append(...DIALECT_NAMES.map((name) => new Option(name)));
picker("preset").append(...PRESETS.map(({ name }) => new Option(name)));
picker("preset").addEventListener("change", () => {
  address.visit(PRESETS.find(({ name }) => name === picker("preset").value)!.state);
});
// On a closed picker these keys would choose at once, and so replace the text. They open the list instead.
picker("preset").addEventListener("keydown", (event) => {
  if (!/^(?:Arrow\w+|Home|End|Page\w+|\S)$/.test(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  picker("preset").showPicker?.();
});
picker("direction").addEventListener("change", followDirection);
for (const id of [...SETTINGS, "root"] as const) {
  picker(id).addEventListener("change", () => {
    if (id === "root") chosenRoot = picker(id).value;
    compile();
    address.update();
  });
}
void address.open();
