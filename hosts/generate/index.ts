// Takes files, globs or a tsconfig, and gives the texts of their types' schemas, by the path that each goes to.
// The command line and `api.ts` decide what to do with those.

export { createGenerator, pathPicker, type Generator } from "./generator.js";
export type { GenerateOptions } from "./options.js";
