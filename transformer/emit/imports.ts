import { sourceOf, textOf, walkMatches, type Checker, type Node, type SourceFile } from "../compiler/index.js";
import { escapePattern } from "../model/index.js";
import type { Edit } from "./edit.js";

const TYPE_CONTEXTS = new Set(["TypeReference", "TypeQuery", "InterfaceDeclaration", "TypeAliasDeclaration"]);

/**
 * The imports of schemafor that nothing needs once `replaced` calls are gone. An import is dropped whole or not at
 * all, because the compiler stops removing type-only names from a declaration that was changed.
 */
export function unusedImports(checker: Checker, file: SourceFile, replaced: ReadonlySet<Node>): Node[] {
  if (replaced.size === 0) return [];
  const imports = file.statements.filter((statement) => {
    const specifier = statement.moduleSpecifier ?? statement.moduleReference?.expression;
    const isExported = (statement.modifiers?.length ?? 0) > 0;
    return specifier?.text === "schemafor" && checker.kindName(statement.kind).startsWith("Import") && !isExported;
  });
  return imports.filter((declaration) => {
    const bindings = declaration.importClause?.namedBindings;
    const nodes = [
      declaration.name,
      declaration.importClause?.name,
      bindings?.name,
      ...(bindings?.elements ?? []).map(({ name }) => name),
    ];
    const names = nodes.flatMap((node) => node?.text ?? []);
    let isUsed = names.length === 0;
    // An identifier may also be spelt with an escape.
    walkMatches(file, new RegExp([...names.map(escapePattern), "\\\\u"].join("|"), "g"), (node) => {
      const kind = checker.kindName(node.kind);
      isUsed ||= kind === "Identifier" && names.includes(node.text!);
      return !replaced.has(node) && node !== declaration && !TYPE_CONTEXTS.has(kind);
    });
    return !isUsed;
  });
}

/** The module that a codec's code calls, and a file's name for it. */
export const SUPPORT_MODULE = { name: "_sfCodec", specifier: "schemafor/codec/runtime" };

/**
 * Makes the calls of `codecFor` go to the support module, so that a bundle has no more of it than their code uses. Only
 * a file that imports `schemafor/codec` itself is sure to find that module. Gives the same list if nothing changes.
 */
export function withSupportImport(checker: Checker, file: SourceFile, edits: Edit[]): Edit[] {
  const isDirect = (edit: Edit): edit is Edit & { kind: "append" } =>
    edit.kind === "append" && edit.isPure === true && /^[\p{ID_Continue}$.]+<$/u.test(headOf(edit.node));
  const node = file.statements.find(
    (statement) =>
      statement.moduleSpecifier?.text === "schemafor/codec" &&
      checker.kindName(statement.kind) === "ImportDeclaration" &&
      !/^import\s+type\b/.test(textOf(statement)),
  );
  if (!node || !edits.some(isDirect)) return edits;
  const callee = `${SUPPORT_MODULE.name}.linked`;
  return [
    { kind: "import", node, ...SUPPORT_MODULE },
    ...edits.map((edit) => (isDirect(edit) ? { ...edit, callee } : edit)),
  ];
}

function headOf(call: Node): string {
  return sourceOf(call).text.slice(call.getStart(), call.typeArguments![0]!.pos);
}
