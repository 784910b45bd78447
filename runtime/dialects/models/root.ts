import { replaceRoot, type Conversion } from "../toolkit/index.js";
import { needsWrapper, WRAPPER_KEY } from "./wrapper.js";

/** For both vendors, whose root must be an object and no union. Runs first, so `needsWrapper` sees the input. */
export function wrapRoot(conversion: Conversion): void {
  if (!needsWrapper(conversion.root)) return;
  const { title } = conversion.root;
  replaceRoot(conversion, (value) => {
    delete value.title;
    return { ...(title && { title }), type: "object", properties: { [WRAPPER_KEY]: value }, required: [WRAPPER_KEY] };
  });
}
