import { project } from "./project.js";

/** One install for each compiler serves all of these. Some need a newer Node, which is on the path there. */
const STACKS = `node@22 next react react-dom @types/react @types/node@22 vite@8 vue @vitejs/plugin-vue svelte
  @sveltejs/vite-plugin-svelte bun tsx rolldown @rspack/core`.split(/\s+/);
/** These need TypeScript's classic API themselves, or do not depend on the compiler. */
const ONLY_CLASSIC = "ts-patch@4 @nestjs/cli deno tsup tsdown".split(" ");

export const stackProject = (compiler, files) =>
  project([compiler, ...STACKS, ...(compiler.endsWith("6") ? ONLY_CLASSIC : [])], files);
