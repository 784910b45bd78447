import type * as Codec from "@jridgewell/sourcemap-codec";
import type { Splice } from "./text.js";

/** The package's own CommonJS declarations do not parse. */
type Remapping = (
  maps: unknown[],
  loader: () => null,
  options: { decodedMappings: true },
) => { mappings: Codec.SourceMapMappings; names: string[]; sourcesContent?: string[] };

/** Changes to a compiled text, in order, none of which adds or removes a line. */
interface Later {
  readonly text: string;
  readonly splices: readonly Splice[];
}

/** Joins the map of compiled text with the map of the rewrite that came before, so that it leads to the user's own text. */
export function composeMaps(compiled: string, rewritten: string, later?: Later): string {
  const remapping = require("@jridgewell/remapping") as Remapping;
  const { encode } = require("@jridgewell/sourcemap-codec") as typeof Codec;
  const outer = JSON.parse(compiled) as { sourcesContent?: string[] };
  const { mappings, names, sourcesContent } = remapping([outer, rewritten], () => null, { decodedMappings: true });
  if (later) shiftColumns(mappings, later);
  return JSON.stringify({
    ...outer,
    names,
    mappings: encode(mappings),
    ...(outer.sourcesContent && { sourcesContent }),
  });
}

function shiftColumns(mappings: Codec.SourceMapMappings, { text, splices }: Later): void {
  const laterStarts = Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (found) => found.index + found[0].length);
  // A byte-order mark takes no column.
  const starts = [text.startsWith("\uFEFF") ? 1 : 0, ...laterStarts];
  let line = starts.length - 1;
  // From the end, so that the columns still to be compared have not moved.
  for (const { start, end, text: code } of splices.toReversed()) {
    while (starts[line]! > start) line--;
    const column = start - starts[line]!;
    for (const segment of mappings[line] ?? []) if (segment[0] > column) segment[0] += code.length - (end - start);
  }
}

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(?=\s*$)/;

export function changeInlineMap(code: string, change: (map: string) => string): string {
  return code.replace(
    INLINE_MAP,
    (_, start: string, encoded: string) =>
      start + Buffer.from(change(Buffer.from(encoded, "base64").toString())).toString("base64"),
  );
}

export function withInlineMap(code: string, map: string): string {
  const url = `data:application/json;base64,${Buffer.from(map).toString("base64")}`;
  return `${code.replace(/\/\/# sourceMappingURL=.*\s*$/, "")}//# sourceMappingURL=${url}`;
}
