import {
  declaredTypes,
  findCalls,
  isCodec,
  isGeneric,
  requestOf,
  siteOfType,
  whyNotDerivable,
} from "../calls/index.js";
import { mayHaveCalls } from "../candidates/index.js";
import { declarationDoc } from "../comments/index.js";
import { walk, type Node, type SourceFile } from "../compiler/index.js";
import { diagnosticOf, type Diagnostic, type Problem } from "../model/index.js";
import type { Engine } from "./engine.js";

// What an editor asks about one file.

const DOCUMENTED =
  /^(?:(?:Interface|TypeAlias|Class|Enum|Property)Declaration|PropertySignature|EnumMember|Parameter)$/;

/** The problems of a file's calls, and those that any call of the program meets in the file's comments. */
export function diagnosticsIn(engine: Engine, file: SourceFile, sources: readonly SourceFile[]): Diagnostic[] {
  const { checker } = engine;
  const calls = (source: SourceFile): boolean => !source.isDeclarationFile && mayHaveCalls(source.text);
  const atCalls = calls(file) ? engine.compile(file).diagnostics : [];
  const written: Problem[] = [];
  // A dialect may refuse a property that has no tag.
  const usesDialect =
    engine.defaults.dialect !== undefined ||
    sources.some((one) => !one.isDeclarationFile && /dialect|customResource/.test(one.text));
  let mayBeAtFault = false;
  walk(file, (node) => {
    const doc = DOCUMENTED.test(checker.kindName(node.kind)) ? declarationDoc(checker, node) : undefined;
    mayBeAtFault ||= Boolean(doc && (usesDialect || doc.tags.length || doc.problems.length));
    written.push(...(doc?.problems ?? []));
  });

  const atTags = new Map<number, Diagnostic>();
  // A type that no call reaches stops no build.
  for (const problem of written)
    atTags.set(problem.site!.start, diagnosticOf({ ...problem, severity: "warning" }, undefined));
  for (const diagnostic of mayBeAtFault
    ? sources.filter(calls).flatMap((source) => engine.compile(source).diagnostics)
    : []) {
    const { cause } = diagnostic;
    if (cause?.file === file.fileName) atTags.set(cause.start, { ...diagnostic, site: cause, cause: undefined });
  }
  return [...atCalls, ...atTags.values()];
}

/** The schema of the call whose name or type argument is at a position, or of the type that is declared there. */
export function schemaAt(engine: Engine, file: SourceFile, position: number): unknown {
  const { checker } = engine;
  const covers = (from: Node, to = from): boolean => from.getStart() <= position && position <= to.end;
  const call = findCalls(checker, [file])[0]!.calls.find(({ node }) =>
    covers(node.expression!, node.typeArguments?.at(-1)),
  );
  const asked = call && (call.replacement ?? call.appended.find(Boolean));
  if (asked?.product === "tools") return undefined;
  if (asked) return engine.derive(isCodec(asked) ? { ...asked, product: "schema" } : asked).value;
  const declared = declaredTypes(checker, file).find((type) => {
    const { start, end, file: name } = siteOfType(checker, type);
    return name === file.fileName && start <= position && position <= end;
  });
  const isDerivable = declared && !isGeneric(checker, declared.symbol) && !whyNotDerivable(checker, declared);
  return isDerivable ? engine.derive(requestOf(checker, declared)).value : undefined;
}
