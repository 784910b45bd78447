import { cloneJson } from "../../runtime/core/index.js";
import type { KubernetesObject } from "../resources/index.js";
import { checkNamespace } from "./names.js";
import { DEFAULTS, type Plan } from "./plan.js";
import { rbacOf } from "./rbac.js";
import { crdsOf, webhookManifests, webhookName, type Site } from "./webhook-manifests.js";

export interface ManifestOptions {
  /** Its entry point must run the operator. */
  readonly image: string;
  /** One that exists. The default is a new one, `NAME-system`. */
  readonly namespace?: string;
  /** The default is 1. */
  readonly replicas?: number;
}

export function manifestsOf(plan: Plan, options: ManifestOptions, hasControllers: boolean): KubernetesObject[] {
  const { name, leaderElection, port, webhookPort } = plan.options;
  const { image, namespace = `${name}-system`, replicas = 1 } = options;
  checkNamespace("The namespace", namespace);
  if (!/^\S+$/.test(image ?? ""))
    throw new TypeError("The manifests need the name of an image, such as example.com/operator:1.");
  if (!Number.isInteger(replicas) || replicas < 0)
    throw new TypeError(`replicas cannot be ${replicas}. Give a whole number.`);
  if (port === 0 || webhookPort === 0)
    throw new TypeError("A Deployment cannot find a port of 0. Give the operator fixed ports.");
  const isAlone = hasControllers && leaderElection === false;
  if (isAlone && replicas > 1)
    throw new TypeError("With no leader election, several replicas would all reconcile. Turn it on, or run one.");

  const labels = { "app.kubernetes.io/name": name };
  const site: Site = { name, namespace, labels };
  const hasWebhooks = Object.keys(plan.webhooks).length > 0;
  const spec = {
    replicas,
    // A rolling update would run two at once.
    ...(isAlone && { strategy: { type: "Recreate" } }),
    selector: { matchLabels: labels },
    template: { metadata: { labels }, spec: podOf(plan, site, image, hasWebhooks) },
  };
  const deployment = { apiVersion: "apps/v1", kind: "Deployment", metadata: site, spec };
  return cloneJson([
    ...(options.namespace === undefined
      ? [{ apiVersion: "v1", kind: "Namespace", metadata: { name: namespace, labels } }]
      : []),
    ...crdsOf(plan, site),
    { apiVersion: "v1", kind: "ServiceAccount", metadata: site },
    ...rbacOf(plan, namespace, hasControllers && !isAlone, labels),
    deployment,
    ...(hasWebhooks ? webhookManifests(plan, site) : []),
  ]);
}

/** It meets the "restricted" Pod Security Standard. */
function podOf({ options }: Plan, site: Site, image: string, hasWebhooks: boolean): object {
  const { port = DEFAULTS.port, webhookPort = DEFAULTS.webhookPort, certDir = DEFAULTS.certDir } = options;
  const probe = (path: string): object => ({ httpGet: { path, port: "metrics" }, timeoutSeconds: 5 });
  const container = {
    name: "operator",
    image,
    ports: [
      ...(port === false ? [] : [{ name: "metrics", containerPort: port }]),
      ...(hasWebhooks ? [{ name: "webhooks", containerPort: webhookPort }] : []),
    ],
    ...(port !== false && { livenessProbe: probe("/healthz"), readinessProbe: probe("/readyz") }),
    resources: { requests: { cpu: "50m", memory: "128Mi" } },
    securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ["ALL"] } },
    ...(hasWebhooks && { volumeMounts: [{ name: "certificate", mountPath: certDir, readOnly: true }] }),
  };
  return {
    serviceAccountName: site.name,
    securityContext: { runAsNonRoot: true, runAsUser: 65532, seccompProfile: { type: "RuntimeDefault" } },
    containers: [container],
    ...(hasWebhooks && { volumes: [{ name: "certificate", secret: { secretName: webhookName(site) } }] }),
  };
}
