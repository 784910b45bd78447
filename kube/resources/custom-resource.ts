import { notTransformed, type Derived, type SchemaObject } from "../../runtime/core/index.js";
import { crdOf, type CustomResourceDefinition } from "./crd.js";
import { resourceFaults } from "./faults.js";
import type { CustomObject, ObjectMeta, Wire } from "./objects.js";
import { pluralOf, rootSchemaOf, type CustomResourceOptions, type Scope } from "./options.js";
import type { Resource } from "./resource.js";
import { warnOfSize } from "./size.js";

export interface CustomResource<Spec, Status = never, S extends Scope = Scope> extends Resource<
  CustomObject<Spec, Status>,
  S
> {
  readonly crd: CustomResourceDefinition;
  /** A new object, ready to be sent to the server. */
  create(name: string, spec: Wire<Spec>, metadata?: Omit<ObjectMeta, "name">): CustomObject<Spec, Status>;
}

type Structural<T> = Derived<T, { dialect: "kubernetes" }>;

/**
 * A kind of your own, with its CRD. A `Status` turns the status subresource on. The build supplies the schemas.
 * @schemafor customResource
 */
export function customResource<Spec, Status = never>(
  options: CustomResourceOptions & { scope: "Cluster" },
  spec?: Structural<Spec>,
  status?: Structural<Status>,
): CustomResource<Spec, Status, "Cluster">;
/**
 * A kind of your own, with its CRD. A `Status` turns the status subresource on. The build supplies the schemas.
 * @schemafor customResource
 */
export function customResource<Spec, Status = never>(
  options: CustomResourceOptions & { scope?: "Namespaced" },
  spec?: Structural<Spec>,
  status?: Structural<Status>,
): CustomResource<Spec, Status, "Namespaced">;
/** @schemafor customResource */
export function customResource<Spec, Status = never>(
  options: CustomResourceOptions,
  spec?: Structural<Spec>,
  status?: Structural<Status>,
): CustomResource<Spec, Status>;
export function customResource(
  options: CustomResourceOptions,
  spec?: SchemaObject,
  status?: SchemaObject,
): CustomResource<unknown, unknown> {
  if (!spec && !options.schema) throw notTransformed("customResource");
  const root = rootSchemaOf(options, spec, status);
  const faults = resourceFaults(options, root);
  if (faults.length > 0) throw new TypeError(`customResource ${options.kind}: ${faults.join("\n")}`);

  const { kind, scope = "Namespaced" } = options;
  const apiVersion = `${options.group}/${options.version}`;
  return {
    apiVersion,
    kind,
    plural: pluralOf(options),
    scope,
    crd: warnOfSize(crdOf(options, root)),
    create: (name, value, metadata) => ({ apiVersion, kind, metadata: { name, ...metadata }, spec: value }),
  };
}
