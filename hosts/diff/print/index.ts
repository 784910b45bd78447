// Takes a report and the directions that are required, and gives it as text, JSON or Markdown.

export { PRINTERS } from "./printers.js";
export { isMet } from "./sections.js";
