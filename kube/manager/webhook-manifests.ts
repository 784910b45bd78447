import { mergeCrds, type CustomResourceDefinition, type KubernetesObject, type Resource } from "../resources/index.js";
import { groupOf, isCustom, type Plan } from "./plan.js";

/** Where the operator is installed. */
export interface Site {
  readonly name: string;
  readonly namespace: string;
  readonly labels: Readonly<Record<string, string>>;
}

/** The name of the Service, the Issuer, the Certificate and its Secret. */
export const webhookName = ({ name }: Site): string => `${name}-webhook`;

const serviceAt = (site: Site, path: string) => ({
  name: webhookName(site),
  namespace: site.namespace,
  path,
  port: 443,
});

/** cert-manager fills in the `caBundle` of whatever has this. */
const injection = (site: Site): Record<string, string> => ({
  "cert-manager.io/inject-ca-from": `${site.namespace}/${webhookName(site)}`,
});

/** Those of the operator's own kinds, which are the ones from `customResource`. */
export function crdsOf({ uses, admissions, versions }: Plan, site: Site): CustomResourceDefinition[] {
  const crds = new Map<string, CustomResourceDefinition>();
  const joined = versions.map(({ resources, storage, path }) => {
    const crd = mergeCrds(resources, {
      storage,
      webhook: path === undefined ? undefined : { service: serviceAt(site, path) },
    });
    if (path !== undefined) crd.metadata.annotations = { ...crd.metadata.annotations, ...injection(site) };
    return crd;
  });
  const declared = [...uses.map(({ resource }) => resource), ...admissions.flatMap(({ resources }) => resources)];
  for (const crd of [...joined, ...declared.filter(isCustom).map((resource) => resource.crd)]) {
    const { name } = crd.metadata;
    const known = crds.get(name) ?? crds.set(name, crd).get(name)!;
    if (!crd.spec.versions.every((version) => known.spec.versions.some((one) => one.name === version.name)))
      throw new Error(
        `The operator uses several versions of ${name}, and each CRD would replace the others. Join them with operator.versions(…).`,
      );
  }
  return [...crds.keys()].sort().map((name) => crds.get(name)!);
}

/** The Service, a certificate from cert-manager, and the configurations. */
export function webhookManifests(plan: Plan, site: Site): KubernetesObject[] {
  const { namespace, labels } = site;
  const name = webhookName(site);
  const metadata = { name, namespace, labels };
  const configurations = [true, false].flatMap((mutating) => {
    const webhooks = plan.admissions
      .filter(({ mutates }) => mutates === mutating)
      .flatMap((admission) => webhooksOf(admission, plan, site));
    const kind = `${mutating ? "Mutating" : "Validating"}WebhookConfiguration`;
    const own = { name: site.name, labels, annotations: injection(site) };
    return webhooks.length > 0
      ? [{ apiVersion: "admissionregistration.k8s.io/v1", kind, metadata: own, webhooks }]
      : [];
  });
  const certificate = { secretName: name, dnsNames: [`${name}.${namespace}.svc`], issuerRef: { kind: "Issuer", name } };
  const objects = [
    {
      apiVersion: "v1",
      kind: "Service",
      metadata,
      spec: { selector: labels, ports: [{ port: 443, targetPort: "webhooks" }] },
    },
    { apiVersion: "cert-manager.io/v1", kind: "Issuer", metadata, spec: { selfSigned: {} } },
    { apiVersion: "cert-manager.io/v1", kind: "Certificate", metadata, spec: certificate },
  ];
  return [...objects, ...configurations];
}

function webhooksOf(
  admission: Plan["admissions"][number],
  { options: { watchNamespace } }: Plan,
  site: Site,
): object[] {
  const { path, resources, operations = ["CREATE", "UPDATE"], failurePolicy = "Fail" } = admission;
  function namespacesOf(resource: Resource): object | undefined {
    const test = (operator: string, ...values: string[]): object => ({
      key: "kubernetes.io/metadata.name",
      operator,
      values,
    });
    // Otherwise an operator that is down would keep its own Pods, and the cluster's, from starting.
    const skipped = isCustom(resource) ? [] : ["kube-system", site.namespace];
    const watchesSkipped = watchNamespace !== undefined && skipped.includes(watchNamespace);
    // To exempt its own objects by a label would let anyone who sets that label past the webhook.
    if (watchesSkipped && failurePolicy === "Fail" && resource.scope !== "Cluster") {
      const wayOut =
        watchNamespace === "kube-system" ? "Watch another namespace" : "Install the operator in another namespace";
      throw new Error(
        `The webhook for ${resource.plural} watches only ${watchNamespace}, where it could keep ${watchNamespace === site.namespace ? "the operator's own" : "the cluster's"} Pods from starting while it is down. ${wayOut}, or give the webhook failurePolicy: "Ignore".`,
      );
    }
    const tests = [
      ...(watchNamespace === undefined ? [] : [test("In", watchNamespace)]),
      ...(skipped.length === 0 || watchesSkipped ? [] : [test("NotIn", ...skipped)]),
    ];
    return tests.length > 0 ? { namespaceSelector: { matchExpressions: tests } } : undefined;
  }
  return resources.map((resource, index) => ({
    name: `${resource.plural}-${index}.${path.slice(1, 64).replace(/-$/, "")}.${site.name}`,
    admissionReviewVersions: ["v1"],
    clientConfig: { service: serviceAt(site, path) },
    rules: [
      {
        apiGroups: [groupOf(resource)],
        apiVersions: [resource.apiVersion.replace(/.*\//, "")],
        resources: [resource.plural],
        operations,
      },
    ],
    ...namespacesOf(resource),
    failurePolicy,
    sideEffects: "NoneOnDryRun",
  }));
}
