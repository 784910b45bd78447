import {
  declaredTypes,
  exportedTypes,
  requestOf,
  siteOfType,
  whyNotDerivable,
} from "../../../../transformer/calls/exports.js";
import { findCalls, isCodec, type Call, type Request } from "../../../../transformer/calls/find.js";
import type { Checker } from "../../../../transformer/compiler/checker.js";
import { siteOf, textOf, type SourceFile } from "../../../../transformer/compiler/nodes.js";
import type { Site } from "../../../../transformer/model/site.js";

/** Something in the source whose schema can be shown. */
export interface Root {
  readonly name: string;
  readonly site: Site;
  /** Absent for a call that is at fault. */
  readonly request: Request | undefined;
  readonly call?: Call;
}

/** The calls that ask for a schema, then the exported types, then the other types. */
export function rootsOf(checker: Checker, file: SourceFile): Root[] {
  const calls = findCalls(checker, [file])[0]!.calls.map(rootOfCall);
  const types = [...exportedTypes(checker, file), ...declaredTypes(checker, file)]
    .filter((type, i, all) => all.findIndex(({ symbol }) => symbol === type.symbol) === i)
    .filter((type) => !whyNotDerivable(checker, type))
    .map((type) => ({ name: type.name, site: siteOfType(checker, type), request: requestOf(checker, type) }));
  return numbered([...calls, ...types]);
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
