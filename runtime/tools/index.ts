// The entry point `schemafor/tools`. Takes an object of functions, and gives tools for a model, with adapters for the SDKs.
// It loads no package.

export { CodecError } from "../codec/base/index.js";
export { aiTools, type AiTool } from "./ai-sdk.js";
export type { Hints, ToolDialect } from "./base/index.js";
export { callTool } from "./call.js";
export { registerTools } from "./mcp.js";
export { toolsFor } from "./tools-for.js";
export type { CallOptions, Tool, ToolOptions, Tools, ToolSet } from "./types.js";
export { anthropicTools, geminiTools, openAiChatTools, openAiTools } from "./vendor-lists.js";
