// An operator that gives each Website a Deployment and a Service. To install it:
//   schemafor manifests operator.ts --image IMAGE | kubectl apply --server-side -f -
import { customResource } from "schemafor/kube";
import { Deployment, Service } from "schemafor/kube/builtin";
import { Api, ownerReference, setCondition, type StatusCondition } from "schemafor/kube/client";
import { Operator } from "schemafor/kube/operator";

interface WebsiteSpec {
  /** @minLength 1 */
  image: string;
  /** @integer @minimum 1 @maximum 65535 @default 80 */
  port?: number;
  /** @integer @minimum 0 @default 1 */
  replicas?: number;
}

interface WebsiteStatus {
  url: string;
  conditions?: StatusCondition[];
}

const Website = customResource<WebsiteSpec, WebsiteStatus>({
  group: "web.example.com",
  version: "v1",
  kind: "Website",
});

const operator = new Operator({ name: "website-operator", port: Number(process.env.PORT ?? 8080) });
const deployments = operator.cache(Deployment, { labelSelector: "web.example.com/site" });
const events = operator.events();

operator
  .controller(Website)
  .owns(Deployment)
  .owns(Service)
  .finalizer("web.example.com/farewell", (website, { signal }) =>
    events.publish(website, { reason: "Closed", action: "Delete" }, { signal }),
  )
  .reconcile(async (website, { client, api, signal }) => {
    const { name = "", namespace, generation } = website.metadata;
    const { image, port = 80, replicas = 1 } = website.spec;
    const labels = { "web.example.com/site": name };
    const metadata = { name, labels, ownerReferences: [ownerReference(website)] };
    const template = { metadata: { labels }, spec: { containers: [{ name: "web", image }] } };

    await Api.namespaced(client, Deployment, namespace).apply(
      { metadata, spec: { replicas, selector: { matchLabels: labels }, template } },
      { force: true, signal },
    );
    await Api.namespaced(client, Service, namespace).apply(
      { metadata, spec: { selector: labels, ports: [{ port: 80, targetPort: port }] } },
      { force: true, signal },
    );

    const ready = deployments.get(name, namespace)?.status?.readyReplicas ?? 0;
    const conditions = setCondition(website.status?.conditions, {
      type: "Ready",
      status: ready >= replicas ? "True" : "False",
      reason: ready >= replicas ? "Serving" : "Starting",
      message: `${ready} of ${replicas} replicas are ready.`,
      observedGeneration: generation,
    });
    await api.patchStatus(name, { merge: { status: { url: `http://${name}.${namespace}`, conditions } } }, { signal });
  });

await operator.run();
