/** An error or a warning, before it has a place. */
export interface BareProblem {
  readonly severity: "error" | "warning";
  /** The cause, then the way out. */
  readonly message: string;
}

export interface SchemaProblem extends BareProblem {
  /** A JSON pointer into the schema as it was given. */
  readonly pointer: string;
}
