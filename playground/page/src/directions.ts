import type { Output } from "./protocol.js";
import type { State } from "./state.js";

/** What the source was before it was last replaced, and by what. */
let carried: { readonly from: string; readonly to: string } | undefined;

/** The state after a switch of direction. Where the source must be in the other language, the output takes its place. */
export function switched(state: State, direction: State["direction"], output: Output | undefined): State {
  const changesLanguage = (state.direction === "to-types") !== (direction === "to-types");
  // With no output, the text may have been meant for the other direction all along.
  const source = !changesLanguage
    ? state.source
    : carried?.to === state.source
      ? carried.from
      : (output?.text ?? state.source);
  if (source !== state.source) carried = { from: state.source, to: source };
  return { ...state, direction, source, before: direction === "compare" ? state.before || source : state.before };
}
