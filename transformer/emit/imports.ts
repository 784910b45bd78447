import type { Checker } from "../checker/checker.js";
import { walk, type Node, type SourceFile } from "../checker/nodes.js";

const TYPE_CONTEXTS = new Set(["TypeReference", "TypeQuery", "InterfaceDeclaration", "TypeAliasDeclaration"]);

/**
 * The imports of schemafor that nothing needs once `replaced` calls are gone. An import is dropped whole or not at
 * all, because the compiler stops removing type-only names from a declaration that was changed.
 */
export function unusedImports(checker: Checker, file: SourceFile, replaced: ReadonlySet<Node>): Node[] {
  const imports = file.statements.filter((statement) => {
    const specifier = statement.moduleSpecifier ?? statement.moduleReference?.expression;
    return specifier?.text === "schemafor" && checker.kindName(statement.kind).startsWith("Import");
  });
  if (imports.length === 0 || replaced.size === 0) return [];

  const used = new Set<string | undefined>();
  walk(file, (node) => {
    const kind = checker.kindName(node.kind);
    if (kind === "Identifier") used.add(node.text);
    return !replaced.has(node) && !imports.includes(node) && !TYPE_CONTEXTS.has(kind);
  });
  return imports.filter((declaration) => {
    const bindings = declaration.importClause?.namedBindings;
    const names = [
      declaration.name,
      declaration.importClause?.name,
      bindings?.name,
      ...(bindings?.elements ?? []).map(({ name }) => name),
    ];
    const isExported = (declaration.modifiers?.length ?? 0) > 0;
    return !isExported && names.some(Boolean) && !names.some((name) => name && used.has(name.text));
  });
}
