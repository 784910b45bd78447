#!/usr/bin/env node
// The `schemafor` command. Takes the arguments, and loads and runs the one command that they name.
// Each command is a file of its own, which gives an exit code.

import Module from "node:module";
import { parseArgs } from "node:util";
import { didYouMean, UserError } from "../support/index.js";
import type { Arguments, Command, Flag } from "./command.js";

/** A command's module is loaded only when it runs. */
const COMMANDS = new Map<string, { readonly summary: string; load(): { command: Command } }>([
  ["init", { summary: "Add schemafor to a project's tsconfig.", load: () => require("./init.js") }],
  ["build", { summary: "Compile a project as tsc does, with its schemas.", load: () => require("./build.js") }],
  ["generate", { summary: "Write the schemas of a file's exported types.", load: () => require("./generate.js") }],
  [
    "types",
    {
      summary: "Write TypeScript types for JSON Schemas, OpenAPI documents and CRDs.",
      load: () => require("./types.js"),
    },
  ],
  [
    "diff",
    { summary: "Say whom a change of types, schemas, an API or CRDs breaks.", load: () => require("./diff.js") },
  ],
  ["sample", { summary: "Print a valid value of a type or a schema.", load: () => require("./sample.js") }],
  ["crd", { summary: "Print the CRDs that a file exports, as YAML.", load: () => require("./crd.js") }],
  ["manifests", { summary: "Print all that installs an operator, as YAML.", load: () => require("./manifests.js") }],
]);

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`).join("\n");
}

function overview(): string {
  const commands = table([...COMMANDS].map(([name, { summary }]) => [name, summary]));
  return `Usage: schemafor COMMAND [options]\n\n${commands}\n\nschemafor COMMAND --help lists a command's options; schemafor --version prints the version.`;
}

function helpOf(name: string, { operands, flags }: Command): string {
  const spell = (long: string, { short, value }: Flag): string =>
    `${short ? `-${short},` : "   "} --${long}${value ? ` ${value}` : ""}`;
  const rows = Object.entries(flags).map(([long, flag]) => [spell(long, flag), flag.help] as const);
  return `Usage: schemafor ${name} ${operands ? `${operands} ` : ""}[options]\n\n${COMMANDS.get(name)!.summary}\n\n${table(rows)}`;
}

function parse(name: string, { operands, operandsOr, flags }: Command, words: string[]): Arguments {
  const options = Object.fromEntries(
    Object.entries(flags).map(([long, { short, value }]) => [
      long,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  const { tokens, positionals } = parseArgs({ args: words, options, strict: false, tokens: true });
  const values = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag)
      throw new UserError(
        `schemafor ${name} has no option ${token.rawName}. ${didYouMean(
          `--${token.name}`,
          Object.keys(flags).map((long) => `--${long}`),
        )}`,
      );
    const lacksValue = !token.value || (!token.inlineValue && /^-./.test(token.value));
    if (flag.value && lacksValue) throw new UserError(`${token.rawName} needs a value: --${token.name} ${flag.value}.`);
    if (flag.takesBoolean) {
      const next = tokens.find(({ index }) => index === token.index + 1);
      const said = next?.kind === "positional" && /^(?:true|false)$/.test(next.value) ? next.value : undefined;
      if (said) positionals.splice(positionals.indexOf(said), 1);
      values.set(token.name, [token.value ?? said ?? "true"]);
      continue;
    }
    if (!flag.value && token.value !== undefined) throw new UserError(`${token.rawName} takes no value.`);
    if (flag.value && !flag.multiple && values.has(token.name))
      throw new UserError(`${token.rawName} is given twice. Remove one.`);
    values.set(token.name, [...(values.get(token.name) ?? []), token.value ?? ""]);
  }
  if (!operands && positionals.length > 0)
    throw new UserError(`schemafor ${name} takes no "${positionals[0]}". Name a project with -p.`);
  if (operands && !operands.startsWith("[") && positionals.length === 0 && !values.has(operandsOr!))
    throw new UserError(`Usage: schemafor ${name} ${operands} [options]. See schemafor ${name} --help.`);
  return {
    positionals,
    has: (flag) => values.has(flag),
    one: (flag) => values.get(flag)?.[0],
    all: (flag) => values.get(flag) ?? [],
  };
}

let errorCode = 1;

async function main([name, ...words]: string[]): Promise<boolean> {
  if (name === undefined) throw new UserError(overview());
  if (["--help", "-h", "help"].includes(name)) console.log(overview());
  else if (name === "--version" || name === "-v")
    console.log((require("../../../package.json") as { version: string }).version);
  else {
    const command = COMMANDS.get(name)?.load().command;
    if (!command) throw new UserError(`schemafor has no command "${name}". ${didYouMean(name, [...COMMANDS.keys()])}`);
    errorCode = command.errorCode ?? errorCode;
    if (!words.includes("--help") && !words.includes("-h"))
      return command.run(parse(name, command, command.respell?.(words) ?? words));
    console.log(helpOf(name, command));
  }
  return true;
}

// From Node 22 this spares compiling TypeScript itself at each start, as it does for tsc.
(Module as { enableCompileCache?(): void }).enableCompileCache?.();

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (failure: NodeJS.ErrnoException) => {
  if (failure.code !== "EPIPE") throw failure;
});

main(process.argv.slice(2)).then(
  (succeeded) => (process.exitCode = succeeded ? 0 : 1),
  (thrown: unknown) => {
    const { explained } = require("../hosts/project/index.js") as typeof import("../hosts/project/index.js");
    const failure = explained(thrown);
    console.error(failure instanceof UserError ? failure.message : failure);
    process.exitCode = errorCode;
  },
);
