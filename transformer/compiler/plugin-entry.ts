import { isRecord } from "../../runtime/core/index.js";

/** The keys of a `plugins` entry that belong to ts-patch, ttypescript or the language service. */
// prettier-ignore
const HOST_KEYS = new Set([
  "transform", "name", "type", "import", "after", "afterDeclarations", "transformProgram", "isEsm", "tsConfig",
  "resolvePathAliases",
]);

export function optionsOfEntry(entry: object | undefined): Record<string, unknown> {
  return Object.fromEntries(Object.entries(entry ?? {}).filter(([key]) => !HOST_KEYS.has(key)));
}

export const TRANSFORMER = "schemafor/transformer";

/** Whether a `plugins` entry loads this package's transformer, by its name or by a path. */
export function isOwnEntry(entry: unknown): entry is { transform: string; transformProgram?: boolean } {
  if (!isRecord(entry) || typeof entry.transform !== "string") return false;
  return entry.transform === TRANSFORMER || entry.transform.endsWith("dist/cjs/transformer/plugin/transformer.js");
}

export const EDITOR_PLUGIN = "schemafor/editor";
