import { jsonEqual, type JsonSchema } from "../core/index.js";
import { documentOf, SchemaError, type Document } from "../document/index.js";
import { createSolver, formulaOf, Logic, shapesIn } from "../sets/index.js";
import { declaredDialect } from "../values/index.js";
import { changesBetween } from "./changes.js";
import { directionOf, type Side } from "./direction.js";
import type { Change, Compatibility, CompatibilityOptions, Direction } from "./types.js";

const DRAFTS = { "openapi-3.0": "openapi", kubernetes: "crd" } as const;

/**
 * Compares the sets of values that two schemas accept. Throws a `SchemaError` for a schema that is malformed, or that
 * refers to another document.
 */
export function compatibility(
  before: JsonSchema,
  after: JsonSchema,
  options: CompatibilityOptions = {},
): Compatibility {
  const { dialect, strict = false } = options;
  if (dialect !== undefined && !Object.hasOwn(DRAFTS, dialect))
    throw new TypeError(
      `compatibility() has no dialect ${JSON.stringify(dialect)}. Use "openapi-3.0" or "kubernetes", or none.`,
    );
  const [older, newer] = (["before", "after"] as const).map((side) => {
    try {
      return documentOf(side === "before" ? before : after, dialect && DRAFTS[dialect]);
    } catch (thrown) {
      if (thrown instanceof SchemaError) thrown.side = side;
      throw thrown;
    }
  }) as [Document, Document];

  const logic = new Logic();
  const shapeOf = shapesIn(logic, true);
  const sideOf = (document: Document, schema: JsonSchema): Side => {
    const isForKubernetes = dialect === "kubernetes" && declaredDialect(schema) === undefined;
    return { document, isForKubernetes, shape: shapeOf(formulaOf(logic, document, isForKubernetes)) };
  };
  // One schema means the same on both sides, even where we cannot say what.
  const isSame = jsonEqual(before, after);
  const old = sideOf(isSame ? { ...older, doubt: undefined } : older, before);
  const current = isSame ? old : sideOf(newer, after);
  const context = { logic, shapeOf, solver: createSolver(logic), isStrict: strict };

  let backward: Direction | undefined, forward: Direction | undefined, changes: Change[] | undefined;
  return {
    get backward() {
      return (backward ??= directionOf(context, old, current));
    },
    get forward() {
      return (forward ??= directionOf(context, current, old));
    },
    get changes() {
      return (changes ??= changesBetween(context, old.shape, current.shape));
    },
  };
}
