// The `ts` blocks of a page that are named with `file=`.
import { readFileSync } from "node:fs";

export function filesOfPage(page) {
  const text = readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8");
  return Object.fromEntries(
    Array.from(text.matchAll(/^```ts file=(\S+)\n([^]*?)^```$/gm), ([, name, code]) => [name, code]),
  );
}
