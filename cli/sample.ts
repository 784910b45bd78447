import { withType } from "../hosts/diff/index.js";
import { NoValueError, sample } from "../runtime/testing/index.js";
import { UserError } from "../support/index.js";
import { OPTION_FLAGS, optionsOfFlags, PROJECT_FLAG, type Arguments, type Command } from "./command.js";

const MAX_COUNT = 100_000;

function wholeNumber(args: Arguments, flag: string, min: number, max: number): number {
  const text = args.one(flag) ?? "1";
  if (/^\d+$/.test(text) && +text >= min && +text <= max) return +text;
  throw new UserError(`--${flag} cannot be "${text}". Give a whole number from ${min} to ${max}.`);
}

export const command: Command = {
  operands: "FILE",
  flags: {
    type: { short: "t", value: "NAME", help: "The type or definition, where the file has several." },
    seed: { value: "NUMBER", help: "The same seed gives the same value. The default is 1." },
    count: { short: "n", value: "NUMBER", help: "Print this many values, one a line." },
    project: PROJECT_FLAG,
    ...OPTION_FLAGS,
  },
  async run(args) {
    const [path, extra] = args.positionals as [string, string?];
    if (extra !== undefined) throw new UserError(`schemafor sample takes one file, and got ${extra} too. Remove one.`);
    const [first, count] = [wholeNumber(args, "seed", 0, 2 ** 31), wholeNumber(args, "count", 1, MAX_COUNT)];
    const settings = { project: args.one("project"), options: optionsOfFlags(args), warn: console.error };
    try {
      await withType(path, args.one("type"), settings, (schema) => {
        for (let seed = first; seed < first + count; seed++)
          console.log(JSON.stringify(sample(schema, { seed }), undefined, args.has("count") ? undefined : 2));
      });
    } catch (cause) {
      throw cause instanceof NoValueError ? new UserError(`${path}: error: ${cause.message}`, { cause }) : cause;
    }
    return true;
  },
};
