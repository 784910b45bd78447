import type { Options } from "../runtime/core/index.js";
import { checkedOptions } from "../hosts/project/index.js";
import { UserError } from "../support/index.js";

export interface Flag {
  readonly short?: string;
  /** What its value is called in the help; a flag without one is a switch. */
  readonly value?: string;
  readonly multiple?: true;
  /** A switch that `true` or `false` may follow, as tsc's. */
  readonly takesBoolean?: true;
  readonly help: string;
}

export interface Arguments {
  readonly positionals: readonly string[];
  has(flag: string): boolean;
  one(flag: string): string | undefined;
  all(flag: string): readonly string[];
}

export interface Command {
  /** What its positional arguments are called; it takes none without this. */
  readonly operands?: string;
  /** A flag that may be given in their place. */
  readonly operandsOr?: string;
  readonly flags: Readonly<Record<string, Flag>>;
  /** Rewrites the words of the command line before they are parsed. */
  readonly respell?: (words: readonly string[]) => string[];
  /** The exit code for an error, if 1 is one of its answers. */
  readonly errorCode?: number;
  /** Returns whether it succeeded. */
  run(args: Arguments): boolean | Promise<boolean>;
}

export const PROJECT_FLAG: Flag = {
  short: "p",
  value: "PATH",
  help: "The tsconfig file, or its folder. The default is the nearest.",
};
export const WATCH_FLAG: Flag = { short: "w", help: "Run again whenever a source changes." };
export const CHECK_FLAG: Flag = { help: "Write nothing; fail with a diff if --out is not up to date." };

export const OPTION_FLAGS: Readonly<Record<string, Flag>> = {
  dialect: { value: "NAME", help: "The default is draft-2020-12." },
  contract: { value: "NAME", help: "deserialize (the default) or serialize." },
  closed: { help: "Reject keys that a type does not declare." },
  inline: { help: "Write named types in place." },
  "no-descriptions": { help: "Leave doc comments out." },
  descriptions: { value: "editor", help: "Add what editors show for a configuration file." },
  tag: {
    value: "NAME[=TAG]",
    multiple: true,
    help: "Copy a tag of yours as a keyword, read it as TAG, or with =off as prose; may be repeated.",
  },
  strip: { help: "Make codecs drop undeclared keys." },
  coerce: { help: "Make codecs read text as numbers and booleans." },
  "coerce-as": { value: "NAME", help: "Make codecs read a form, or env for the environment." },
  ambiguous: { value: "first", help: "Make codecs take the first member of a union that decodes." },
  "no-defaults": { help: "Ignore every @default." },
  compact: { help: "Write a subschema that repeats only once." },
  "top-ref": { help: "Make the root a $ref to its definition." },
  names: { value: "typescript", help: "Name a definition Page<User>, and not Page_User." },
  expose: {
    value: "NAME",
    help: "exported gives a definition to just the exported types, and all to every named one.",
  },
  "extend-root": { value: "JSON", help: "Merge keywords into the root." },
  "not-json": { value: "accept", help: "Accept functions and RegExps, for a configuration in JavaScript." },
  numbers: { value: "integer", help: "Take a number for an integer, unless its tags say otherwise." },
  "sort-keys": { help: "Sort properties and keywords." },
  silence: { value: "CODE", multiple: true, help: "Leave out the warnings with this code; may be repeated." },
  "fail-on-warning": { help: "Make an error of each warning." },
};

function tagEntry(flag: string): [string, string | true] {
  const [name, meaning] = flag.split("=", 2).map((part) => part.replace(/^@/, ""));
  return [name!, meaning === undefined || meaning === "true" || meaning];
}

const codesOf = (flag: string): string[] => flag.split(",").map((code) => code.replace(/^(?:sf)?/i, "SF"));

function keywordsOf(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (failure) {
    throw new UserError(
      `--extend-root is no JSON: ${(failure as Error).message}. Quote it, as in '{"title":"Settings"}'.`,
    );
  }
}

export function optionsOfFlags(args: Arguments): Options {
  const options = {
    dialect: args.one("dialect"),
    contract: args.one("contract"),
    additionalProperties: args.has("closed") ? false : undefined,
    inline: args.has("inline") || undefined,
    descriptions: args.has("no-descriptions") ? false : args.one("descriptions"),
    tags: args.has("tag") ? Object.fromEntries(args.all("tag").map(tagEntry)) : undefined,
    unknownKeys: args.has("strip") ? "strip" : undefined,
    coerce: args.one("coerce-as") ?? (args.has("coerce") || undefined),
    ambiguous: args.one("ambiguous"),
    defaults: args.has("no-defaults") ? false : undefined,
    compact: args.has("compact") || undefined,
    topRef: args.has("top-ref") || undefined,
    names: args.one("names"),
    expose: args.one("expose"),
    extendRoot: args.has("extend-root") ? keywordsOf(args.one("extend-root")!) : undefined,
    notJson: args.one("not-json"),
    numbers: args.one("numbers"),
    sortKeys: args.has("sort-keys") || undefined,
    silence: args.has("silence") ? args.all("silence").flatMap(codesOf) : undefined,
    failOnWarning: args.has("fail-on-warning") || undefined,
  };
  return checkedOptions(
    Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    "the command line",
  );
}
