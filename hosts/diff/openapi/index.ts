// Takes two OpenAPI documents, of version 2 or 3, and finds what breaks a client, operation by operation.

export { compareApis } from "./compare.js";
export { readApi, type Api } from "./read.js";
