import { memo } from "../../../../support/memo.js";
import {
  declaredTypes,
  exportedTypes,
  isGeneric,
  requestOf,
  requestOfNode,
  siteOfType,
  whyNotDerivable,
  type NamedType,
} from "../../../../transformer/calls/exports.js";
import { findCalls, isCodec, type Call, type Request } from "../../../../transformer/calls/find.js";
import type { Checker, Symbol } from "../../../../transformer/compiler/checker.js";
import { siteOf, textOf, walk, type Node, type SourceFile } from "../../../../transformer/compiler/nodes.js";
import type { Site } from "../../../../transformer/model/site.js";

/** Something in the source whose schema can be shown. */
export interface Root {
  readonly name: string;
  readonly site: Site;
  /** Absent for a call that is at fault. */
  readonly request: Request | undefined;
  readonly call?: Call;
}

const ALIAS = "__schemafor";

function typesIn(checker: Checker, file: SourceFile): NamedType[] {
  return [...exportedTypes(checker, file), ...declaredTypes(checker, file)]
    .filter((type, i, all) => all.findIndex(({ symbol }) => symbol === type.symbol) === i)
    .filter((type) => !type.name.startsWith(ALIAS) && !whyNotDerivable(checker, type));
}

/** The compiler fills in a generic's defaults only where it is mentioned. This is text to add that mentions each. */
export function mentionsOfGenerics(checker: Checker, file: SourceFile): string {
  const declared = declaredTypes(checker, file);
  const mentions = typesIn(checker, file).map(({ symbol }, i) => {
    const name = isGeneric(checker, symbol) && declared.find((type) => type.symbol === symbol)?.name;
    return name ? `\ntype ${ALIAS}${i} = ${name};` : "";
  });
  return mentions.join("");
}

/** The calls that ask for a schema, and then the types. The first of those is one that no other uses. */
export function rootsOf(checker: Checker, file: SourceFile): Root[] {
  const calls = findCalls(checker, [file])[0]!
    .calls.map(rootOfCall)
    .filter(({ request }) => request?.product !== "tools");
  const types = typesIn(checker, file).map((type, i) => {
    const mention = file.statements.find(({ name }) => name?.text === `${ALIAS}${i}`);
    const request = mention ? requestOfNode(checker, mention.type!, type.name) : requestOf(checker, type);
    return { name: type.name, site: siteOfType(checker, type), request, symbol: type.symbol };
  });
  const reach = reachIn(checker, file);
  const [widest] = types.toSorted((left, right) => reach(right.symbol) - reach(left.symbol));
  return numbered([...calls, ...new Set(widest ? [widest, ...types] : [])]);
}

/** Gives the number of the file's declarations that one leads to, itself included. */
function reachIn(checker: Checker, file: SourceFile): (symbol: Symbol) => number {
  const isOwn = (node: Node): boolean => node.getSourceFile() === file;
  const usedBy = memo((symbol: Symbol): Symbol[] => {
    const used: Symbol[] = [];
    for (const declaration of checker.declarations(symbol).filter(isOwn)) {
      walk(declaration, ({ typeName, exprName, kind, expression }) => {
        const name =
          typeName ?? exprName ?? (checker.kindName(kind) === "ExpressionWithTypeArguments" ? expression : undefined);
        const other = name && checker.symbolAt(name);
        if (other && checker.declarations(other).some(isOwn)) used.push(other);
      });
    }
    return used;
  });
  return memo((symbol: Symbol) => {
    const reached = new Set([symbol]);
    for (const one of reached) for (const next of usedBy(one)) reached.add(next);
    return reached.size;
  });
}

function rootOfCall(call: Call): Root {
  const { node, replacement, appended } = call;
  const request = replacement ?? appended.find(Boolean);
  return {
    name: `${textOf(node.expression!.name ?? node.expression!)}<${request?.label ?? ""}>()`,
    site: siteOf(node.typeArguments?.[0] ?? node),
    // A codec's own product is code, which the page has no use for.
    request: request && isCodec(request) ? { ...request, product: "schema" } : request,
    call,
  };
}

function numbered(roots: readonly Root[]): Root[] {
  const counts = new Map<string, number>();
  return roots.map((root) => {
    const count = (counts.get(root.name) ?? 0) + 1;
    counts.set(root.name, count);
    return count === 1 ? root : { ...root, name: `${root.name} (${count})` };
  });
}
