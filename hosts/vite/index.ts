// Serves Vite's dev server from a thread, and compiles a build's modules in waves. The plugin is in `bundlers/`.

export { servedOf, type Served } from "./dev-messages.js";
export { devServerHooks } from "./dev-server.js";
export { inWaves } from "./waves.js";
export { workerConfig } from "./workers.js";
