// Takes a type of the checker with its form, and gives its model. The checker says what the type is, and the form adds
// names, tags and order. Start at `readType` in `type.ts`; `reader.ts` keeps the definitions that calls share.

export type { Additions, CheckedType } from "./additions.js";
export { constantOfExpression, constantOfType } from "./constant.js";
export type { ConvertedType } from "./conversions.js";
export { readFunction, readHead, type FunctionHead, type FunctionMember, type FunctionModel } from "./function.js";
export { spreadParameters, type Parameter } from "./parameters.js";
export { createReader, type Reader } from "./reader.js";
export { readType } from "./type.js";
