// Takes a file or a tsconfig, and gives a loaded program with its engine, kept fresh as files change.
// It serves the hosts that bring no program of their own.

export type { HostOptions } from "./host-options.js";
export { findTypeScript, loadCompiler } from "./installed.js";
export type { Loaded, Project } from "./project.js";
export { lostComments } from "./references.js";
export { compileFile, transformFile, type Transformed } from "./transform-file.js";
export { checkedOptions, pluginOptions, projectConfig, readTsconfig, tsconfigAt, type Tsconfig } from "./tsconfig.js";
export { createWorkspace, type Workspace } from "./workspace.js";
