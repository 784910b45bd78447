// Takes a tsconfig, and builds it and the projects that it references as `tsc -b` does, with their calls compiled.
// A project is skipped while its record holds. Start at `builder.ts`.

export { createBuilder } from "./builder.js";
