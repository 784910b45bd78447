import type { Output } from "./protocol.js";
import type { State } from "./state.js";

/** The last source that an output replaced, and that output. */
let carried: { readonly typed: string; readonly output: Output } | undefined;

/** The state after a switch of direction. Where the source must be in the other language, the output takes its place. */
export function switched(state: State, direction: State["direction"], output: Output | undefined): State {
  const changesLanguage = (state.direction === "to-types") !== (direction === "to-types");
  const source = changesLanguage ? inOtherLanguage(state, output) : state.source;
  return { ...state, direction, source, before: direction === "compare" ? state.before || source : state.before };
}

/** Only what was typed is brought back. An old output is not, since the pickers may have changed. */
function inOtherLanguage({ source, direction }: State, output: Output | undefined): string {
  const isWayBack = (carried?.output.language === "typescript") === (direction !== "to-types");
  if (isWayBack && carried?.output.text === source) return carried.typed;
  // With no output, the text may have been meant for the other direction all along.
  if (!output) return source;
  carried = { typed: source, output };
  return output.text;
}
