import { PEER_FLAGS, replacePeerFlags, type PeerFlag } from "./peer-flags.js";

// Finds the commands of other generators in a package's scripts, and writes the equal ones of ours.

/** A peer's defaults as flags of ours, each with the peer's flags that undo or replace it. */
const DEFAULTS: Readonly<Record<string, readonly (readonly [ours: string, ...undoneBy: string[]])[]>> = {
  "ts-json-schema-generator": [
    ["--dialect draft-07"],
    ["--closed", "--additional-properties"],
    ["--top-ref", "--no-top-ref"],
    ["--names typescript"],
    ["--expose exported", "-e", "--expose"],
    ["--sort-keys", "--unstable"],
  ],
  "typescript-json-schema": [["--dialect draft-07"], ["--names typescript"], ["--sort-keys"]],
};

const renamed = (ours: string, takes: PeerFlag["takes"] = "value"): PeerFlag => ({
  takes,
  means: (value) => [ours, value],
});

/** These are ours too, or mean something else to us. */
const FLAGS: ReadonlyMap<string, PeerFlag> = new Map([
  ...PEER_FLAGS,
  ["-p", PEER_FLAGS.get("--path")!],
  ["-t", renamed("--type", "values")],
  ["--type", renamed("--type", "values")],
  ["-o", renamed("--out")],
  ["--out", renamed("--out")],
  ["--id", renamed("--id")],
]);

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'&|;<>])+|[&|;<>]+/g;
const unquoted = (word: string): string => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");

/** Double quotes work in the shells of Windows too, and leave a variable its meaning. */
const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : word.includes('"') ? `'${word}'` : `"${word}"`;

/** A paragraph for each command. */
export function peerRecipes(scripts: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(scripts).flatMap(([script, text]) => {
    const words = String(text).match(WORD) ?? [];
    return words.flatMap((word, at) => {
      const peer = Object.keys(DEFAULTS).find((name) => word.replace(/^.*\/|@[\w.^~-]+$/g, "") === name);
      return peer ? `In the script "${script}", in place of ${peer}:\n${equalOf(peer, words.slice(at + 1))}` : [];
    });
  });
}

function equalOf(peer: string, following: readonly string[]): string {
  const end = [...following, ";"].findIndex((word) => /^[&|;<>]/.test(word));
  const given = following.slice(0, end).map(unquoted);
  const [met, ours, notes] = [new Set<string>(), [] as string[], [] as string[]];
  const others = replacePeerFlags(
    given,
    (flag, _, meaning) => {
      met.add(flag);
      if (typeof meaning === "string") notes.push(`${flag} is left out. ${meaning}`);
      else if (meaning.length === 1 && !meaning[0]!.startsWith("-")) ours.unshift(meaning[0]!);
      else ours.push(...meaning);
      return [];
    },
    FLAGS,
  );
  const [files, type] = others.filter((word) => !word.startsWith("-"));
  if (peer === "typescript-json-schema" && !met.has("--required"))
    notes.push("Properties are required as the types say, as with --required.");
  const defaults = DEFAULTS[peer]!.flatMap(([flag, ...undoneBy]) => (undoneBy.some((one) => met.has(one)) ? [] : flag));
  const out = following[end] === ">" && following[end + 1] ? ["--out", unquoted(following[end + 1]!)] : [];
  const named = [...(files ? [files] : []), ...(type ? ["--type", type] : [])];
  const words = [...named, ...ours, ...others.filter((word) => word.startsWith("-")), ...out].map(quoted);
  return [["schemafor generate", ...words, ...defaults].join(" "), ...notes].map((line) => `  ${line}`).join("\n");
}
