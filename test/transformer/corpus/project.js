import { readdirSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { linkedProject } from "../../helpers/cli.js";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** A scratch project that has the corpus's packages, but not the compiler that one of them brings. */
export function corpusProject(compiler, files) {
  const project = linkedProject(compiler, files);
  for (const name of readdirSync(here("node_modules")).filter((one) => one !== "typescript"))
    symlinkSync(here(`node_modules/${name}`), `${project.folder}/node_modules/${name}`, "junction");
  return project;
}
