import type { ClientOptions, KubeconfigSource } from "../client/index.js";
import type { LeaderElectionOptions } from "../operator/index.js";
import type { CustomResourceDefinition, Resource } from "../resources/index.js";
import type { Converter, Webhook, WebhookOptions } from "../webhooks/index.js";
import type { Logger } from "./logger.js";

export interface OperatorOptions {
  /** Names its field manager, its Lease, its Events' source and its manifests. */
  readonly name: string;
  /** Watches only this namespace, and asks for rights only there. The default is all. */
  readonly watchNamespace?: string;
  /** With `false` there is no Lease, so only one replica may run. */
  readonly leaderElection?: false | Partial<Omit<LeaderElectionOptions, "namespace">>;
  /** The default is that of `Client.fromDefault`. */
  readonly kubeconfig?: KubeconfigSource;
  /** By default the client is limited to 20 requests a second, in bursts of 30. */
  readonly client?: ClientOptions;
  /** The default writes lines of JSON to standard error. */
  readonly logger?: Logger;
  /** For probes and metrics. The default is 8080, and `false` serves none. */
  readonly port?: number | false;
  /** The default is 9443. */
  readonly webhookPort?: number;
  /** Where `tls.crt` and `tls.key` are. The manifests mount them there. */
  readonly certDir?: string;
  /** The default is every address in a Pod, and loopback elsewhere. */
  readonly host?: string;
  /** Text to add to `/metrics`, such as prom-client's `register.metrics()`. */
  readonly moreMetrics?: () => string | Promise<string>;
}

export const DEFAULTS = { port: 8080, webhookPort: 9443, certDir: "/tmp/k8s-webhook-server/serving-certs" } as const;

/** What `events()` declares. */
export const EVENTS = { apiVersion: "events.k8s.io/v1", kind: "Event", plural: "events", scope: "Namespaced" } as const;

export type Verb = "get" | "list" | "watch" | "create" | "update" | "patch" | "delete" | "deletecollection";

export interface UseOptions {
  /** Such as `status` or `eviction`. */
  readonly subresource?: string;
  /** Only the objects with these names. */
  readonly names?: readonly string[];
  /** Only in this namespace. The default is wherever the operator watches. */
  readonly namespace?: string;
}

export interface AdmissionOptions extends WebhookOptions {
  /** The default is CREATE and UPDATE. */
  readonly operations?: readonly ("CREATE" | "UPDATE" | "DELETE")[];
  /** What the server does if the webhook fails. The default is to refuse the request. */
  readonly failurePolicy?: "Fail" | "Ignore";
}

export interface VersionsOptions {
  /** The version in which objects are stored. */
  readonly storage: string;
  /** Without them, the server converts by changing `apiVersion` alone. */
  readonly converters?: readonly Converter[];
}

export type WithCrd = Resource & { readonly crd: CustomResourceDefinition };

export const isCustom = (resource: Resource): resource is WithCrd => "crd" in resource;

export function groupOf({ apiVersion }: Pick<Resource, "apiVersion">): string {
  return apiVersion.slice(0, Math.max(0, apiVersion.indexOf("/")));
}

/** All that an operator has declared, and that its manifests are made from. */
export interface Plan {
  readonly options: OperatorOptions;
  readonly uses: (UseOptions & { readonly resource: Resource; readonly verbs: readonly Verb[] })[];
  readonly admissions: (AdmissionOptions & {
    readonly path: string;
    readonly mutates: boolean;
    readonly resources: readonly Resource[];
  })[];
  readonly versions: { readonly resources: readonly WithCrd[]; readonly storage: string; readonly path?: string }[];
  /** By path. */
  readonly webhooks: Record<string, Webhook>;
}
