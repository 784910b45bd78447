import { createRequire } from "node:module";
import { join } from "node:path";
import { UserError } from "../../support/index.js";
import { classicCompiler } from "../compiler/classic/index.js";
import type { Compiler } from "../compiler/index.js";

export interface Installed {
  readonly version: string;
  readonly load: NodeJS.Require;
}

/** The TypeScript that `folder` resolves, or else the one beside schemafor. */
export function findTypeScript(folder: string): Installed {
  for (const load of [createRequire(join(folder, "package.json")), require]) {
    let version: string;
    try {
      ({ version } = load("typescript/package.json") as { version: string });
    } catch {
      continue;
    }
    if (version.startsWith("7.0.")) {
      throw new UserError(
        `TypeScript ${version} has no API for other tools. Install 7.1 or later: npm install -D typescript@latest`,
      );
    }
    if (Number.parseInt(version) < 5)
      throw new UserError(`TypeScript ${version} is too old. Install 5.0 or later: npm install -D typescript@latest`);
    return { version, load };
  }
  throw new UserError(
    `TypeScript is not installed in ${folder}, and schemafor uses your project's own. Install it: npm install -D typescript`,
  );
}

export function loadCompiler(folder: string): Compiler {
  const { version, load } = findTypeScript(folder);
  if (Number.parseInt(version) >= 7) {
    const { nativeCompiler } = require("../compiler/native/index.js") as typeof import("../compiler/native/index.js");
    return nativeCompiler(load, folder);
  }
  return classicCompiler(load("typescript"), folder);
}
