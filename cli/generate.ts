import { createGenerator, pathPicker, type GenerateOptions } from "../hosts/generate/index.js";
import { CHECK_FLAG, OPTION_FLAGS, optionsOfFlags, PROJECT_FLAG, WATCH_FLAG, type Command } from "./command.js";
import { checkOutputFlags, withDelivery } from "./output.js";
import { withOwnFlags } from "./peer-flags.js";
import { withProgress } from "./progress.js";
import { runAndWatch } from "./watch.js";

export const command: Command = {
  operands: "FILE...",
  operandsOr: "project",
  respell: withOwnFlags,
  flags: {
    type: {
      short: "t",
      value: "NAME",
      multiple: true,
      help: "A type's name, an expression such as 'Page<User>', or '*'; may be repeated. The default is every export.",
    },
    out: {
      short: "o",
      value: "PATH",
      help: "A .json, .yaml or .ts file, or a folder for one file a type. The default is standard output.",
    },
    format: { value: "NAME", help: "json or yaml, where --out does not say." },
    id: { value: "URL", help: "The schema's $id. For a folder, the URL that the file names are added to." },
    codecs: { help: "Add a codec for each type to a .ts file." },
    "codec-options": { value: "FILE", help: "A module that exports the codecs' conversions, checks or messages." },
    minify: { help: "Write JSON on one line." },
    "keep-going": { help: "Write the types that can be written, even if others fail." },
    ...OPTION_FLAGS,
    project: PROJECT_FLAG,
    watch: WATCH_FLAG,
    check: CHECK_FLAG,
  },
  run(args) {
    checkOutputFlags(args);
    const generator = createGenerator({
      ...optionsOfFlags(args),
      files: args.positionals,
      types: args.all("type"),
      out: args.one("out"),
      format: args.one("format") as GenerateOptions["format"],
      project: args.one("project"),
      id: args.one("id"),
      codecs: args.has("codecs"),
      codecOptions: args.one("codec-options"),
      minify: args.has("minify"),
      keepGoing: args.has("keep-going"),
    });
    const run = (): boolean =>
      withDelivery(args.has("check"), ({ add, finish }) => {
        const pathOf = pathPicker(args.has("check"));
        const printed: string[] = [];
        const { isUsable, lines } = withProgress("Deriving schemas", (show) =>
          generator.run(
            (output) => {
              const path = pathOf(output);
              if (path !== undefined) add(path, output.text);
              if (output.path === undefined) printed.push(output.text);
            },
            (done, total) => show(`Derived ${done} of ${total} types`),
          ),
        );
        for (const { text } of lines) console.error(text);
        if (!isUsable) return false;
        for (const text of printed) process.stdout.write(text);
        return finish() && lines.every(({ kind }) => kind !== "error");
      });
    if (args.has("watch")) return runAndWatch({ ...generator, run });
    try {
      return run();
    } finally {
      generator.close();
    }
  },
};
