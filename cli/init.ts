import { dirname, resolve } from "node:path";
import { readText, showPath, writeFiles } from "../support/files/index.js";
import { isRecord } from "../runtime/core/index.js";
import { findTypeScript, projectConfig, readTsconfig, tsconfigAt, upgradeAdvice } from "../hosts/project/index.js";
import { PROJECT_FLAG, type Command } from "./command.js";
import { editedNextConfig } from "./edit-next-config.js";
import { withEntries } from "./edit-tsconfig.js";
import { recipesFor } from "./recipes.js";

export const command: Command = {
  flags: { project: PROJECT_FLAG },
  run(args) {
    const root = projectConfig(args.one("project"));
    const folder = dirname(root);
    const { version, load } = findTypeScript(folder);
    const changes = new Map<string, Buffer>();
    const configs = new Set([root]);
    for (const file of configs) {
      const { json, plugins } = readTsconfig(file);
      const references = Array.isArray(json.references) ? json.references.filter(isRecord) : [];
      for (const { path } of references) configs.add(tsconfigAt(resolve(dirname(file), String(path))));
      const onlyListsProjects =
        references.length > 0 && Array.isArray(json.files) && json.files.length === 0 && !json.include;
      const { text, encode } = readText(file);
      const edited = onlyListsProjects ? text : withEntries(text, plugins ?? [], file);
      if (edited !== text) changes.set(file, encode(edited));
    }
    const next = editedNextConfig(folder);
    if (next) changes.set(next.file, next.bytes);
    writeFiles(changes);
    for (const file of changes.keys()) console.log(`Added schemafor to ${showPath(file)}.`);
    if (changes.size === 0) console.log(`${showPath(root)} is already set up.`);

    const where = showPath(root) === "tsconfig.json" ? "" : ` -p ${showPath(root)}`;
    const tspc = `npx tspc${configs.size > 1 ? ` -b${where.replace(" -p", "")}` : where}`;
    const setting = { folder, version, load, build: `npx schemafor build${where}`, tspc };
    for (const paragraph of [upgradeAdvice(version), ...recipesFor(setting)])
      if (paragraph) console.log(`\n${paragraph}`);
    return true;
  },
};
