import type { KubernetesObject } from "./objects.js";
import type { Scope } from "./options.js";

/** Where objects of type `T` live in the API. */
export interface Resource<T extends KubernetesObject = KubernetesObject, S extends Scope = Scope> {
  readonly apiVersion: string;
  readonly kind: string;
  readonly plural: string;
  readonly scope: S;
  /** Never present; it carries the type. */
  readonly "~object"?: T;
}

/** The type of a resource's objects: `ObjectOf<typeof CronTab>`. */
export type ObjectOf<R> = R extends Resource<infer T> ? T : never;

export interface ResourceOptions {
  /** `v1` for the core group, and otherwise `group/version`. */
  readonly apiVersion: string;
  readonly kind: string;
  readonly plural: string;
  /** The default is `Namespaced`. */
  readonly scope?: Scope;
}

/** Describes a kind that exists already, such as `resource<Pod>({ apiVersion: "v1", kind: "Pod", plural: "pods" })`. */
export function resource<T extends KubernetesObject>(
  options: ResourceOptions & { scope: "Cluster" },
): Resource<T, "Cluster">;
export function resource<T extends KubernetesObject>(
  options: ResourceOptions & { scope?: "Namespaced" },
): Resource<T, "Namespaced">;
export function resource<T extends KubernetesObject>(options: ResourceOptions): Resource<T>;
export function resource({ apiVersion, kind, plural, scope = "Namespaced" }: ResourceOptions): Resource {
  const fault = (cause: string): Error => new TypeError(`resource ${kind}: ${cause}.`);
  if (!/^(?:[a-z\d][a-z\d.-]*\/)?[a-z][a-z\d-]*$/.test(apiVersion ?? ""))
    throw fault(`the apiVersion "${apiVersion}" must be like "v1" or "apps/v1"`);
  if (!kind) throw fault("the kind is missing");
  if (!/^[a-z][a-z\d-]*$/.test(plural ?? ""))
    throw fault(`the plural "${plural}" must be the lower-case name in the API's paths, such as "pods"`);
  if (scope !== "Namespaced" && scope !== "Cluster") throw fault('the scope must be "Namespaced" or "Cluster"');
  return { apiVersion, kind, plural, scope };
}
