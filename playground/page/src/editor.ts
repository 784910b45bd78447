import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { javascript } from "@codemirror/lang-javascript";
import { json } from "@codemirror/lang-json";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, Transaction, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { EditorDiagnostic, Language } from "./protocol.js";

export interface Editor {
  text(): string;
  /** Does not count as an edit, and cannot be undone, nor can what came before it. */
  setText(text: string): void;
  /** As if the user had typed it. */
  edit(text: string): void;
  setLanguage(language: Language): void;
  underline(diagnostics: readonly EditorDiagnostic[]): void;
  revealCursor(): void;
  positionOf(diagnostic: EditorDiagnostic): string;
  select(diagnostic: EditorDiagnostic): void;
}

const LANGUAGES: Readonly<Record<Language, Extension>> = {
  typescript: javascript({ typescript: true }),
  json: json(),
  yaml: yaml(),
};

/** Without `onEdit` it is read-only. Tab is left unbound, so that it moves the focus. */
export function createEditor(parent: HTMLElement, labelId: string, onEdit?: () => void): Editor {
  const [language, undoing] = [new Compartment(), new Compartment()];
  const view = new EditorView({
    parent,
    extensions: [
      lineNumbers(),
      highlightSpecialChars(),
      bracketMatching(),
      syntaxHighlighting(classHighlighter),
      language.of(LANGUAGES.json),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      onEdit ? [undoing.of(history()), indentOnInput(), closeBrackets()] : EditorState.readOnly.of(true),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-labelledby": labelId }),
      EditorView.updateListener.of(({ transactions }) => {
        if (transactions.some((one) => one.docChanged && !one.annotation(Transaction.remote))) onEdit?.();
      }),
    ],
  });
  const text = (): string => view.state.doc.toString();
  const within = (offset: number): number => Math.min(offset, view.state.doc.length);

  return {
    text,
    setText(next) {
      const changes = changeBetween(text(), next.replace(/\r\n?/g, "\n"));
      // Taking the history out and putting it back empties it.
      view.dispatch({ changes, annotations: Transaction.remote.of(true), effects: undoing.reconfigure([]) });
      view.dispatch({ effects: undoing.reconfigure(history()) });
    },
    edit: (next) => view.dispatch({ changes: changeBetween(text(), next), annotations: isolateHistory.of("full") }),
    setLanguage(name) {
      if (language.get(view.state) !== LANGUAGES[name])
        view.dispatch({ effects: language.reconfigure(LANGUAGES[name]) });
    },
    underline(diagnostics) {
      const marks = diagnostics.map(({ severity, message, code, from, to }) => ({
        severity,
        message,
        source: code,
        from: within(from),
        to: within(to),
      }));
      view.dispatch(setDiagnostics(view.state, marks));
    },
    revealCursor() {
      if (view.hasFocus) view.dispatch({ scrollIntoView: true });
    },
    positionOf({ from }) {
      const line = view.state.doc.lineAt(within(from));
      return `${line.number}:${within(from) - line.from + 1}`;
    },
    select({ from, to }) {
      view.dispatch({ selection: { anchor: within(from), head: within(to) }, scrollIntoView: true });
      view.focus();
    },
  };
}

/** Replaces only the part that differs, so that the reader's scroll position stays. */
function changeBetween(old: string, next: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(old.length, next.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && old[head] === next[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  return { from: head, to: old.length - tail, insert: next.slice(head, next.length - tail) };
}
