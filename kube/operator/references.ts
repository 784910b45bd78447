import type { KubernetesObject, OwnerReference, Resource } from "../resources/index.js";

export interface ObjectRef {
  readonly name: string;
  readonly namespace?: string;
}

export interface OwnerReferenceOptions {
  /** The default is true. An object has one controller at most, and any number of other owners. */
  readonly controller?: boolean;
  /**
   * A deletion of the owner in the foreground waits for this child. Some clusters let only those set it who may
   * `update` the owner's `finalizers` subresource.
   */
  readonly blockOwnerDeletion?: boolean;
}

/** For a child's `metadata.ownerReferences`: it names `owner` as its controller, and is collected along with it. */
export function ownerReference(owner: KubernetesObject, options?: OwnerReferenceOptions): OwnerReference;
// For `owners.map(ownerReference)`, whose second argument is a number.
export function ownerReference(owner: KubernetesObject): OwnerReference;
export function ownerReference(
  owner: KubernetesObject,
  { controller = true, blockOwnerDeletion }: OwnerReferenceOptions = {},
): OwnerReference {
  const { apiVersion, kind, metadata: { name, uid } = {} } = owner;
  if (!apiVersion || !kind || !name || !uid)
    throw new TypeError("An owner needs an apiVersion, a kind, a name and a uid. Use the object that the server gave.");
  return { apiVersion, kind, name, uid, controller, ...(blockOwnerDeletion !== undefined && { blockOwnerDeletion }) };
}

export function refOf({ metadata }: KubernetesObject): ObjectRef {
  return { name: metadata?.name ?? "", namespace: metadata?.namespace };
}

export function keyOf({ name, namespace }: ObjectRef): string {
  return namespace ? `${namespace}/${name}` : name;
}

/** A reference may have been written through any version of the owner's group. */
export function ownersOf({ metadata }: KubernetesObject, owner: Resource): ObjectRef[] {
  return (metadata?.ownerReferences ?? [])
    .filter(({ apiVersion, kind }) => kind === owner.kind && groupOf(apiVersion) === groupOf(owner.apiVersion))
    .map(({ name }) => ({ name, namespace: metadata?.namespace }));
}

function groupOf(apiVersion: string): string {
  return apiVersion.slice(0, apiVersion.indexOf("/") + 1);
}
