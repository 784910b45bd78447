import type { SchemaObject } from "../../runtime/core/index.js";
import type { Rule } from "../../runtime/dialects/kubernetes/index.js";

export type Scope = "Namespaced" | "Cluster";

export interface PrinterColumn {
  readonly name: string;
  /** Such as `.spec.replicas` or `.status.conditions[?(@.type=="Ready")].status`. */
  readonly jsonPath: string;
  /** The default is the type of the field. */
  readonly type?: "integer" | "number" | "string" | "boolean" | "date";
  readonly format?: "int32" | "int64" | "float" | "double" | "byte" | "date" | "date-time" | "password";
  readonly description?: string;
  /** Above 0, the column is shown only by `kubectl get -o wide`. */
  readonly priority?: number;
}

export interface Scale {
  readonly specReplicasPath: `.spec.${string}`;
  readonly statusReplicasPath: `.status.${string}`;
  readonly labelSelectorPath?: `.spec.${string}` | `.status.${string}`;
}

export interface CustomResourceOptions {
  readonly group: string;
  readonly version: string;
  readonly kind: string;
  /** The default is `Namespaced`. */
  readonly scope?: Scope;
  /** The default is the English plural of the lower-cased kind. */
  readonly plural?: string;
  /** The default is made from the kind. */
  readonly singular?: string;
  readonly shortNames?: readonly string[];
  readonly categories?: readonly string[];
  /** The default is the description of the spec's type. */
  readonly description?: string;
  readonly scale?: Scale;
  readonly printerColumns?: readonly PrinterColumn[];
  /** Paths such as `.spec.color`, for field selectors. There may be at most 8. */
  readonly selectableFields?: readonly string[];
  /** The labels and annotations of the CRD itself. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly annotations?: Readonly<Record<string, string>>;
  /** Rules on the whole object, which can relate `self.spec`, `self.status` and `self.metadata.name`. */
  readonly rules?: readonly (string | Rule)[];
  readonly served?: boolean;
  /** `true`, or the warning that clients get. */
  readonly deprecated?: boolean | string;
  /** A hand-written `openAPIV3Schema` for the whole object. Nothing is derived, and it is used as it is. */
  readonly schema?: SchemaObject;
}

export function pluralOf({ kind, plural }: Pick<CustomResourceOptions, "kind" | "plural">): string {
  const word = kind.toLowerCase();
  return (
    plural ??
    (/(?:[sxz]|[cs]h)$/.test(word) ? `${word}es` : /[^aeiou]y$/.test(word) ? `${word.slice(0, -1)}ies` : `${word}s`)
  );
}

/** The schema of a whole object. The server adds `apiVersion`, `kind` and `metadata` by itself. */
export function rootSchemaOf(
  options: CustomResourceOptions,
  spec: SchemaObject | undefined,
  status: SchemaObject | undefined,
): SchemaObject {
  const description = options.description ?? spec?.description;
  const root: SchemaObject = options.schema ?? {
    type: "object",
    properties: { spec: spec!, ...(status && { status }) },
    required: ["spec"],
  };
  const rules = [
    ...(root["x-kubernetes-validations"] ?? []),
    ...(options.rules ?? []).map((rule) => (typeof rule === "string" ? { rule } : rule)),
  ];
  return {
    ...(description !== undefined && { description }),
    ...root,
    ...(rules.length > 0 && { "x-kubernetes-validations": rules }),
  };
}
