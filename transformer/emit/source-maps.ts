/** The package's own CommonJS declarations do not parse. */
type Remapping = (
  maps: unknown[],
  loader: () => null,
) => { mappings: string; names: string[]; sourcesContent?: string[] };

/** Joins the map of compiled text with the map of the rewrite that came before, so that it leads to the user's own text. */
export function composeMaps(compiled: string, rewritten: string): string {
  const remapping = require("@jridgewell/remapping") as Remapping;
  const outer = JSON.parse(compiled) as { sourcesContent?: string[] };
  const { mappings, names, sourcesContent } = remapping([outer, rewritten], () => null);
  return JSON.stringify({ ...outer, names, mappings, ...(outer.sourcesContent && { sourcesContent }) });
}

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(?=\s*$)/;

export function composeInlineMap(code: string, rewritten: () => string): string {
  return code.replace(
    INLINE_MAP,
    (_, start: string, encoded: string) =>
      start + Buffer.from(composeMaps(Buffer.from(encoded, "base64").toString(), rewritten())).toString("base64"),
  );
}

export function withInlineMap(code: string, map: string): string {
  const url = `data:application/json;base64,${Buffer.from(map).toString("base64")}`;
  return `${code.replace(/\/\/# sourceMappingURL=.*\s*$/, "")}//# sourceMappingURL=${url}`;
}
