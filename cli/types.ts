import { normalize } from "../files/index.js";
import { didYouMean, UserError } from "../support/index.js";
import { CODES } from "../transformer/model/index.js";
import { typesFromSources, type TypeOptions } from "../typegen/index.js";
import { CHECK_FLAG, type Command } from "./command.js";
import { checkOutputFlags, deliver } from "./output.js";

const DRAFTS = ["draft-04", "draft-06", "draft-07", "draft-2019-09", "draft-2020-12"];

export const command: Command = {
  operands: "SOURCE...",
  flags: {
    name: {
      short: "n",
      value: "NAME",
      help: "The root type's name. The default is the schema's title, or else the file's name.",
    },
    out: { short: "o", value: "PATH", help: "The .ts file to write. The default is standard output." },
    kind: {
      short: "k",
      value: "KIND",
      multiple: true,
      help: "Only this Kubernetes kind and what it refers to; may be repeated.",
    },
    draft: { value: "NAME", help: "The draft of a schema without $schema, such as draft-07." },
    check: CHECK_FLAG,
  },
  async run(args) {
    checkOutputFlags(args);
    const [out, draft] = [args.one("out"), args.one("draft")];
    if (out !== undefined && !/\.[cm]?ts$/.test(out))
      throw new UserError(`--out ${out} is no .ts file. Choose another path.`);
    if (draft !== undefined && !DRAFTS.includes(draft))
      throw new UserError(`--draft cannot be "${draft}". ${didYouMean(draft, DRAFTS)}`);

    const kinds = args.all("kind").flatMap((list) => list.split(","));
    const { code, losses } = await typesFromSources(args.positionals, {
      name: args.one("name"),
      kinds,
      draft: draft as TypeOptions["draft"],
    });
    for (const { place, message } of losses) console.error(`${place}: warning SF${CODES["not-carried"]}: ${message}`);
    if (out !== undefined) return deliver(new Map([[normalize(out), code]]), args.has("check"));
    process.stdout.write(code);
    return true;
  },
};
