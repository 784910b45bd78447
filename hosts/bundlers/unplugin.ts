import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { createUnplugin, type UnpluginBuildContext, type UnpluginContext, type UnpluginOptions } from "unplugin";
import { isFile } from "../../support/files/index.js";
import { mayHaveCalls, TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { createWorkspace, isComponent, transformFile, type HostOptions } from "../project/index.js";
import { devServerHooks, inWaves, servedOf, workerConfig, type Served } from "../vite/index.js";

const FILTER = { id: /\.[cm]?tsx?(?:\?|$)|\.(?:vue|svelte)$/ };

type Context = UnpluginBuildContext &
  UnpluginContext & { readonly environment?: { readonly config: { readonly isBundled?: boolean } } };

interface WebpackLike {
  readonly watchMode: boolean;
  readonly hooks: Record<"afterDone" | "watchClose", { tap(name: string, listener: () => void): void }>;
}

/** One plugin for every bundler. They differ in how they cache, and in how they say that a build is over. */
export const unplugin = createUnplugin<HostOptions | undefined, boolean>((options, { framework }) => {
  // Only Rollup and its like say that they will not watch.
  let mayWatch = true;
  let isOutdated = false;
  const workspace = createWorkspace(options, () => mayWatch);
  const dev = devServerHooks(options);
  const joinWave = inWaves(workspace);
  const webpackDependencies = new Map<string, readonly string[]>();
  const rollupHooks = {
    shouldTransformCachedModule: ({ id }: { id: string }): true | null => (TYPESCRIPT_FILE.test(id) ? true : null),
    buildEnd(this: { meta: { watchMode: boolean } }): void {
      if (!this.meta.watchMode) workspace.close();
    },
    closeWatcher: workspace.close,
  };

  function closeWith(compiler: WebpackLike): void {
    compiler.hooks.afterDone.tap("schemafor", () => void (compiler.watchMode || workspace.close()));
    compiler.hooks.watchClose.tap("schemafor", workspace.close);
  }

  async function build(
    id: string,
    path: string,
    code: string,
    watch: (file: string) => void,
  ): Promise<Served | undefined> {
    if (isOutdated) workspace.refresh();
    isOutdated = false;
    await joinWave(path, code);
    const result = transformFile(workspace, path, code);
    if (!result) return undefined;
    // webpack checks a package by its version. Elsewhere each installed file would cost a watcher.
    const files =
      framework === "webpack" || framework === "rspack"
        ? [...result.dependencies, __filename]
        : result.dependencies.filter((file) => !file.includes("/node_modules/"));
    files.forEach(watch);
    if (framework === "webpack") webpackDependencies.set(id, files);
    return servedOf(result);
  }

  async function handler(this: Context, code: string, id: string): Promise<Served["output"]> {
    const [path, query = ""] = id.split("?") as [string, string?];
    const isSource = isComponent(path)
      ? query === ""
      : TYPESCRIPT_FILE.test(path) && !/(?:^|&)(?:raw|url)\b/.test(query);
    if (!isSource || !mayHaveCalls(code) || !isFile(path)) return undefined;
    const watch = (file: string): void => this.addWatchFile(resolve(file));
    // In its bundled mode the dev server leaves watching to the bundler, as a build does.
    const isServed = dev.isServing() && !this.environment?.config.isBundled;
    const result = await (isServed ? dev.transform(path, code) : build(id, path, code, watch));
    if (!result) return undefined;
    for (const warning of result.warnings) this.warn(warning);
    if (result.errors.length > 0) this.error(result.errors.join("\n"));
    return result.output;
  }

  const viteHooks = {
    ...rollupHooks,
    ...dev.hooks,
    config: () => ({ ...dev.config, ...workerConfig({ filter: FILTER, handler }) }),
    // A hot update of a bundle begins with no `buildStart`.
    watchChange: () => void (isOutdated = true),
    closeBundle(): void {
      dev.close();
      if (dev.isServing()) workspace.close();
    },
  };

  const plugin: UnpluginOptions = {
    name: "schemafor",
    enforce: "pre",
    buildStart() {
      mayWatch = (this as { meta?: { watchMode?: boolean } }).meta?.watchMode ?? true;
      workspace.refresh();
    },
    transform: { filter: FILTER, handler },
    rollup: rollupHooks,
    rolldown: { buildEnd: rollupHooks.buildEnd, closeWatcher: workspace.close },
    vite: viteHooks,
    esbuild: { setup: (build) => build.onDispose(workspace.close) },
    webpack: closeWith,
    rspack: closeWith,
  };
  if (framework !== "webpack") return plugin;

  // ts-loader clears the dependencies that earlier loaders added, so a last loader adds them again.
  const lastLoader: UnpluginOptions = {
    // The persistent cache knows a loader by its name, so that must change with the options.
    name: `schemafor-${createHash("sha1")
      .update(JSON.stringify(options ?? {}))
      .digest("hex")}`,
    enforce: "post",
    transform: {
      filter: FILTER,
      handler(_, id) {
        for (const file of webpackDependencies.get(id) ?? []) this.addWatchFile(resolve(file));
        webpackDependencies.delete(id);
        return undefined;
      },
    },
  };
  return [plugin, lastLoader];
});
