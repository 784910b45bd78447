/** `pet-store`, `pet_store` and `pet store` all become `PetStore`. */
export function pascalCase(text: string): string {
  const words = text.split(/[^\p{ID_Continue}$]+|_+/u).filter(Boolean);
  const name = words
    .map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
    .join("")
    .slice(0, 100);
  return /^[\p{ID_Start}$]/u.test(name) || name === "" ? name : `_${name}`;
}

export function singular(name: string): string {
  if (/[^aeiou]ies$/.test(name)) return `${name.slice(0, -3)}y`;
  if (/(?:ss|[cs]h|x|[^aeo]us)es$/.test(name)) return name.slice(0, -2);
  return /[^su]s$/.test(name) ? name.slice(0, -1) : `${name}Item`;
}

/** Readers would take these for the standard ones. */
const RESERVED = ["Object", "Array"];

export interface Names {
  /** The wish, or with a number if that is taken. */
  claim(wish: string): string;
  isTaken(name: string): boolean;
}

export function createNames(): Names {
  const taken = new Set(RESERVED);
  return {
    isTaken: (name) => taken.has(name),
    claim(wish) {
      const stem = wish === "" ? "Type" : wish;
      let name = stem;
      for (let number = 2; taken.has(name); number++) name = stem + number;
      taken.add(name);
      return name;
    },
  };
}

/** Names dotted keys by their last part, and by as many more as it takes to tell them apart: `Pod`, but `CoreV1Event`. */
export function shortNames(keys: readonly string[]): Map<string, string> {
  const suffix = (key: string, count: number): string => pascalCase(key.split(".").slice(-count).join("."));
  const names = new Map<string, string>();
  for (let count = 1, open = keys; open.length > 0; count++) {
    const uses = new Map<string, number>();
    for (const key of keys) uses.set(suffix(key, count), (uses.get(suffix(key, count)) ?? 0) + 1);
    for (const key of open)
      if (uses.get(suffix(key, count)) === 1 || key.split(".").length <= count) names.set(key, suffix(key, count));
    open = open.filter((key) => !names.has(key));
  }
  return names;
}
