const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Splits `userID`, `HTTPServer` and `user_id` alike. A digit stays with the word before it. */
function words(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2").replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1 $2");
  return spaced
    .toLowerCase()
    .split(/[\s_-]+/)
    .filter(Boolean);
}

/** The styles of `@renameAll`, under serde's names. */
export const CASES: ReadonlyMap<string, (name: string) => string> = new Map([
  ["lowercase", (name) => name.toLowerCase()],
  ["UPPERCASE", (name) => name.toUpperCase()],
  ["camelCase", joined((word, i) => (i === 0 ? word : capitalize(word)), "")],
  ["PascalCase", joined(capitalize, "")],
  ["snake_case", joined((word) => word, "_")],
  ["SCREAMING_SNAKE_CASE", joined((word) => word.toUpperCase(), "_")],
  ["kebab-case", joined((word) => word, "-")],
  ["SCREAMING-KEBAB-CASE", joined((word) => word.toUpperCase(), "-")],
]);

/** Leading underscores are kept, because `_id` and `id` are different keys. */
function joined(style: (word: string, index: number) => string, separator: string): (name: string) => string {
  return (name) => /^_*/.exec(name)![0] + words(name).map(style).join(separator);
}
