import { diff, DIRECTIONS, isMet, PRINTERS, type Direction } from "../hosts/diff/index.js";
import { didYouMean, UserError } from "../support/index.js";
import { OPTION_FLAGS, optionsOfFlags, PROJECT_FLAG, type Arguments, type Command } from "./command.js";

const REQUIREMENTS = new Map<string, readonly Direction[]>([
  ["backward", ["backward"]],
  ["forward", ["forward"]],
  ["both", DIRECTIONS],
]);

/** The first choice is the default. */
function choice<Value>(args: Arguments, flag: string, choices: ReadonlyMap<string, Value>): Value {
  const names = [...choices.keys()];
  const name = args.one(flag) ?? names[0]!;
  if (!choices.has(name)) throw new UserError(`--${flag} cannot be "${name}". ${didYouMean(name, names)}`);
  return choices.get(name)!;
}

function sidesOf({ positionals, has }: Arguments): [before: string, after: string] {
  const [before, after = has("against") ? before : undefined] = positionals;
  if (positionals.length > 2)
    throw new UserError(
      `schemafor diff takes two sides, and got ${positionals.length}. Name a folder, or quote a glob of source files.`,
    );
  if (before === undefined || after === undefined)
    throw new UserError("schemafor diff needs two sides. Name the old and the new, or add --against GIT-REF.");
  return [before, after];
}

export const command: Command = {
  operands: "BEFORE [AFTER]",
  errorCode: 2,
  flags: {
    against: { value: "GIT-REF", help: "Read BEFORE at this commit. AFTER is then the same path by default." },
    require: { value: "NAME", help: "backward (the default), forward or both: what must hold for the exit code 0." },
    strict: { help: "Compare all values, even those with keys that their writer does not declare." },
    format: { value: "NAME", help: "text (the default), json or markdown." },
    type: { short: "t", value: "NAME", multiple: true, help: "Compare only this type; may be repeated." },
    project: PROJECT_FLAG,
    ...OPTION_FLAGS,
    contract: { value: "NAME", help: "Take deserialize or serialize for both what source reads and what it writes." },
  },
  async run(args) {
    const [required, print] = [choice(args, "require", REQUIREMENTS), choice(args, "format", PRINTERS)];
    const report = await diff(...sidesOf(args), {
      against: args.one("against"),
      strict: args.has("strict"),
      types: args.all("type"),
      project: args.one("project"),
      options: optionsOfFlags(args),
      warn: (line) => console.error(line),
    });
    process.stdout.write(print(report, required));
    return isMet(report, required);
  },
};
