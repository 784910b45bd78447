import { copy } from "./actions.js";
import { byId, say } from "./dom.js";
import { fragmentOf, LinkError, stateOf } from "./link.js";
import type { State } from "./state.js";

/** Browsers limit how often a page may rewrite its address. */
const PAUSE_MS = 400;

export interface Address {
  /** Opens the link in the address bar. False if there is none, or it was refused. */
  open(): Promise<boolean>;
  /** Puts the state in the address soon, so that a reload loses nothing. */
  update(): void;
}

export function connectAddress(current: () => State, load: (state: State) => void): Address {
  const notice = byId("notice");
  let pause: number | undefined;
  // Packing and unpacking take a while, and what the user has done since must win.
  let revision = 0;

  function nextRevision(): number {
    clearTimeout(pause);
    say(notice);
    return ++revision;
  }

  async function write(mine: number): Promise<string | undefined> {
    const fragment = await fragmentOf(current()).catch(asLinkError);
    if (mine !== revision) return undefined;
    const isTooLarge = fragment instanceof LinkError;
    history.replaceState(null, "", isTooLarge ? location.pathname : fragment);
    if (isTooLarge) say(notice, fragment.message);
    return isTooLarge ? undefined : location.href;
  }

  async function open(): Promise<boolean> {
    const mine = nextRevision();
    if (location.hash === "") return false;
    const state = await stateOf(location.hash).catch(asLinkError);
    if (mine !== revision) return true;
    if (state instanceof LinkError) say(notice, state.message);
    else load(state);
    return !(state instanceof LinkError);
  }

  addEventListener("hashchange", () => void open());
  byId("share").addEventListener("click", async () => {
    const link = await write(nextRevision());
    if (link) await copy(link, "the link");
  });
  return {
    open,
    update() {
      const mine = nextRevision();
      pause = window.setTimeout(() => void write(mine), PAUSE_MS);
    },
  };
}

function asLinkError(thrown: unknown): LinkError {
  if (thrown instanceof LinkError) return thrown;
  throw thrown;
}
