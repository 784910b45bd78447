import { copy } from "./actions.js";
import { byId, say } from "./dom.js";
import { draftOf, dropDraft, keepDraft } from "./drafts.js";
import { fragmentOf, LinkError, stateOf } from "./link.js";
import type { State } from "./state.js";

/** Browsers limit how often a page may rewrite its address. */
const PAUSE_MS = 400;

export interface Address {
  /** Loads what this entry of the history holds. */
  open(): Promise<void>;
  /** Saves the state at once, and puts it in the address soon. */
  update(): void;
  /** Loads another state in a new entry of the history, so that Back leads to the present one. */
  visit(state: State): void;
}

const newEntry = (): { entry: string } => ({ entry: Math.random().toString(36).slice(2) });

function currentEntry(): string {
  if (typeof history.state?.entry !== "string") history.replaceState(newEntry(), "");
  return (history.state as { entry: string }).entry;
}

/** `first` is what a bare address shows. */
export function connectAddress(current: () => State, load: (state: State) => void, first: State): Address {
  const notice = byId("notice");
  let pause: number | undefined;
  // Packing and unpacking take a while, and what the user has done since must win.
  let revision = 0;
  let hasLoaded = false;

  function nextRevision(): number {
    clearTimeout(pause);
    say(notice);
    return ++revision;
  }

  async function write(mine: number): Promise<string | undefined> {
    const [entry, state] = [currentEntry(), current()];
    const fragment = await fragmentOf(state).catch(asLinkError);
    if (mine !== revision) return undefined;
    if (fragment instanceof LinkError) {
      history.replaceState(history.state, "", location.pathname);
      const isKept = keepDraft(entry, state);
      say(
        notice,
        `${fragment.message} ${isKept ? "This tab keeps it, also over a reload." : "Nor can this browser store all of it, so keep a copy."}`,
      );
      return undefined;
    }
    history.replaceState(history.state, "", fragment);
    dropDraft(entry);
    return location.href;
  }

  function update(): void {
    const mine = nextRevision();
    keepDraft(currentEntry(), current());
    pause = window.setTimeout(() => void write(mine), PAUSE_MS);
  }

  async function open(): Promise<void> {
    const mine = nextRevision();
    const draft = draftOf(currentEntry());
    const state = draft ?? (location.hash === "" ? first : await stateOf(location.hash).catch(asLinkError));
    if (mine !== revision) return;
    if (state instanceof LinkError) say(notice, state.message);
    if (!(state instanceof LinkError)) load(state);
    else if (!hasLoaded) load(first);
    hasLoaded = true;
    if (draft) update();
  }

  // It also fires when a link is opened in this tab.
  addEventListener("popstate", () => void open());
  byId("share").addEventListener("click", async () => {
    const link = await write(nextRevision());
    if (link) await copy(link, "the link");
  });
  return {
    open,
    update,
    visit(state) {
      history.pushState(newEntry(), "");
      load(state);
      update();
    },
  };
}

function asLinkError(thrown: unknown): LinkError {
  if (thrown instanceof LinkError) return thrown;
  throw thrown;
}
