import { keyMaker } from "./identity.js";
import { isWritten } from "./unfold.js";

/** Equal for forms that share a definition. `Page<Percent>` and `Page<number>` are one type in two forms. */
export const formKey = keyMaker(false, (checker, parts, without) =>
  without.some((shape) => isWritten(checker, { kind: "union", parts }, shape)),
);
