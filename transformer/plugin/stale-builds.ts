import type * as TypeScript from "typescript";
import { showPath } from "../../support/files/index.js";
import { TRANSFORMER } from "../compiler/index.js";
import { CODES } from "../model/index.js";
import { ownEntries, referencesOf } from "./freshness.js";
import { lostComments } from "./lost-comments.js";
import { isTsLoader, TS_LOADER_WAY_OUT } from "./ts-loader.js";

const checked = new WeakSet<TypeScript.Program>();
const warned = new Set<string>();

/** Warns, once, of each setup in which the compiler could keep a schema that its type no longer has. */
export function warnOfStaleBuilds(program: TypeScript.Program): void {
  if (checked.has(program)) return;
  checked.add(program);
  const options = program.getCompilerOptions();
  const config = typeof options.configFilePath === "string" ? showPath(options.configFilePath) : "tsconfig.json";
  const warn = (message: string): void => {
    const line = `${config}: warning SF${CODES["stale-build"]}: ${message}`;
    if (!warned.has(line)) console.warn(line);
    warned.add(line);
  };

  const entries = ownEntries(program);
  const isWatching = options.watch || process.argv.some((word) => word === "--watch" || word === "-w");
  const isIncremental = options.incremental || options.composite || isWatching;
  if (isTsLoader(program)) {
    warn(`While it watches or caches, ts-loader can keep a schema after its type has changed. ${TS_LOADER_WAY_OUT}`);
  } else if (isIncremental && entries.length > 0 && !entries.some(({ transformProgram }) => transformProgram)) {
    const entry = JSON.stringify({ transform: TRANSFORMER, transformProgram: true });
    warn(
      `An incremental build can keep a schema after its type has changed. Run \`npx schemafor init\`, or add ${entry} to plugins.`,
    );
  }

  for (const { reference, isDirect } of referencesOf(program)) {
    const { fileName } = reference.sourceFile;
    lostComments(fileName, reference.commandLine).forEach(warn);
    if (!isDirect && isWatching) {
      warn(
        `\`tsc -b --watch\` misses a change to ${showPath(fileName)} alone. Add it to "references", or use \`schemafor build --watch\`.`,
      );
    }
  }
}
