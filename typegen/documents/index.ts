// Takes the text of JSON or YAML, and gives a document. A resolver follows a `$ref` within one, or to another.
// None of it needs Node, so the playground runs it in a browser.

export { parseDocument, type Document } from "./document.js";
export { createResolver, descend, placeOf, topOf, type Located, type Resolver } from "./resolver.js";
