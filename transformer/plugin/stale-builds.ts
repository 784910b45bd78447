import type * as TypeScript from "typescript";
import { showPath } from "../../support/files/index.js";
import { TRANSFORMER } from "../compiler/index.js";
import { CODES } from "../model/index.js";
import { ownEntries, referencesOf } from "./freshness.js";
import { lostComments, lostTags } from "./lost-comments.js";
import { isTsLoader, TS_LOADER_WAY_OUT } from "./ts-loader.js";

const checked = new WeakSet<TypeScript.Program>();
const checkedAsLibrary = new WeakSet<TypeScript.Program>();
const warned = new Set<string>();

function configOf(program: TypeScript.Program): string {
  const { configFilePath } = program.getCompilerOptions();
  return typeof configFilePath === "string" ? configFilePath : "tsconfig.json";
}

function warnOf(program: TypeScript.Program, message: string): void {
  const line = `${showPath(configOf(program))}: warning SF${CODES["stale-build"]}: ${message}`;
  if (!warned.has(line)) console.warn(line);
  warned.add(line);
}

/** Warns, once, if a program's declaration files will lack tags that its users need. */
export function warnOfLostTags(program: TypeScript.Program): void {
  if (checkedAsLibrary.has(program)) return;
  checkedAsLibrary.add(program);
  const library = { options: program.getCompilerOptions(), fileNames: program.getRootFileNames() };
  for (const message of lostTags(configOf(program), library, showPath, (file) => program.getSourceFile(file)?.text))
    warnOf(program, message);
}

/** Warns, once, of each setup in which the compiler could keep a schema that its type no longer has. */
export function warnOfStaleBuilds(program: TypeScript.Program): void {
  if (checked.has(program)) return;
  checked.add(program);
  const options = program.getCompilerOptions();
  const warn = (message: string): void => warnOf(program, message);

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
