// Takes a schema of any draft, and gives what its root reaches as one plain document of draft 2020-12.

export { documentOf, indexOfRef, LIMITS_OF_FORMATS, type Document } from "./document.js";
export { SchemaError } from "./malformed.js";
