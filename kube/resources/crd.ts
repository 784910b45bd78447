import { cloneJson, type SchemaObject } from "../../runtime/core/index.js";
import { columnTypeOf, fieldAt } from "./fields.js";
import type { ObjectMeta } from "./objects.js";
import { pluralOf, type CustomResourceOptions, type PrinterColumn, type Scale, type Scope } from "./options.js";

export interface CrdVersion {
  name: string;
  served: boolean;
  storage: boolean;
  deprecated?: boolean;
  deprecationWarning?: string;
  additionalPrinterColumns?: PrinterColumn[];
  selectableFields?: { jsonPath: string }[];
  subresources?: { status?: object; scale?: Scale };
  schema: { openAPIV3Schema: SchemaObject };
}

export interface WebhookClientConfig {
  url?: string;
  service?: { namespace: string; name: string; path?: string; port?: number };
  caBundle?: string;
}

export interface CustomResourceDefinition {
  apiVersion: "apiextensions.k8s.io/v1";
  kind: "CustomResourceDefinition";
  metadata: ObjectMeta & { name: string };
  spec: {
    group: string;
    scope: Scope;
    names: {
      kind: string;
      listKind?: string;
      plural: string;
      singular?: string;
      shortNames?: string[];
      categories?: string[];
    };
    conversion?: {
      strategy: "None" | "Webhook";
      webhook?: { clientConfig: WebhookClientConfig; conversionReviewVersions: string[] };
    };
    versions: CrdVersion[];
  };
  /** Written by the server. */
  status?: {
    conditions?: { type: string; status: string; reason?: string; message?: string }[];
    storedVersions?: string[];
  };
}

/** The options must have passed `resourceFaults`. */
export function crdOf(options: CustomResourceOptions, root: SchemaObject): CustomResourceDefinition {
  const {
    group,
    kind,
    scope = "Namespaced",
    singular = kind.toLowerCase(),
    shortNames,
    categories,
    labels,
    annotations,
  } = options;
  const plural = pluralOf(options);
  return cloneJson({
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name: `${plural}.${group}`, ...(labels && { labels }), ...(annotations && { annotations }) },
    spec: {
      group,
      scope,
      names: {
        kind,
        listKind: `${kind}List`,
        plural,
        singular,
        ...(shortNames && { shortNames: [...shortNames] }),
        ...(categories && { categories: [...categories] }),
      },
      versions: [versionOf(options, root)],
    },
  });
}

function versionOf(options: CustomResourceOptions, root: SchemaObject): CrdVersion {
  const { version: name, served = true, deprecated, scale, printerColumns, selectableFields } = options;
  const subresources = { ...(root.properties?.status !== undefined && { status: {} }), ...(scale && { scale }) };
  const typed = (column: PrinterColumn): PrinterColumn => ({
    ...column,
    type: column.type ?? columnTypeOf(fieldAt(root, column.jsonPath) as SchemaObject),
  });
  return {
    name,
    served,
    storage: true,
    ...(deprecated && { deprecated: true }),
    ...(typeof deprecated === "string" && { deprecationWarning: deprecated }),
    ...(printerColumns && { additionalPrinterColumns: printerColumns.map(typed) }),
    ...(selectableFields && { selectableFields: selectableFields.map((jsonPath) => ({ jsonPath })) }),
    ...(Object.keys(subresources).length > 0 && { subresources }),
    schema: { openAPIV3Schema: root },
  };
}
