import { dirname, relative } from "node:path";
import { cached, memo, UserError } from "../../support/index.js";
import {
  declaredTypes,
  exportedTypes,
  isGeneric,
  requestOf,
  requestOfNode,
  siteOfType,
  type NamedType,
  type Request,
} from "../../transformer/calls/index.js";
import { isJavaScript } from "../../transformer/comments/index.js";
import { sourceOf, textOf, type Checker, type SourceFile } from "../../transformer/compiler/index.js";
import type { Site } from "../../transformer/model/index.js";
import type { Project } from "../project/index.js";
import { mentionOf, type Mention } from "./mentions.js";
import { namesIn, type Selected } from "./select.js";

/** A selected type, ready for the engine. */
export interface Job {
  readonly name: string;
  readonly request: Request;
  readonly site: Site | undefined;
  readonly isNamed: boolean;
  readonly isGeneric: boolean;
  /** How another file writes the type, and what it must import for that. Absent if the type is not exported. */
  readonly mention: Mention | undefined;
}

export const ALIAS = "__schemafor";

/**
 * The compiler gives a type only for what is written, so an expression, or a generic with its defaults, is added to its
 * file in memory. `types` are of the program that is loaded now, and the engine that is returned may be a newer one.
 */
export function prepareJobs(
  project: Project,
  sources: readonly SourceFile[],
  types: readonly Selected[],
  wantsMentions: boolean,
): Pick<ReturnType<Project["load"]>, "engine" | "program"> & { jobs: Job[] } {
  const { engine: before, program: present } = project.load();
  const isWritten = types.map(({ symbol }) => !symbol || isGeneric(before.checker, symbol));
  const mentions = wantsMentions ? types.map((type) => mentionOf(before.checker, type, sources)) : [];
  const jobOf = ({ name, symbol, site, isNamed }: Selected, request: Request, i: number): Job => ({
    mention: mentions[i],
    name: symbol ? name : request.label,
    request,
    site,
    isNamed,
    isGeneric: symbol !== undefined && isWritten[i]!,
  });
  if (!isWritten.includes(true))
    return {
      engine: before,
      program: present,
      jobs: types.map((type, i) => jobOf(type, requestOf(before.checker, type as NamedType), i)),
    };

  const files = types.map(({ file }) => sourceOf(file));
  const added = new Map<string, Set<string>>();
  types.forEach((type, i) => {
    if (!isWritten[i]) return;
    const lines = cached(added, files[i]!.file, () => new Set([files[i]!.text]));
    for (const line of declarationOf(before.checker, type, `${ALIAS}${i}`, sources)) lines.add(line);
  });
  for (const [file, lines] of added) project.overlay(file, `${[...lines].join("\n")}\n`);
  const { program, engine } = project.load();
  // The next run begins with the files as they are.
  for (const file of added.keys()) project.overlay(file, undefined);

  const { checker } = engine;
  const typesOf = memo((file: string) => {
    const source = program.sourceFile(file)!;
    return [...exportedTypes(checker, source), ...declaredTypes(checker, source)];
  });
  const jobs = types.map((type, i) => {
    const { file } = files[i]!;
    const isSame = (other: NamedType): boolean => {
      const site = siteOfType(checker, other);
      return site.file === type.site!.file && site.start === type.site!.start;
    };
    if (!isWritten[i]) {
      const { symbol } = typesOf(file).find((other) => other.name.endsWith(type.name) && isSame(other))!;
      return jobOf(type, requestOf(checker, { name: type.name, symbol }), i);
    }
    const alias = typesOf(file).find(({ name }) => name === `${ALIAS}${i}`);
    const node = alias && checker.declarations(alias.symbol)[0]!.type;
    const isWhole = node && (type.symbol || textOf(node) === type.name.trim());
    if (!isWhole) throw new UserError(`--type ${type.name} is no type expression. Check its brackets and quotes.`);
    return jobOf(type, requestOfNode(checker, node, type.symbol && type.name), i);
  });
  const [broken] = [...added.keys()].flatMap((file) => program.syntaxErrors(file));
  if (broken) throw new UserError(`A --type is no type expression: ${broken.text} Check its brackets and quotes.`);
  return { engine, program, jobs };
}

/** The lines that give a type the name `alias` in its file. */
function declarationOf(checker: Checker, type: Selected, alias: string, sources: readonly SourceFile[]): string[] {
  const { file } = sourceOf(type.file);
  const expression = type.symbol ? referenceTo(checker, type) : type.name;
  if (isJavaScript(file)) return [`/** @typedef {${expression}} ${alias} */`];
  const imports = (type.symbol ? [] : namesIn(expression)).flatMap((name) => {
    const exports = (source: SourceFile): boolean => exportedTypes(checker, source).some((one) => one.name === name);
    const other = checker.resolveName(name, type.file) ? undefined : sources.find(exports);
    return other ? `import type { ${name} } from ${JSON.stringify(specifierOf(file, other.fileName))};` : [];
  });
  return [...imports, `type ${alias} = ${expression}`];
}

/** An export need not be in scope in its own file, and a local type is no export. */
function referenceTo(checker: Checker, { name, symbol, file }: Selected): string {
  const declared = declaredTypes(checker, file).find((type) => type.symbol === symbol);
  if (declared) return declared.name;
  const isDefault = checker.exportsOf(checker.moduleSymbol(file)!).get("default") === symbol;
  return `import(${JSON.stringify(specifierOf(file.fileName, file.fileName))}).${isDefault ? "default" : name}`;
}

export function specifierOf(from: string, to: string): string {
  const path = relative(dirname(from), to).replaceAll("\\", "/");
  return (path.startsWith("../") ? path : `./${path}`).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
}
