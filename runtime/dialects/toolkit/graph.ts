import type { SchemaObject } from "../../core/index.js";
import { eachSchema, type Conversion } from "./conversion.js";
import { holdsDefinitions } from "./definitions.js";

/** `from` applies `to`, through a keyword that holds it or through `$ref`. */
export interface Edge {
  readonly from: SchemaObject;
  readonly to: SchemaObject;
  readonly keyword: string;
}

export function edgesBy(conversion: Conversion, end: "from" | "to"): Map<SchemaObject, Edge[]> {
  const groups = new Map<SchemaObject, Edge[]>();
  function add(edge: Edge): void {
    const group = groups.get(edge[end]);
    if (group) group.push(edge);
    else groups.set(edge[end], [edge]);
  }
  eachSchema(conversion, (schema, { parent, keyword }) => {
    if (parent && !holdsDefinitions(keyword)) add({ from: parent, to: schema, keyword: keyword! });
    const link = conversion.links.get(schema);
    if (link) add({ from: schema, to: link.target, keyword: "$ref" });
  });
  return groups;
}

export interface Exploration {
  /** What the root applies, each schema after those that it applies, with its edges. */
  readonly reached: ReadonlyMap<SchemaObject, readonly Edge[]>;
  /** The edges that close a cycle. */
  readonly cycles: readonly Edge[];
}

/** Depth first, on a stack of its own: chains of definitions can be longer than the call stack. */
export function explore(
  conversion: Conversion,
  starts: readonly SchemaObject[] = [conversion.root],
  follows = (_: Edge): boolean => true,
): Exploration {
  const outgoing = edgesBy(conversion, "from");
  const reached = new Map<SchemaObject, readonly Edge[]>();
  const cycles: Edge[] = [];
  const started = new Set<SchemaObject>();
  const stack = starts.map((schema) => ({ schema, next: 0 })).reverse();
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    started.add(top.schema);
    const edges = outgoing.get(top.schema) ?? [];
    const edge = edges[top.next++];
    if (!edge) {
      reached.set(top.schema, edges);
      stack.pop();
    } else if (!follows(edge)) {
      continue;
    } else if (!started.has(edge.to)) {
      stack.push({ schema: edge.to, next: 0 });
    } else if (!reached.has(edge.to)) {
      cycles.push(edge);
    }
  }
  return { reached, cycles };
}
