export type { CustomResourceOptions, PrinterColumn, Rule, Scale, Scope } from "../runtime/kubernetes/options.js";
export type { CustomResourceDefinition } from "./crd.js";
export { customResource, type CustomResource } from "./custom-resource.js";
export { mergeCrds, type MergeOptions } from "./merge-crds.js";
export type { CustomObject, KubernetesObject, ObjectMeta, OwnerReference, Wire } from "./objects.js";
export { resource, type ObjectOf, type Resource, type ResourceOptions } from "./resource.js";
