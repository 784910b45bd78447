import type { KubernetesObject } from "../resources/index.js";
import { EVENTS, groupOf, type Plan } from "./plan.js";

interface Rule {
  readonly apiGroups: string[];
  readonly resources: string[];
  readonly resourceNames?: readonly string[];
  readonly verbs: string[];
}

const API_VERSION = "rbac.authorization.k8s.io/v1";
const LEASES = { apiVersion: "coordination.k8s.io/v1", kind: "Lease", plural: "leases", scope: "Namespaced" } as const;

/** A role and its binding for the cluster, and for each namespace that has rules. `home` is where the operator runs. */
export function rbacOf(plan: Plan, home: string, holdsLease: boolean, labels: object): KubernetesObject[] {
  const { name, watchNamespace, leaderElection } = plan.options;
  const uses = [...plan.uses, ...eventsInDefault(plan)];
  const lease = { resource: LEASES, namespace: home };
  const ofLease: Plan["uses"] = [
    { ...lease, verbs: ["create"] },
    { ...lease, verbs: ["get", "update"], names: [(leaderElection && leaderElection.name) || name] },
  ];
  const byNamespace = new Map<string | undefined, Map<string, Rule>>();
  for (const { resource, verbs, subresource, names, namespace = watchNamespace } of holdsLease
    ? [...uses, ...ofLease]
    : uses) {
    const where = resource.scope === "Cluster" ? undefined : namespace;
    const rules = byNamespace.get(where) ?? byNamespace.set(where, new Map()).get(where)!;
    const target = {
      apiGroups: [groupOf(resource)],
      resources: [subresource ? `${resource.plural}/${subresource}` : resource.plural],
      ...(names && { resourceNames: names }),
    };
    const key = JSON.stringify(target);
    rules.set(key, { ...target, verbs: [...new Set([...(rules.get(key)?.verbs ?? []), ...verbs])].sort() });
  }

  return [...byNamespace].flatMap(([namespace, rules]) => {
    const kind = namespace === undefined ? "ClusterRole" : "Role";
    const metadata = { name, ...(namespace !== undefined && { namespace }), labels };
    const role = {
      apiVersion: API_VERSION,
      kind,
      metadata,
      rules: [...rules.keys()].sort().map((key) => rules.get(key)),
    };
    const binding = {
      apiVersion: API_VERSION,
      kind: `${kind}Binding`,
      metadata,
      roleRef: { apiGroup: "rbac.authorization.k8s.io", kind, name },
      subjects: [{ kind: "ServiceAccount", name, namespace: home }],
    };
    return [role, binding] as KubernetesObject[];
  });
}

/** An Event about an object with no namespace goes to `default`, wherever the operator watches. */
function eventsInDefault({ options, uses, admissions }: Plan): Plan["uses"] {
  const kinds = [...uses.map(({ resource }) => resource), ...admissions.flatMap(({ resources }) => resources)];
  if (options.watchNamespace === undefined || !kinds.some(({ scope }) => scope === "Cluster")) return [];
  return uses.filter(({ resource }) => resource === EVENTS).map((use) => ({ ...use, namespace: "default" }));
}
