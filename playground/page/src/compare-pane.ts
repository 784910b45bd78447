import type { Direction, Remark } from "../../../runtime/diff/types.js";
import { byId, element, say, setBadge } from "./dom.js";
import type { Comparison } from "./protocol.js";

const MAX_SHOWN = 50;
const MAX_EXAMPLE_LENGTH = 4000;
const TONES = { yes: "good", no: "error", unknown: "warning" } as const;

export interface ComparePane {
  wait(): void;
  /** Takes the comparison, or the reason that there is none. */
  show(comparison: Comparison | string): void;
}

export function createComparePane(): ComparePane {
  const pane = byId("compare-pane");
  return {
    wait: () => void (pane.ariaBusy = "true"),
    show(comparison) {
      pane.ariaBusy = "false";
      const result = typeof comparison === "string" ? undefined : comparison;
      const [old, now] = result?.names ?? [];
      say(
        byId("compare-note"),
        result ? (old === now ? "" : `The old ${old} is compared with the new ${now}.`) : `${comparison}`,
      );
      for (const name of ["backward", "forward"] as const) showDirection(name, result?.[name]);
      const changes = result?.changes ?? [];
      fill(byId("changes"), result && changes.length === 0 ? [element("li", "more", "None.")] : changes.map(itemOf));
    },
  };
}

function showDirection(name: string, direction: Direction | undefined): void {
  const { verdict, breaks = [], unknowns = [] } = direction ?? {};
  const words = { yes: "Compatible", no: "Breaks", unknown: "Unknown" };
  setBadge(byId(`${name}-verdict`), verdict ? TONES[verdict] : "plain", verdict ? words[verdict] : "Not checked");
  const proved = breaks.map((one) => {
    const json = JSON.stringify(one.example);
    const item = itemOf(one);
    item.append(element("pre", "", json.length > MAX_EXAMPLE_LENGTH ? `${json.slice(0, MAX_EXAMPLE_LENGTH)}…` : json));
    return item;
  });
  fill(byId(name), [
    ...proved,
    ...unknowns.map(({ path, message }) => itemOf({ path, message: `is undecided: ${message}` })),
  ]);
}

function itemOf({ path, message }: Remark): HTMLElement {
  return element("li", "", path ? element("code", "", path) : "The value", ` ${message}`);
}

function fill(list: HTMLElement, items: readonly HTMLElement[]): void {
  const more = items.length > MAX_SHOWN ? [element("li", "more", `And ${items.length - MAX_SHOWN} more.`)] : [];
  list.replaceChildren(...items.slice(0, MAX_SHOWN), ...more);
}
