// Takes a file's name or text, and says whether it may have a call that asks for a schema.
// Hosts ask this of every file, so it loads none of the stages.

export { hasSignsOfCalls, mayHaveCalls, SIGNS_OF_CALLS, TYPESCRIPT_FILE } from "./candidates.js";
export { COPIES, MENTIONS, namesSchemafor, OWN_NAME } from "./names.js";
