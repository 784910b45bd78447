import type { Resource } from "../resources/index.js";

type Identity = Pick<Resource, "apiVersion" | "kind">;

const OWN_KINDS: Readonly<Record<string, Identity>> = {
  scale: { apiVersion: "autoscaling/v1", kind: "Scale" },
  eviction: { apiVersion: "policy/v1", kind: "Eviction" },
  binding: { apiVersion: "v1", kind: "Binding" },
  token: { apiVersion: "authentication.k8s.io/v1", kind: "TokenRequest" },
};

/** The kind of a subresource's body. Most take their parent's. */
export function subresourceIdentity({ apiVersion, kind }: Identity, subresource: string): Identity {
  return Object.hasOwn(OWN_KINDS, subresource) ? OWN_KINDS[subresource]! : { apiVersion, kind };
}
