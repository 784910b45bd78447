import { isFile, normalize, showPath } from "../../support/files/index.js";
import { cached } from "../../support/index.js";
import { mayHaveCalls } from "../../transformer/candidates/index.js";
import { walk } from "../../transformer/compiler/index.js";
import { fingerprintOf, rewrite, splicesOf, type Rewritten } from "../../transformer/emit/index.js";
import type { FileResult } from "../../transformer/engine/index.js";
import { CODES, formatDiagnostic, isError } from "../../transformer/model/index.js";
import { endOfOuterScript, isComponent, nameInProgram, scriptText } from "./components.js";
import { explained } from "./installed.js";
import type { Project } from "./project.js";
import type { Workspace } from "./workspace.js";

export interface Transformed {
  /** Absent if the file has no call to compile. */
  readonly rewritten?: Rewritten;
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  /** The files whose change may change the result. */
  readonly dependencies: readonly string[];
  readonly fingerprint: string;
}

/** Compiles the calls in `code`, which a host has read from `path`. Returns nothing if there cannot be any. */
export function transformFile(workspace: Workspace, path: string, code: string): Transformed | undefined {
  try {
    return workspace.recovering(() => transform(workspace, path, code));
  } catch (failure) {
    throw explained(failure);
  }
}

/** Says which of these files may have calls. `prepare` is a hint that they are about to be transformed, so that their types are fetched together. */
export function planFiles(
  workspace: Workspace,
  codes: ReadonlyMap<string, string>,
): { mayCall: Set<string>; prepare(): void } {
  const byProject = new Map<Project, string[]>();
  for (const path of codes.keys()) cached(byProject, workspace.projectFor(normalize(path)), () => []).push(path);
  const callers = [...byProject].map(([project, paths]) => {
    project.load(paths.map(normalize));
    return { project, paths: paths.filter((path) => !isSpared(workspace, normalize(path), codes.get(path)!)) };
  });
  return {
    mayCall: new Set(callers.flatMap(({ paths }) => paths)),
    prepare() {
      for (const { project, paths } of callers.filter((one) => one.paths.length > 0)) {
        const { program, engine } = project.load(paths.map(normalize));
        engine.prepare(paths.flatMap((path) => program.sourceFile(nameInProgram(normalize(path))) ?? []));
      }
    },
  };
}

/** Whether texts alone show that a file has no call, which spares fetching its tree and resolving its callees. */
export function isSpared(workspace: Workspace, file: string, code: string): boolean {
  const { program, hasRelay } = workspace.projectFor(file).load([file]);
  // Any file may become a relay. A host that watches must be told of the callees' files, which are far fewer.
  return !mayHaveCalls(code, { program, hasRelay: () => workspace.needsDependencies() || hasRelay() });
}

function transform(workspace: Workspace, path: string, code: string): Transformed | undefined {
  if (!mayHaveCalls(code)) return undefined;
  const file = normalize(path);
  if (isSpared(workspace, file, code)) return { errors: [], warnings: [], dependencies: [], fingerprint: "" };
  const project = workspace.projectFor(file);
  const text = code.replace(/^\uFEFF/, "");
  const textInProgram = (): string | undefined => project.load([file]).program.sourceFile(nameInProgram(file))?.text;
  const script = isComponent(file) ? scriptText(text) : text;

  if (textInProgram() !== script) project.refresh();
  if (textInProgram() !== script) {
    const needsTypes = (compileFile(workspace, file)?.edits.length ?? 0) > 0 && hasTypes(project, file);
    project.overlay(file, text);
    if (needsTypes && !hasTypes(project, file)) {
      const message = `${showPath(file)}: error SF${CODES["no-type-information"]}: Another plugin removed the types before schemafor saw them. Put schemafor first, and use a TypeScript plugin that compiles the text it is given.`;
      return { errors: [message], warnings: [], dependencies: [], fingerprint: message };
    }
  }

  const result = compileFile(workspace, file)!;
  const { engine, files } = project.load([file]);
  const show = (wanted: boolean): string[] =>
    result.diagnostics
      .filter((diagnostic) => isError(diagnostic) === wanted)
      .map((diagnostic) => formatDiagnostic(diagnostic, showSource));
  const hasEdits = result.edits.length > 0;
  const end = hasEdits && isComponent(file) ? endOfOuterScript(text) : undefined;
  return {
    rewritten: hasEdits ? rewrite(text, file, splicesOf(engine.checker, result.edits, end)) : undefined,
    errors: show(true),
    warnings: show(false),
    // The checker does not say which files it consulted, and a conditional type may turn on any.
    dependencies: hasEdits ? files : [...result.callees].filter((callee) => !engine.checker.isLibraryFile(callee)),
    fingerprint: fingerprintOf(result),
  };
}

/** What schemafor makes of a file as the workspace now has it. */
export function compileFile(workspace: Workspace, file: string): FileResult | undefined {
  const { program, engine } = workspace.projectFor(file).load([file]);
  const source = program.sourceFile(nameInProgram(file));
  return source && engine.compile(source);
}

function showSource(name: string): string {
  return showPath(isFile(name) ? name : name.replace(/(?<=\.vue|\.svelte)(?:\.script)?\.ts$/, ""));
}

/** A call alone is no sign of types, since `toolsFor` takes no type argument. */
function hasTypes(project: Project, file: string): boolean {
  const source = project.load([file]).program.sourceFile(nameInProgram(file));
  let found = false;
  if (source) walk(source, ({ type, typeArguments }) => !(found ||= Boolean(type ?? typeArguments?.length)));
  return found;
}
