import type { SchemaObject } from "../../core/index.js";
import type { Outline } from "./outline.js";

/** A library may ship what the build has compiled, so a change of its form needs a new number. */
export const TOOLS_FORMAT = 1;

export const TOOL_DIALECTS = ["draft-2020-12", "draft-07", "openai", "anthropic", "gemini"] as const;
export type ToolDialect = (typeof TOOL_DIALECTS)[number];

/** From the function's tags of the same names. A host may use them to decide whether to ask the user first. */
export interface Hints {
  readonly readOnly?: boolean;
  readonly destructive?: boolean;
  readonly idempotent?: boolean;
  readonly openWorld?: boolean;
}

/** Where one argument of the function comes from. */
export type Argument =
  | { readonly kind: "value" | "rest"; readonly name: string }
  | { readonly kind: "omitted" }
  | { readonly kind: "whole" | "signal"; readonly isOptional: boolean };

/** All of a compiled tool that is not code. */
export interface Described {
  /** The property that holds the function. */
  readonly key: string;
  /** Whether the object may lack it. */
  readonly isOptional?: boolean;
  readonly list: readonly Argument[];
  readonly name: string;
  readonly title?: string;
  readonly description?: string;
  readonly hints: Hints;
  readonly dialect: string;
  readonly parameters: SchemaObject;
  readonly output?: SchemaObject;
  /** Absent if the result has no `toJSON()` and no private field. */
  readonly outline?: Outline;
}
