import type { KubernetesObject, OwnerReference, Resource } from "../resources/index.js";

export interface ObjectRef {
  readonly name: string;
  readonly namespace?: string;
}

/** For a child's `metadata.ownerReferences`: it names `owner` as its controller, and is collected along with it. */
export function ownerReference(owner: KubernetesObject): OwnerReference {
  const { apiVersion, kind, metadata: { name, uid } = {} } = owner;
  if (!apiVersion || !kind || !name || !uid)
    throw new TypeError("An owner needs an apiVersion, a kind, a name and a uid. Use the object that the server gave.");
  return { apiVersion, kind, name, uid, controller: true };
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
