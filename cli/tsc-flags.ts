import { normalize } from "../support/files/index.js";
import type { Arguments, Flag } from "./command.js";

const SWITCHES =
  "sourceMap inlineSourceMap inlineSources declaration declarationMap emitDeclarationOnly removeComments noEmitOnError skipLibCheck".split(
    " ",
  );
const PATHS = ["outDir", "rootDir", "declarationDir"];
const OTHERS = {
  pretty: "Accepted for tsc's sake. Messages are always plain.",
  force: "Build every project, even those that are up to date.",
  incremental: "Skip a project that is up to date, whatever its tsconfig says.",
  verbose: "Say which projects are built, and why.",
  stopBuildOnErrors: "Skip the projects that reference one with errors.",
};

/** The flags that people pass to tsc. */
export const TSC_FLAGS: Readonly<Record<string, Flag>> = Object.fromEntries([
  [
    "build",
    {
      short: "b",
      help: "Takes projects as arguments. Referenced projects are built either way, but get the switches below only with this.",
    },
  ],
  ...PATHS.map((name) => [name, { value: "PATH", help: "As for tsc." }]),
  ...SWITCHES.map((name) => [
    name,
    { takesBoolean: true, help: "As for tsc.", ...(name === "declaration" && { short: "d" }) },
  ]),
  ...Object.entries(OTHERS).map(([name, help]) => [name, { takesBoolean: true, help }]),
]);

export function switchOf(args: Arguments, name: string): boolean | undefined {
  return args.has(name) ? args.one(name) !== "false" : undefined;
}

/** With -b, switches reach the referenced projects too, but not the one that would take their tags away. */
export function compilerOptionsOf(args: Arguments): { ofRoots: object; ofReferences: object } {
  const switches = SWITCHES.filter(args.has).map((name) => [name, switchOf(args, name)]);
  const paths = PATHS.filter(args.has).map((name) => [name, normalize(args.one(name)!)]);
  return {
    ofRoots: Object.fromEntries([...paths, ...switches]),
    ofReferences: Object.fromEntries(args.has("build") ? switches.filter(([name]) => name !== "removeComments") : []),
  };
}
