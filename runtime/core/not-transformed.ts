interface Surroundings {
  readonly Bun?: unknown;
  readonly Deno?: unknown;
  readonly process?: { readonly env: Record<string, string | undefined>; readonly argv?: readonly string[] };
}

/** The recipe for the stack that this seems to run in. */
function likelyRecipe(stack: string): string {
  const { Bun, Deno, process } = globalThis as Surroundings;
  if (Bun) return 'In Bun, put preload = ["schemafor/bun"] in bunfig.toml, and under [test] for tests.';
  if (Deno) return "Deno runs no plugins: write a module with `schemafor generate --out schemas.ts`.";
  if (/[/\\][._]next[/\\]/.test(stack) || process?.env.NEXT_RUNTIME)
    return "In Next.js, wrap the config in withSchemafor() from schemafor/next.";
  if (process?.env.JEST_WORKER_ID) return "In Jest, set the transform of .ts files to schemafor/jest.";
  if (process?.env.VITEST || !process?.argv?.length || /\.(?:vue|svelte)\b/.test(stack))
    return 'Put schemafor/vite, or the plugin for your bundler, first among its plugins. A component\'s script needs lang="ts".';
  if (/\.[cm]?tsx?$/.test(process.argv[1] ?? "")) return "Run node or tsx with --import schemafor/register.";
  return "tsc and `nest build` ignore schemafor/transformer in the tsconfig: build with `schemafor build`, or run `ts-patch install` once. A bundler needs its plugin, such as schemafor/esbuild.";
}

export function notTransformed(name: string, call = `${name}<T>()`, how = "with a type argument"): Error {
  const recipe = likelyRecipe(new Error().stack ?? "");
  return new Error(
    `${call} was not compiled by schemafor. ${recipe} If that is done, check that it is called ${how}, from a TypeScript file. \`npx schemafor init\` prints the steps for your project.`,
  );
}
