import { walkMatches, type Checker, type Node, type SourceFile } from "../compiler/index.js";
import { escapePattern } from "../model/index.js";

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
