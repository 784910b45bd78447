/** A result's type as it is in memory. Each place lists the forms that a value may have there; the root's is the first. */
export type Outline = readonly (readonly Form[])[];

/** A number is the index of a place, unless it says otherwise. */
export type Form =
  | { readonly kind: "toJSON"; readonly gives: number }
  /** The encoder takes these as they are, though they may have a `toJSON()`. */
  | { readonly kind: "builtin"; readonly name: string }
  | { readonly kind: "conversion"; readonly index: number }
  /** An array or a Set. */
  | { readonly kind: "list"; readonly leading: readonly number[]; readonly others: readonly number[] }
  | { readonly kind: "map"; readonly key: number; readonly value: number }
  | ObjectForm;

export interface ObjectForm {
  readonly kind: "object";
  readonly properties: readonly {
    readonly name: string;
    readonly optional?: boolean;
    /** All its values, if they are literals. */
    readonly tags?: readonly unknown[];
    /** Absent if it is not written. */
    readonly place?: number;
  }[];
  /** The values of its index signatures. */
  readonly others: readonly number[];
  readonly privates?: readonly string[];
}
