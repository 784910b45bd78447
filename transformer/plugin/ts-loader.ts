import type * as TypeScript from "typescript";

// ts-loader compiles a file again only after a change to it, to what it imports directly, or to a declaration file.
// A transformer has no way to add to those.

export const TS_LOADER_WAY_OUT = "Use schemafor/webpack instead, and turn on ts-loader's transpileOnly to watch.";

/** ts-loader names itself to no transformer. It sets an option that no tsconfig can, and its own module is loaded. */
export function isTsLoader(program: TypeScript.Program): boolean {
  return (
    program.getCompilerOptions().suppressOutputPathCheck === true &&
    Object.keys(require.cache ?? {}).some((file) => /[\\/]node_modules[\\/]ts-loader[\\/]/.test(file))
  );
}

/** As far as the command line shows. webpack's configuration is out of sight. */
export function isWebpackWatching(): boolean {
  const words = process.argv.slice(2);
  return words.includes("--watch") || words.includes("-w") || /^(?:watch|w|serve|server|s)$/.test(words[0] ?? "");
}
