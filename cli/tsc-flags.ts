import { normalize } from "../support/files/index.js";
import type { Arguments, Flag } from "./command.js";

const SWITCHES =
  "sourceMap inlineSourceMap inlineSources declaration declarationMap emitDeclarationOnly removeComments noEmitOnError skipLibCheck".split(
    " ",
  );
const PATHS = ["outDir", "rootDir", "declarationDir"];
const OTHERS = {
  pretty: "Accepted for tsc's sake. Messages are always plain.",
  force: "Accepted for tsc's sake. Every build is a full one.",
  incremental: "The same.",
  verbose: "Names each project that is built.",
};

/** The flags that people pass to tsc. */
export const TSC_FLAGS: Readonly<Record<string, Flag>> = Object.fromEntries([
  ["build", { short: "b", help: "Takes projects as arguments. Referenced projects are built either way." }],
  ...PATHS.map((name) => [name, { value: "PATH", help: "As for tsc." }]),
  ...SWITCHES.map((name) => [
    name,
    { takesBoolean: true, help: "As for tsc.", ...(name === "declaration" && { short: "d" }) },
  ]),
  ...Object.entries(OTHERS).map(([name, help]) => [name, { takesBoolean: true, help }]),
]);

export function compilerOptionsOf(args: Arguments): Record<string, unknown> {
  return Object.fromEntries([
    ...PATHS.filter(args.has).map((name) => [name, normalize(args.one(name)!)]),
    ...SWITCHES.filter(args.has).map((name) => [name, args.one(name) !== "false"]),
  ]);
}
