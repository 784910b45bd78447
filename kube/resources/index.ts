// Takes the options and schemas of a resource, and gives its descriptor and its CRD.
// It talks to no server.

export { crdOf, type CustomResourceDefinition } from "./crd.js";
export { customResource, type CustomResource } from "./custom-resource.js";
export { deepMergeBy, type DeepMerge, type MergeRule, type Overlay } from "./deep-merge.js";
export { resourceFaults } from "./faults.js";
export { mergeCrds, type MergeOptions } from "./merge-crds.js";
export type { CustomObject, KubernetesObject, ObjectMeta, OwnerReference, Wire } from "./objects.js";
export { rootSchemaOf, type CustomResourceOptions, type PrinterColumn, type Scale, type Scope } from "./options.js";
export { resource, type ObjectOf, type Resource, type ResourceOptions } from "./resource.js";
export { isSameVersion } from "./selectable-fields.js";
export { sizeFault } from "./size.js";
