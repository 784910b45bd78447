// Takes a file or a tsconfig, and gives a loaded program with its engine, kept fresh as files change.
// It serves the hosts that bring no program of their own.

export { isComponent, nameInProgram } from "./components.js";
export type { HostOptions } from "./host-options.js";
export { createImportGraph } from "./imports.js";
export { explained, findTypeScript, loadCompiler, upgradeAdvice, type Installed } from "./installed.js";
export type { Loaded, Project } from "./project.js";
export { hasRelay } from "./relays.js";
export { compileFile, isSpared, planFiles, transformFile, type Transformed } from "./transform-file.js";
export {
  checkedOptions,
  mappedPaths,
  mappingOf,
  pluginOptions,
  projectConfig,
  readTsconfig,
  tsconfigAt,
  type Tsconfig,
} from "./tsconfig.js";
export { createWorkspace, type Workspace } from "./workspace.js";
