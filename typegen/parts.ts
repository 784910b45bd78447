import { cached } from "../support/index.js";
import { pascalCase, type Names } from "./names.js";

/** The types that are made for parts of schemas. Equal parts are one type, whose name is chosen once all its uses are known. */
export interface Parts {
  /** Stands for the name of a part that is about to be written. Other wishes may begin with it. */
  open(wish: string): string;
  /** Gives the name to use, and whether the part is the first with this text. */
  close(opened: string, text: string, keys: readonly string[]): { name: string; isNew: boolean };
  isPart(code: string): boolean;
  /** From here on, a further use of a part has no say in its name. */
  settle(): void;
  /** Puts the final names into the finished text. */
  finish(code: string): string;
}

/** Style 1 names a part at once, for its first use. */
export function partsByFirstUse(names: Names): Parts {
  const byText = new Map<string, string>();
  return {
    open: (wish) => wish,
    close: (wish, text) => ({ isNew: !byText.has(text), name: cached(byText, text, () => names.claim(wish)) }),
    isPart: () => false,
    settle() {},
    finish: (code) => code,
  };
}

interface Part {
  readonly placeholder: string;
  readonly wishes: string[];
  readonly keys: readonly string[];
  name?: string;
}

/** `mark` must occur nowhere in the sources. */
export function partsByMeaning(names: Names, mark: string): Parts {
  const placeholders = new RegExp(`${mark}(\\d+)_+`, "g");
  const uses: { readonly wish: string; part?: Part }[] = [];
  const byText = new Map<string, Part>();
  let settled = new Set<Part>();
  const spelt = (text: string): string => text.replace(placeholders, (_, index: string) => nameOf(uses[+index]!.part!));
  function nameOf(part: Part): string {
    if (part.name !== undefined) return part.name;
    // A part may be used inside an equal one's parent, whose name is wanted for its own.
    part.name = "";
    const wishes = [...new Set(part.wishes.map(spelt))];
    const shared = sharedName(wishes, part.keys);
    // One of its uses says more than a number would.
    const wish =
      [shared, ...wishes.toSorted((a, b) => a.length - b.length)].find((one) => !names.isTaken(one)) ?? shared;
    return (part.name = names.claim(shortened(wish, names)));
  }
  return {
    // It is about as long as a name, so that lines break where they should.
    open: (wish) => `${mark}${uses.push({ wish }) - 1}_`.padEnd(20, "_"),
    close(opened, text, keys) {
      const use = uses[Number.parseInt(opened.slice(mark.length))]!;
      const isNew = !byText.has(text);
      use.part = cached(byText, text, () => ({ placeholder: opened, wishes: [], keys }));
      if (!settled.has(use.part)) use.part.wishes.push(use.wish);
      return { name: use.part.placeholder, isNew };
    },
    isPart: (code) => code.startsWith(mark) && code.replace(placeholders, "") === "",
    settle: () => void (settled = new Set(byText.values())),
    finish: spelt,
  };
}

export function wordsOf(name: string): string[] {
  return name.split(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
}

/** These say nothing by themselves. */
const VAGUE = /^(?:Items?|Values?|Objects?|Lists?|Base|Variant|Configs?|Ref|Spec|Options|Key|Data|With\w*)$/;

/** What most of a shape's uses call it; failing that, its keys. */
function sharedName(wishes: readonly string[], keys: readonly string[]): string {
  if (wishes.length === 1) return wishes[0]!;
  const counts = new Map<string, number>();
  for (const words of wishes.map(wordsOf))
    for (const ending of words.map((_, i) => words.slice(i).join("")))
      counts.set(ending, (counts.get(ending) ?? 0) + 1);
  const [common] = [...counts]
    .filter(([ending, count]) => count > wishes.length * 0.75 && !VAGUE.test(ending) && /^\p{Lu}/u.test(ending))
    .sort(([a, timesA], [b, timesB]) => timesB - timesA || b.length - a.length);
  if (common) return common[0];
  const own = keys.slice(0, 3).map((key) => pascalCase(key).replace(/^_/, ""));
  const byKeys = own.length === 1 ? `With${own[0]}` : own.length === 2 ? own.join("And") : own.join("");
  return pascalCase(byKeys) || wishes.reduce((a, b) => (b.length < a.length ? b : a));
}

/** The end of a long name says what the thing is. More of it is kept only where that is taken. */
export function shortened(wish: string, names: Names, limit = 48): string {
  if (wish.length <= limit) return wish;
  const words = wordsOf(wish);
  const endings = words.map((_, i) => words.slice(i).join("")).filter((name) => /^\p{Lu}/u.test(name));
  const fitting = endings.filter(({ length }) => length <= limit);
  const brief = fitting.filter(({ length }) => length <= limit * 0.7);
  return (
    [brief[0], ...fitting.toReversed().slice(brief.length)].find((name) => name && !names.isTaken(name)) ??
    fitting[0] ??
    wish.slice(0, limit)
  );
}
