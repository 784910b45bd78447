import { createRequire } from "node:module";
import { join } from "node:path";
import { compareVersion, UserError } from "../../support/index.js";
import { classicCompiler } from "../../transformer/compiler/classic/index.js";
import type { Compiler } from "../../transformer/compiler/index.js";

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
    if (Number.parseInt(version) < 5)
      throw new UserError(`TypeScript ${version} is too old. Install 5.0 or later: npm install -D typescript@latest`);
    return { version, load };
  }
  throw new UserError(
    `TypeScript is not installed in ${folder}, and schemafor uses your project's own. Install it: npm install -D typescript`,
  );
}

export function upgradeAdvice(version: string): string | undefined {
  if (!version.startsWith("7.0.")) return undefined;
  return `TypeScript ${version} has no API for other tools. Install 7.1 or later: npm install -D typescript@latest`;
}

const NEWEST_TESTED = "7.1";
let untested: string | undefined;

/** On a compiler that is newer than any that was tested, an unforeseen failure most likely comes from its API. */
export function explained(failure: unknown): unknown {
  if (!untested || failure instanceof UserError) return failure;
  const message = `schemafor cannot work with TypeScript ${untested}, whose API may have changed (${(failure as Error).message}). It was tested with 5.0 to ${NEWEST_TESTED}. Upgrade schemafor, or run: npm install -D typescript@${NEWEST_TESTED}`;
  return new UserError(message, { cause: failure });
}

/** With `isConcurrent`, TypeScript 7 works on what was begun while Node goes on. */
export function loadCompiler(folder: string, { isConcurrent = false } = {}): Compiler {
  const { version, load } = findTypeScript(folder);
  const advice = upgradeAdvice(version);
  if (advice) throw new UserError(advice);
  const isTested = compareVersion(version, NEWEST_TESTED) <= 0;
  untested = isTested ? undefined : version;
  if (Number.parseInt(version) >= 7) {
    // The API would fail on Bun's pipes, and leave a process that keeps Bun from ending.
    if (process.versions.bun)
      throw new UserError(
        "TypeScript 7's API does not run on Bun. Run this on Node (without --bun), or install TypeScript 6.",
      );
    // Types that need no package can still be derived.
    if (process.versions.pnp && isTested)
      console.warn(
        `TypeScript ${version} finds no packages under Yarn's Plug'n'Play. Set "nodeLinker: node-modules" in .yarnrc.yml, or install TypeScript 6.`,
      );
    const { nativeCompiler } =
      require("../../transformer/compiler/native/index.js") as typeof import("../../transformer/compiler/native/index.js");
    // Our own connection speaks a protocol that may change with any release.
    return nativeCompiler(load, folder, isConcurrent && isTested);
  }
  return classicCompiler(load("typescript"), folder);
}
