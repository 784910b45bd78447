import { UserError } from "../support/index.js";

// The flags of ts-json-schema-generator and typescript-json-schema.

export interface PeerFlag {
  /** `switch` may be followed by true or false, and `values` by several. */
  readonly takes: "switch" | "value" | "values";
  /** The words of ours that mean the same; or else what to say. */
  readonly means: (value: string) => readonly string[] | string;
}

const isOn = (value: string): boolean => value !== "false";
const toggle = (on: readonly string[] | string, off: readonly string[] | string = []): PeerFlag => ({
  takes: "switch",
  means: (value) => (isOn(value) ? on : off),
});
const valued = (...flag: string[]): PeerFlag => ({ takes: "value", means: (value) => [...flag, value] });
const choice = (meanings: Record<string, readonly string[] | string>): PeerFlag => ({
  takes: "value",
  means: (value) =>
    Object.hasOwn(meanings, value) ? meanings[value]! : `It takes ${Object.keys(meanings).join(" or ")}.`,
});

const ALWAYS = toggle([]);
const OF_TSCONFIG = toggle("Set it in the tsconfig.", "Set it in the tsconfig.");
const TAGS: PeerFlag = { takes: "values", means: (name) => ["--tag", name] };

export const PEER_FLAGS: ReadonlyMap<string, PeerFlag> = new Map(
  Object.entries({
    "--path": valued(),
    "--tsconfig": valued("--project"),
    "-f": valued("--project"),
    "-i": valued("--id"),
    "--no-top-ref": ALWAYS,
    "--no-type-check": ALWAYS,
    "--additional-properties": ALWAYS,
    "--unstable": ALWAYS,
    "--strict-tuples": ALWAYS,
    "--markdown-description": toggle(["--descriptions", "editor"]),
    "--validation-keywords": TAGS,
    "--no-ref-encode": toggle(
      "A reference is a URI, so it is always escaped. Validators resolve it to the same definition.",
    ),
    "--full-description": toggle(
      "There is no fullDescription. --descriptions editor adds markdownDescription, with the remarks.",
    ),
    "--functions": choice({
      hide: [],
      comment: ["--not-json", "accept"],
      fail: "Functions are left out. --fail-on-warning stops at a union that has one.",
    }),
    ...Object.fromEntries(
      ["-e", "--expose"].map((flag) => [
        flag,
        choice({
          export: ["--expose", "exported"],
          exported: ["--expose", "exported"],
          named: ["--expose", "named"],
          none: ["--inline"],
          all: ["--expose", "all"],
        }),
      ]),
    ),
    ...Object.fromEntries(
      ["-j", "--jsDoc"].map((flag) => [
        flag,
        choice({
          extended: [],
          basic:
            "Descriptions and all tags are read. Use --no-descriptions, and --tag NAME=off for each tag to pass over.",
          none: "Use --no-descriptions, and --tag NAME=off for each tag to pass over.",
        }),
      ]),
    ),

    "--refs": toggle([], ["--inline"]),
    "--no-refs": toggle(["--inline"]),
    "--topRef": toggle(["--top-ref"]),
    "--noExtraProps": toggle(["--closed"]),
    "--required": toggle(
      [],
      "A property is required unless it is optional or has a @default. Derive Partial<…> for the opposite.",
    ),
    "--ignoreErrors": ALWAYS,
    "--excludePrivate": ALWAYS,
    "--skipLibCheck": ALWAYS,
    "--validationKeywords": TAGS,
    "--defaultNumberType": valued("--numbers"),
    "--aliasRefs": toggle("Use --expose exported, which gives each exported alias a definition."),
    "--useTypeOfKeyword": toggle("typeof is no keyword of JSON Schema. Use --not-json accept."),
    "--titles": toggle("Only the root has a title. Give others one with @title."),
    "--defaultProps": toggle("defaultProperties is no keyword of JSON Schema. Add it to a type with @extend."),
    "--propOrder": toggle("Properties are in the order of the source, unless you pass --sort-keys."),
    "--uniqueNames": toggle("Types of one name are numbered. Give one another name with @rename."),
    "--rejectDateType": toggle("A Date is always a string with the format date-time."),
    "--constAsEnum": toggle("Use --dialect draft-04 or openapi-3.0, which have no const."),
    "--tsNodeRegister": toggle("No code is run for a tag's value. Write the value itself."),
    "--include": { takes: "values", means: () => "Name those files as arguments." },
    "--strictNullChecks": OF_TSCONFIG,
    "--esModuleInterop": OF_TSCONFIG,
    "--experimentalDecorators": OF_TSCONFIG,
  } satisfies Record<string, PeerFlag>),
);

/** Takes the flags of the table out of some words, and calls `take` for each value. Returns the other words in between. */
export function replacePeerFlags(
  words: readonly string[],
  take: (flag: string, value: string, meaning: ReturnType<PeerFlag["means"]>) => readonly string[],
  flags = PEER_FLAGS,
): string[] {
  const result: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return [...result, ...words.slice(i)];
    const [, flag = "", inline] = /^(-[^=]+)(?:=(.*))?$/s.exec(words[i]!) ?? [];
    const row = flags.get(flag);
    if (!row) {
      result.push(words[i]!);
      continue;
    }
    const values = inline === undefined ? [] : [inline];
    const isNext = (word = "-"): boolean =>
      row.takes === "switch" ? /^(?:true|false)$/.test(word) : !word.startsWith("-");
    while ((values.length === 0 || row.takes === "values") && isNext(words[i + 1])) values.push(words[++i]!);
    if (values.length === 0 && row.takes !== "switch") result.push(...take(flag, "", "It needs a value."));
    else for (const value of values.length > 0 ? values : ["true"]) result.push(...take(flag, value, row.means(value)));
  }
  return result;
}

/** The words of `schemafor generate`, with each peer's flag that means the same as one of ours replaced by that. */
export function withOwnFlags(words: readonly string[]): string[] {
  const source = words.find((word, i) => words[i - 1] === "-p" && /\.[cm]?tsx?$/.test(word));
  if (source) throw new UserError(`-p names a tsconfig here. Give ${source} as an argument, or with --path.`);
  return replacePeerFlags(words, (flag, value, meaning) => {
    if (typeof meaning !== "string") return meaning;
    throw new UserError(
      `schemafor generate cannot take ${value === "true" ? flag : `${flag} ${value}`.trim()}. ${meaning}`,
    );
  });
}
