import { siteOf, textOf, type Checker, type Node, type SourceFile, type Symbol } from "../compiler/index.js";
import { warning, type Problem } from "../model/index.js";

/** A warning for each export of these files that leads nowhere, which the checker leaves out of their exports. */
export function unresolvedExports(checker: Checker, files: readonly SourceFile[]): Problem[] {
  const problems: Problem[] = [];
  const report = (node: Node): void => {
    const message = `${textOf(node)} cannot be resolved, so the types that it would export are left out. Mend the path or the name, or install the package.`;
    problems.push(warning("unresolved-type", message, siteOf(node)));
  };
  const modules = new Set(files.flatMap((file) => checker.moduleSymbol(file) ?? []));
  const follow = (symbol: Symbol): void => void (symbol.flags & checker.flags.symbol.Namespace && modules.add(symbol));

  for (const module of modules) {
    const exported = checker.exportsOf(module);
    exported.forEach(follow);
    const statements = checker.declarations(module).flatMap((node) => [...((node.body ?? node).statements ?? [])]);
    for (const { kind, moduleSpecifier, exportClause } of statements) {
      if (checker.kindName(kind) !== "ExportDeclaration") continue;
      const target = moduleSpecifier && checker.symbolAt(moduleSpecifier);
      if (moduleSpecifier && !target) report(moduleSpecifier);
      else if (target && !exportClause) follow(target);
      else for (const { name } of exportClause!.elements ?? []) if (!exported.has(name!.text!)) report(name!);
    }
  }
  return problems;
}
