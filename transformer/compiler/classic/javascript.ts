import type * as TypeScript from "typescript";
import type { Node, Ts } from "../index.js";

/** Shows the declarations of a JavaScript file as TypeScript 7 has them: a `@typedef` is an alias, a `@type` an annotation. */
export interface JavaScriptView {
  of(node: TypeScript.Node): Node;
  /** The compiler's own node behind one that may be a view. */
  original(node: Node): TypeScript.Node;
}

export function javaScriptView(ts: Ts): JavaScriptView {
  const { SyntaxKind } = ts;
  const views = new WeakMap<TypeScript.Node, Node>();
  const originals = new WeakMap<Node, TypeScript.Node>();
  const kinds = new Map([
    [SyntaxKind.JSDocTypedefTag, SyntaxKind.TypeAliasDeclaration],
    [SyntaxKind.JSDocTypeLiteral, SyntaxKind.TypeLiteral],
    [SyntaxKind.JSDocPropertyTag, SyntaxKind.PropertySignature],
  ]);

  function fieldOf(node: TypeScript.Node, field: string | symbol): unknown {
    const own: unknown = Reflect.get(node, field);
    const isTag = ts.isJSDocTypedefTag(node) || ts.isJSDocPropertyTag(node);
    switch (field) {
      case "kind":
        return kinds.get(node.kind) ?? own;
      case "type":
        if (isTag) return node.typeExpression;
        if (ts.isBinaryExpression(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node))
          return ts.getJSDocType(node);
        return own;
      case "name":
        return ts.isJSDocPropertyTag(node) && ts.isQualifiedName(node.name) ? node.name.right : own;
      case "members":
        return ts.isJSDocTypeLiteral(node) ? (node.jsDocPropertyTags ?? []) : own;
      case "typeParameters":
        if (!ts.isJSDocTypedefTag(node) && !ts.isClassLike(node)) return own;
        return ts.getEffectiveTypeParameterDeclarations(node);
      case "parent":
        if (ts.isJSDocTypedefTag(node)) return ts.findAncestor(node, (one) => ts.isBlock(one) || ts.isSourceFile(one));
        return ts.isJSDocTypeExpression(node.parent) ? node.parent.parent : own;
      case "forEachChild":
        return (visit: (child: Node) => unknown) => node.forEachChild((child) => visit(of(child)));
      default:
        return typeof own === "function" ? own.bind(node) : own;
    }
  }

  function shown(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(shown);
    return typeof value === "object" && value !== null && "kind" in value ? of(value as TypeScript.Node) : value;
  }

  function of(node: TypeScript.Node): Node {
    if (!(node.flags & ts.NodeFlags.JavaScriptFile) || ts.isSourceFile(node)) return node as unknown as Node;
    if (ts.isJSDocTypeExpression(node)) return of(node.type);
    let view = views.get(node);
    if (!view) {
      view = new Proxy({}, { get: (_, field) => shown(fieldOf(node, field)) }) as Node;
      views.set(node, view);
      originals.set(view, node);
    }
    return view;
  }

  return { of, original: (node) => originals.get(node) ?? (node as unknown as TypeScript.Node) };
}
