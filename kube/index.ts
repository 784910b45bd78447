// The entry point `schemafor/kube`: resources and their CRDs, without a client.

export type { Rule } from "../runtime/dialects/kubernetes/index.js";
export {
  customResource,
  deepMergeBy,
  mergeCrds,
  resource,
  type CustomObject,
  type CustomResource,
  type CustomResourceDefinition,
  type CustomResourceOptions,
  type DeepMerge,
  type KubernetesObject,
  type MergeOptions,
  type ObjectMeta,
  type ObjectOf,
  type Overlay,
  type OwnerReference,
  type PrinterColumn,
  type Resource,
  type ResourceOptions,
  type Scale,
  type Scope,
  type Wire,
} from "./resources/index.js";
