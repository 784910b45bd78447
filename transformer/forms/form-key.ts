import { keyMaker } from "./identity.js";

/** Equal for forms that share a definition. `Page<Percent>` and `Page<number>` are one type in two forms. */
export const formKey = keyMaker(false);
