// Takes paths or URLs, and gives the documents there, with those that they refer to.

export { loadSources, type Limits } from "./load.js";
