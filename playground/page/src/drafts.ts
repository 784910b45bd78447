import { isState, type State } from "./state.js";

// A state waits in the tab's storage for as long as the address lacks it: a moment after each edit, or for good if it is
// too large for a link. Each entry of the history has its own.

function keyOf(entry: string): string {
  return `schemafor draft ${entry}`;
}

/** False if the browser has no room for all of it, or allows no storage. */
export function keepDraft(entry: string, state: State): boolean {
  const keeps = (kept: State): boolean => {
    try {
      return (sessionStorage.setItem(keyOf(entry), JSON.stringify(kept)), true);
    } catch {
      return false;
    }
  };
  if (keeps(state)) return true;
  // An older draft would be opened in the place of a newer link.
  if (!keeps({ ...state, value: "" })) dropDraft(entry);
  return false;
}

export function draftOf(entry: string): State | undefined {
  try {
    const state: unknown = JSON.parse(sessionStorage.getItem(keyOf(entry)) ?? "null");
    return isState(state) ? state : undefined;
  } catch {
    return undefined;
  }
}

export function dropDraft(entry: string): void {
  try {
    sessionStorage.removeItem(keyOf(entry));
  } catch {
    // With no storage, there is no draft.
  }
}
