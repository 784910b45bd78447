import type { Options } from "../runtime/core/index.js";
import { checkedOptions } from "../hosts/project/index.js";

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
    help: "Copy a tag of yours as a keyword, or read it as TAG; may be repeated.",
  },
  strip: { help: "Make codecs drop undeclared keys." },
  coerce: { help: "Make codecs read text as numbers and booleans." },
  "coerce-as": { value: "NAME", help: "Make codecs read a form, or env for the environment." },
  ambiguous: { value: "first", help: "Make codecs take the first member of a union that decodes." },
  "no-defaults": { help: "Ignore every @default." },
  compact: { help: "Write a subschema that repeats only once." },
};

function tagEntry(flag: string): [string, string | true] {
  const [name, meaning] = flag.split("=", 2).map((part) => part.replace(/^@/, ""));
  return [name!, meaning === undefined || meaning === "true" || meaning];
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
  };
  return checkedOptions(
    Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    "the command line",
  );
}
