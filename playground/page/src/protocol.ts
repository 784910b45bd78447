import type { Dialect } from "../../../runtime/core/options.js";
import type { Compatibility } from "../../../runtime/diff/types.js";
import type { JsonSchema } from "../../../runtime/core/schema-object.js";

/** An error or a warning about a range of an editor's text. */
export interface EditorDiagnostic {
  readonly severity: "error" | "warning";
  readonly code?: string;
  readonly message: string;
  readonly from: number;
  readonly to: number;
}

export type Language = "typescript" | "json" | "yaml";

/** What a value is checked against. */
export interface Target {
  readonly schema: JsonSchema;
  /** Of its type, for the verdict. */
  readonly name?: string;
  /** Absent for a schema that the user wrote, which comes as its types read it, in draft 2020-12. */
  readonly dialect?: Dialect;
}

export interface Output {
  readonly text: string;
  readonly language: Language;
  readonly fileName: string;
  /** Said when the source has overruled a picker. */
  readonly note?: string;
  /** Absent if the output is no single schema. */
  readonly target?: Target;
}

export interface Compiled {
  readonly diagnostics: readonly EditorDiagnostic[];
  /** What there is to choose from. Absent if the source could not be read that far. */
  readonly roots?: readonly string[];
  /** The one of those that is shown. */
  readonly root?: string;
  readonly output?: Output;
  /** For a comparison: those of the old version, and the result if both versions have a schema. */
  readonly diagnosticsBefore?: readonly EditorDiagnostic[];
  readonly comparison?: Comparison;
}

export interface Comparison extends Compatibility {
  /** Of the old type and the new. */
  readonly names: readonly [string, string];
}

export interface Validation extends Target {
  readonly text: string;
}

export interface Sampling extends Target {
  readonly seed: number;
}

export interface Verdict {
  readonly kind: "valid" | "invalid" | "not-json";
  readonly diagnostics: readonly EditorDiagnostic[];
  /** Whether the validator stopped at its limit. */
  readonly mayHaveMore?: boolean;
  /** The rules that were applied, in a sentence. */
  readonly basis: string;
}

export type Outcome<Answer> = { readonly answer: Answer } | { readonly failure: string };

export type WorkerMessage<Answer> = "ready" | Outcome<Answer>;
