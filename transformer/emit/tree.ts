import type * as TypeScript from "typescript";
import type { Ts } from "../compiler/index.js";
import type { Edit } from "./edit.js";
import { UNTYPED } from "./literal.js";
import { adoptChildren } from "./parents.js";

/** Makes a file's edits in the classic compiler's syntax tree. */
export function applyEdits(
  ts: Ts,
  context: TypeScript.TransformationContext,
  file: TypeScript.SourceFile,
  edits: readonly Edit[],
): TypeScript.SourceFile {
  const { factory } = context;
  const byNode = new Map<unknown, Edit>(edits.map((edit) => [edit.node, edit]));
  const isUntouched = file === ts.getOriginalNode(file);
  const ancestors = new Set<unknown>();
  for (const { node } of edits) for (let outer = node.parent; outer; outer = outer.parent) ancestors.add(outer);

  // The printer writes an identifier's text as it is. That spares the later transformers a node for every keyword.
  const verbatim = (code: string): TypeScript.Expression => factory.createIdentifier(code.replaceAll(UNTYPED, ""));

  const foreign = new Set<TypeScript.Node>();
  const visit = (node: TypeScript.Node): TypeScript.VisitResult<TypeScript.Node> => {
    if (!node.parent) foreign.add(node);
    const original = ts.getOriginalNode(node);
    const edit = byNode.get(original);
    if (!edit || edit.kind === "declare")
      return isUntouched && !ancestors.has(node) ? node : ts.visitEachChild(node, visit, context);
    if (edit.kind === "remove") return factory.createNotEmittedStatement(node);
    if (edit.kind === "import") {
      const bindings = factory.createNamespaceImport(factory.createIdentifier(edit.name));
      const clause = factory.createImportClause(false, undefined, bindings);
      return [factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(edit.specifier)), node];
    }
    if (edit.kind === "extend") {
      const base = ts.visitEachChild(node, visit, context) as TypeScript.ExpressionWithTypeArguments;
      const filling = factory.createCallExpression(verbatim(`(${edit.code})`), undefined, [base.expression]);
      return factory.updateExpressionWithTypeArguments(base, filling, base.typeArguments);
    }
    if (edit.kind === "replace") {
      const literal = verbatim(needsParentheses(ts, original) ? `(${edit.code})` : edit.code);
      return ts.setTextRange(factory.createPartiallyEmittedExpression(literal), node);
    }
    const call = ts.visitEachChild(node, visit, context) as TypeScript.CallExpression | TypeScript.NewExpression;
    const args = [...(call.arguments ?? []), ...edit.codes.map(verbatim)];
    if (ts.isNewExpression(call)) return factory.updateNewExpression(call, call.expression, call.typeArguments, args);
    const updated = factory.updateCallExpression(
      call,
      edit.callee ? verbatim(edit.callee) : call.expression,
      call.typeArguments,
      args,
    );
    return edit.isPure
      ? ts.addSyntheticLeadingComment(updated, ts.SyntaxKind.MultiLineCommentTrivia, "#__PURE__")
      : updated;
  };
  const edited = ts.visitEachChild(file, visit, context);
  const declared = edits.flatMap((edit) =>
    edit.kind === "declare" ? factory.createExpressionStatement(verbatim(edit.code)) : [],
  );
  const statements = ts.setTextRange(factory.createNodeArray([...edited.statements, ...declared]), edited.statements);
  const result = declared.length === 0 ? edited : factory.updateSourceFile(edited, statements);
  adoptChildren(ts, result, foreign);
  return result;
}

/** At the start of a statement or an arrow function's body, a brace would open a block. */
function needsParentheses(ts: Ts, { parent }: TypeScript.Node): boolean {
  return !(
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isArrayLiteralExpression(parent)
  );
}
