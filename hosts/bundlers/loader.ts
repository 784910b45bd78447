import { resolve } from "node:path";
import { memo, withoutStack } from "../../support/index.js";
import { mayHaveCalls } from "../../transformer/candidates/index.js";
import { createWorkspace, transformFile, type HostOptions, type Workspace } from "../project/index.js";

/** As much of webpack's loader context as Turbopack and Rspack have too. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly _compilation?: object;
  /** `cacheKey` is only for the bundler to see. */
  getOptions(): HostOptions & { readonly cacheKey?: string };
  addDependency(file: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: unknown): void;
}

const workspaceFor = memo((options: string) => createWorkspace(JSON.parse(options) as HostOptions));
const lastBuilds = new WeakMap<Workspace, object | undefined>();

/** A loader for Turbopack, webpack and Rspack. It only replaces calls, so it must run before TypeScript is compiled. */
function loader(this: LoaderContext, code: string, map?: unknown): void {
  if (/\.d\.[cm]?ts$/.test(this.resourcePath) || !mayHaveCalls(code)) return this.callback(null, code, map);
  const workspace = workspaceFor(JSON.stringify({ ...this.getOptions(), cacheKey: undefined }));
  // Turbopack does not say when a build begins, so there every file may be the first of one.
  if (!this._compilation || lastBuilds.get(workspace) !== this._compilation) workspace.refresh();
  lastBuilds.set(workspace, this._compilation);

  const { rewritten, errors, warnings, dependencies } = transformFile(workspace, this.resourcePath, code)!;
  for (const file of dependencies) if (!file.includes("/node_modules/")) this.addDependency(resolve(file));
  for (const warning of warnings) this.emitWarning(withoutStack(warning));
  if (errors.length > 0) this.callback(withoutStack(errors.join("\n")));
  else this.callback(null, rewritten?.code ?? code, rewritten ? JSON.parse(rewritten.map()) : map);
}

export = Object.assign(loader, { default: loader });
