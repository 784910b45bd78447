// The entry point `schemafor/kube/builtin`: a type and a descriptor for each stable kind of Kubernetes, and `deepMerge`.
// `scripts/builtin-kinds.js` writes them from an API server's OpenAPI document.

export * from "./kinds.js";
