import { basename, extname, join } from "node:path";
import { isFile, isFolder, normalize, showPath } from "../files/index.js";
import { didYouMean, UserError } from "../support/index.js";
import {
  declaredTypes,
  exportedTypes,
  prepareTypes,
  requestOf,
  siteOfType,
  whyNotDerivable,
  type NamedType,
} from "../transformer/calls/index.js";
import { formatMessage } from "../transformer/compiler/index.js";
import type { Derivation } from "../transformer/engine/index.js";
import { diagnosticOf, formatDiagnostic, type Site } from "../transformer/model/index.js";
import { createWorkspace, type Loaded } from "../transformer/project/index.js";
import {
  CHECK_FLAG,
  OPTION_FLAGS,
  optionsOfFlags,
  PROJECT_FLAG,
  WATCH_FLAG,
  type Arguments,
  type Command,
} from "./command.js";
import { checkOutputFlags, deliver } from "./output.js";
import { runAndWatch } from "./watch.js";
import { printYaml } from "./yaml.js";

export const command: Command = {
  operands: "FILE...",
  flags: {
    type: {
      short: "t",
      value: "NAME",
      multiple: true,
      help: "A type to derive; may be repeated. The default is every exported type.",
    },
    out: {
      short: "o",
      value: "PATH",
      help: "A .json or .yaml file, or a folder for one file a type. The default is standard output.",
    },
    format: { value: "NAME", help: "json or yaml, where --out does not say." },
    ...OPTION_FLAGS,
    project: PROJECT_FLAG,
    watch: WATCH_FLAG,
    check: CHECK_FLAG,
  },
  run(args) {
    checkOutputFlags(args);
    const target = targetOf(args);
    const files = args.positionals.map(normalize);
    const workspace = createWorkspace({ ...optionsOfFlags(args), tsconfig: args.one("project") });
    let watched: readonly string[] = files;
    const run = (): boolean => {
      const missing = files.find((file) => !isFile(file));
      if (missing) throw new UserError(`Cannot find the file ${showPath(missing)}. Check the path.`);
      const loaded = workspace.projectFor(files[0]!).load(files);
      watched = loaded.files;
      return generate(loaded, files, target, args);
    };
    if (args.has("watch"))
      return runAndWatch({ run, hasChanged: workspace.refresh, files: () => watched, close: workspace.close });
    try {
      return run();
    } finally {
      workspace.close();
    }
  },
};

interface Target {
  readonly path: string | undefined;
  readonly isFolder: boolean;
  readonly format: "json" | "yaml";
}

function targetOf(args: Arguments): Target {
  const out = args.one("out");
  const extension = out === undefined || /[/\\]$/.test(out) || isFolder(out) ? "" : extname(out).toLowerCase();
  const implied = extension === ".json" ? "json" : extension === ".yaml" || extension === ".yml" ? "yaml" : undefined;
  if (extension !== "" && !implied)
    throw new UserError(`--out ${out} is no .json or .yaml file. For a folder, end the path with a slash.`);
  if (out !== undefined && /^(?:[jt]sconfig.*|package(?:-lock)?)\.json$/.test(basename(out))) {
    throw new UserError(`--out would overwrite ${out}, which is no schema. Choose another path.`);
  }
  const format = args.one("format") ?? implied ?? "json";
  if (format !== "json" && format !== "yaml") throw new UserError(`--format cannot be "${format}". Use json or yaml.`);
  if (implied && implied !== format) throw new UserError(`--format ${format} contradicts --out ${out}. Remove it.`);
  return { path: out, isFolder: out !== undefined && !implied, format };
}

function generate(loaded: Loaded, files: readonly string[], target: Target, args: Arguments): boolean {
  const { engine } = loaded;
  const { checker } = engine;
  const types = selectTypes(loaded, files, args.all("type"));
  const requests = types.map((type) => requestOf(checker, type));

  const shown = new Set<string>();
  const valueOf = ({ value, problems }: Derivation, site?: Site): unknown => {
    for (const line of problems.map((problem) => formatDiagnostic(diagnosticOf(problem, site), showPath))) {
      if (!shown.has(line)) console.error(line);
      shown.add(line);
    }
    return value;
  };
  const values =
    target.isFolder || types.length === 1
      ? requests.map((request, i) => valueOf(engine.derive(request), siteOfType(checker, types[i]!)))
      : [valueOf(engine.deriveTogether(requests))];
  if (values.includes(undefined)) return false;

  const texts = values.map((value) =>
    target.format === "yaml" ? printYaml(value) : `${JSON.stringify(value, null, 2)}\n`,
  );
  if (target.path === undefined) {
    process.stdout.write(texts[0]!);
    return true;
  }
  const pathOf = (i: number): string =>
    target.isFolder ? join(target.path!, `${types[i]!.name}.${target.format}`) : target.path!;
  const outputs = new Map(texts.map((text, i) => [normalize(pathOf(i)), text]));
  return deliver(outputs, args.has("check"));
}

function selectTypes(
  { program, engine: { checker } }: Loaded,
  files: readonly string[],
  wanted: readonly string[],
): NamedType[] {
  const sources = files.map((file) => {
    const source = program.sourceFile(file);
    if (!source)
      throw new UserError(`${showPath(file)} is no TypeScript file. Name the .ts file that exports the types.`);
    const errors = program.syntaxErrors(file);
    if (errors.length > 0) throw new UserError(errors.map((message) => formatMessage(message, showPath)).join("\n"));
    return source;
  });
  const exported = sources.flatMap((source) => exportedTypes(checker, source));

  const named = (name: string): NamedType[] => {
    const isWanted = (type: NamedType): boolean => type.name === name;
    const all = exported.some(isWanted)
      ? exported
      : [...exported, ...sources.flatMap((source) => declaredTypes(checker, source))];
    const found = all.filter(isWanted);
    if (found.length === 0)
      throw new UserError(
        `There is no type "${name}" in ${files.map(showPath).join(", ")}. ${all.length > 0 ? didYouMean(name, [...new Set(all.map((type) => type.name))]) : "It declares none."}`,
      );
    return found;
  };
  const isDerivable = (type: NamedType): boolean => {
    const reason = whyNotDerivable(checker, type);
    if (reason && wanted.length > 0)
      throw new UserError(
        `${type.name} has no schema, because ${reason}. Export an alias of a data type, with all type arguments, and name that.`,
      );
    if (reason) console.error(`Skipped ${type.name}, because ${reason}.`);
    return !reason;
  };
  const candidates = wanted.length > 0 ? wanted.flatMap(named) : exported;
  prepareTypes(checker, candidates);

  const byName = new Map<string, NamedType>();
  for (const type of candidates.filter(isDerivable)) {
    // Some file systems would take `User.json` and `user.json` for one file.
    const other = byName.get(type.name.toLowerCase());
    if (other && other.symbol !== type.symbol) {
      const places = [other, type].map((one) => showPath(siteOfType(checker, one).file)).join(" and ");
      throw new UserError(
        `Two types are named ${type.name}, in ${places}. Generate them separately, or export one under another name.`,
      );
    }
    byName.set(type.name.toLowerCase(), type);
  }
  if (byName.size === 0)
    throw new UserError(`${files.map(showPath).join(", ")} exports no data type. Export one, or name one with --type.`);
  return [...byName.values()];
}
