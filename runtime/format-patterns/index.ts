// Takes the names of formats, and gives the patterns that check them.
// It stands apart from `codec/` because it loads ajv-formats, which no codec may.

export { formatPatterns } from "./patterns.js";
