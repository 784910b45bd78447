import { sourceOf, textOf, type Checker, type Node } from "../compiler/index.js";
import type { Edit } from "./edit.js";
import { withTypes } from "./literal.js";

/** Text that takes the place of the range from `start` to `end`, which may be empty. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Rewritten {
  readonly code: string;
  /** A source map, as JSON, from `code` to the text that it was made from. */
  map(): string;
}

/**
 * Turns edits into changes of the source text. The result has the same lines, and still passes a type check, because
 * a loader that runs later may do one.
 */
export function splicesOf(checker: Checker, edits: readonly Edit[], endOfScript?: number): Splice[] {
  return edits.flatMap((edit) => {
    if (edit.kind === "remove") return typeOnlyImport(checker, edit.node);
    if (edit.kind === "replace") return replaceCall(checker, edit.node, edit.code);
    if (edit.kind === "declare") return declareAt(sourceOf(edit.node).text, endOfScript, edit.code);
    if (edit.kind === "extend") return extendBase(edit.node.expression!, edit.code);
    const start = edit.node.getStart();
    if (edit.kind === "import")
      return { start, end: start, text: `import * as ${edit.name} from "${edit.specifier}";` };
    return [
      ...(edit.callee && beginsStatement(checker, edit.node) ? [{ start, end: start, text: ";" }] : []),
      // Svelte moves comments, and the bundler then warns of this one.
      ...(edit.isPure && endOfScript === undefined ? [{ start, end: start, text: "/*#__PURE__*/" }] : []),
      ...(edit.callee ? replaceCallee(edit.node, edit.callee) : []),
      ...appendArguments(edit.node, edit.codes),
    ];
  });
}

export function rewrite(source: string, fileName: string, splices: readonly Splice[]): Rewritten {
  const ordered = splices.toSorted((a, b) => a.start - b.start || a.end - b.end);
  let code = "";
  let at = 0;
  for (const { start, end, text } of ordered) {
    code += source.slice(at, start) + text;
    at = end;
  }
  return {
    code: code + source.slice(at),
    map() {
      const { MagicString } = require("#magic-string") as typeof import("magic-string");
      const edited = new MagicString(source);
      for (const { start, end, text } of ordered) {
        if (start === end) edited.appendLeft(start, text);
        else edited.update(start, end, text);
      }
      return edited.generateMap({ source: fileName, includeContent: true, hires: "boundary" }).toString();
    },
  };
}

/** `f<T>(options)` becomes `(literal as never as ReturnType<typeof f<T>>)`, so `f` and `T` stay in use. */
function replaceCall(checker: Checker, call: Node, code: string): Splice[] {
  const { text } = call.getSourceFile();
  const start = call.getStart();
  const open = `${beginsStatement(checker, call) ? ";" : ""}(${code} as`;
  const lineBreaks = (from: number): string => text.slice(from, call.end).replace(/[^\r\n]/g, "");
  const isName = /^[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)*$/u.test(textOf(call.expression!));
  const lastArgument = call.typeArguments?.at(-1);
  const close = lastArgument && /^(?:\s|,)*>/.exec(text.slice(lastArgument.end, call.end));
  if (!isName || !close || text[call.expression!.end] !== "<" || checker.kindName(call.kind) === "NewExpression") {
    return [{ start, end: call.end, text: `${open} any${lineBreaks(start)})` }];
  }
  const afterTypes = lastArgument.end + close[0].length;
  return [
    { start, end: start + 1, text: `${open} never as ReturnType<typeof ${text[start]}` },
    { start: afterTypes, end: call.end, text: ` >${lineBreaks(afterTypes)})` },
  ];
}

/** `f<T>()` becomes `(g as never as typeof f)<T>()`, which has the same type. */
function replaceCallee(call: Node, callee: string): Splice[] {
  const [start, { end }] = [call.getStart(), call.expression!];
  return [
    { start, end: start, text: `(${callee} as never as typeof ` },
    { start: end, end, text: ")" },
  ];
}

/** Without semicolons, a line that begins with a parenthesis would continue the one before it. */
function beginsStatement(checker: Checker, call: Node): boolean {
  let node = call;
  while (node.parent.pos === call.pos && checker.kindName(node.kind) !== "ExpressionStatement" && node.parent.parent)
    node = node.parent;
  if (checker.kindName(node.kind) !== "ExpressionStatement") return false;
  return /^(?:SourceFile|Block|ModuleBlock|CaseClause|DefaultClause)$/.test(checker.kindName(node.parent.kind));
}

function declareAt(text: string, end = text.length, code: string): Splice[] {
  // The last line may be a comment. Otherwise no line is added, since a component's markup may follow.
  const lineBreak = /[\r\n][ \t]*$/.test(text.slice(0, end).slice(-200)) ? "" : "\n";
  return [{ start: end, end, text: `${lineBreak};${withTypes(code)}` }];
}

function extendBase(base: Node, code: string): Splice[] {
  const start = base.getStart();
  return [
    { start, end: start, text: `((${withTypes(code)}) as never as <Base>(base: Base) => Base)(` },
    { start: base.end, end: base.end, text: ")" },
  ];
}

function appendArguments(call: Node, codes: readonly string[]): Splice[] {
  const list = codes.map((code) => `${withTypes(code)} as never`).join(", ");
  if (call.getSourceFile().text[call.end - 1] !== ")") return [{ start: call.end, end: call.end, text: `(${list})` }];
  const last = call.arguments?.at(-1);
  const at = last?.end ?? call.end - 1;
  return [{ start: at, end: at, text: last ? `, ${list}` : list }];
}

function typeOnlyImport(checker: Checker, declaration: Node): Splice[] {
  const start = declaration.getStart();
  if (/^import\s+type\b/.test(textOf(declaration))) return [];
  const elements =
    checker.kindName(declaration.kind) === "ImportDeclaration"
      ? declaration.importClause!.namedBindings?.elements
      : undefined;
  const ownModifiers = (elements ?? []).flatMap((element) => {
    const modifier = /^type\s(?!\s*as\s+\S+$)/.exec(textOf(element));
    return modifier ? [{ start: element.getStart(), end: element.getStart() + "type".length, text: "" }] : [];
  });
  return [{ start, end: start + "import".length, text: "import type" }, ...ownModifiers];
}
