export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings become text nodes, so nothing that a user or a link wrote is read as markup. */
export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Shows a line of text, or hides its place. */
export function say(place: HTMLElement, text = ""): void {
  place.textContent = text;
  place.hidden = text === "";
}

export function setBadge(badge: HTMLElement, tone: "good" | "warning" | "error" | "plain", text: string): void {
  badge.dataset.tone = tone;
  // A live region is read out again even for the same text.
  if (badge.textContent !== text) badge.textContent = text;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
