import type { KubernetesObject, Resource } from "../resources/index.js";
import type { CallOptions, Client } from "./client.js";
import { ApiError } from "./errors.js";
import { groupPath } from "./requests.js";

export interface DynamicObject extends KubernetesObject {
  [key: string]: unknown;
}

/** A kind that the server has. Test `scope` to learn which `Api` takes it. */
export type Discovered<T extends KubernetesObject = DynamicObject> = (
  Resource<T, "Namespaced"> | Resource<T, "Cluster">
) & {
  readonly verbs: readonly string[];
  readonly subresources: readonly string[];
};

interface ResourceList {
  resources?: { name: string; kind: string; namespaced: boolean; verbs?: string[] | null }[] | null;
}

interface GroupList {
  groups?: { preferredVersion?: { groupVersion: string }; versions?: { groupVersion: string }[] }[] | null;
}

/** The kinds of one group and version, such as `apps/v1`. */
export async function discoverVersion(
  client: Client,
  apiVersion: string,
  options: CallOptions = {},
): Promise<Discovered[]> {
  const resources = (await client.request<ResourceList>("GET", groupPath(apiVersion), options)).resources ?? [];
  return resources
    .filter(({ name }) => !name.includes("/"))
    .map(({ name: plural, kind, namespaced, verbs }) => {
      const subresources = resources.flatMap(({ name }) =>
        name.startsWith(`${plural}/`) ? name.slice(plural.length + 1) : [],
      );
      return {
        apiVersion,
        kind,
        plural,
        scope: namespaced ? "Namespaced" : "Cluster",
        verbs: verbs ?? [],
        subresources,
      };
    });
}

/** The resource of a kind that is known only at run time. A manifest can be passed as it is. */
export async function discover<T extends KubernetesObject = DynamicObject>(
  client: Client,
  { apiVersion, kind }: { readonly apiVersion: string; readonly kind: string },
  options?: CallOptions,
): Promise<Discovered<T>> {
  const all = await discoverVersion(client, apiVersion, options);
  const found = all.find((one) => one.kind === kind);
  if (found) return found as Discovered<KubernetesObject> as Discovered<T>;
  throw new ApiError({
    code: 404,
    reason: "NotFound",
    message: `${apiVersion} has no kind ${kind}. It has: ${all.map((one) => one.kind).join(", ")}.`,
  });
}

/** Every kind once: in its group's preferred version, or else in the first that has it. A group whose own server is down is in `failures`. */
export async function discoverAll(
  client: Client,
  options: CallOptions = {},
): Promise<{ resources: Discovered[]; failures: Error[] }> {
  const { groups } = await client.request<GroupList>("GET", "/apis", options);
  const listed = (groups ?? []).flatMap(({ preferredVersion, versions }) =>
    [preferredVersion ?? [], versions ?? []].flat(),
  );
  const versions = [...new Set(["v1", ...listed.map(({ groupVersion }) => groupVersion)])];
  const outcomes = await Promise.allSettled(
    versions.map((version) => discoverVersion(client, version, { retries: 1, ...options })),
  );
  options.signal?.throwIfAborted();
  const firsts = new Map<string, Discovered>();
  for (const found of outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? outcome.value : []))) {
    const key = found.apiVersion.replace(/[^/]*$/, "") + found.plural;
    if (!firsts.has(key)) firsts.set(key, found);
  }
  return {
    resources: [...firsts.values()],
    failures: outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason as Error] : [])),
  };
}
