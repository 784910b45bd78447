import type { SchemaObject } from "../../../../runtime/core/schema-object.js";
import { compatibility } from "../../../../runtime/diff/index.js";
import type { Compiled, EditorDiagnostic } from "../protocol.js";
import type { State } from "../state.js";
import { readSource } from "./source.js";
import { printed } from "./to-schema.js";

interface Version {
  readonly diagnostics: EditorDiagnostic[];
  readonly roots?: string[];
  readonly root?: string;
  readonly schema?: SchemaObject;
}

function versionOf(text: string, wanted: string | undefined, { contract }: State): Version {
  const source = readSource(text, { contract });
  if (Array.isArray(source)) return { diagnostics: source };
  const roots = source.roots.filter(({ request }) => request?.product === "schema");
  const root = roots.find(({ name }) => name === wanted) ?? roots[0];
  const { value, problems = [] } = root ? source.engine.derive(root.request!) : {};
  const names = roots.map(({ name }) => name);
  return {
    diagnostics: source.diagnostics(root, problems),
    roots: names,
    root: root?.name,
    schema: value as SchemaObject | undefined,
  };
}

/** Holds a type against the one of its name in the old version, or else against that version's main type. */
export function compare(state: State): Compiled {
  const { schema, ...after } = versionOf(state.source, state.root, state);
  const before = versionOf(state.before ?? "", after.root, state);
  const comparison = schema &&
    before.schema && { ...compatibility(before.schema, schema), names: [before.root!, after.root!] as const };
  // It is not shown, but a switch of direction carries it over.
  const output = schema && printed(schema, "schema", state);
  return { ...after, output, diagnosticsBefore: before.diagnostics, comparison };
}
