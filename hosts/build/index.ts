// Takes a tsconfig, and builds it and the projects that it references as tsc does, with their calls compiled.

export { buildProject, hasChanged, type Build } from "./build.js";
