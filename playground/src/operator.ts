// An operator that gives each Website a Route. It works on the cluster of your current kubeconfig context.
import { customResource, resource, type CustomResourceDefinition, type ObjectOf } from "schemafor/kube";
import {
  Api,
  awaitCondition,
  Client,
  Controller,
  finalizer,
  hasCondition,
  ownerReference,
} from "schemafor/kube/client";

interface WebsiteSpec {
  /** @minLength 1 */
  image: string;
  /** @integer @minimum 1 @maximum 65535 @default 80 */
  port?: number;
  /** The operator fills this in from the name and the namespace. */
  host?: string;
}

interface WebsiteStatus {
  url: string;
  /** @integer */
  observedGeneration?: number;
}

const group = "web.example.com";
const Website = customResource<WebsiteSpec, WebsiteStatus>({ group, version: "v1", kind: "Website" });
const Route = customResource<{ host: string; backend: string }>({ group, version: "v1", kind: "Route" });
const Definition = resource<CustomResourceDefinition>({
  apiVersion: "apiextensions.k8s.io/v1",
  kind: "CustomResourceDefinition",
  plural: "customresourcedefinitions",
  scope: "Cluster",
});

const client = await Client.fromDefault();
const asOperator = { fieldManager: "website-operator", force: true };
const definitions = Api.cluster(client, Definition);
for (const { crd } of [Website, Route]) {
  await definitions.apply(crd, asOperator);
  await awaitCondition(definitions, crd.metadata.name, hasCondition("Established"), { timeoutMs: 30_000 });
}

const websites = Api.all(client, Website);

async function apply(website: ObjectOf<typeof Website>): Promise<void> {
  const { name = "", namespace, generation, resourceVersion } = website.metadata;
  const { host, image, port } = website.spec;
  const api = websites.holding(website);
  if (!host) {
    // The version makes this fail if someone has chosen a host meanwhile. The change triggers the next run.
    const spec = { host: `${name}.${namespace}.example.com` };
    await api.patch(name, { merge: { metadata: { resourceVersion }, spec } });
    return;
  }
  const route = Route.create(
    name,
    { host, backend: `${image}:${port}` },
    { ownerReferences: [ownerReference(website)] },
  );
  await Api.namespaced(client, Route, namespace).apply(route, asOperator);
  await api.patchStatus(name, { merge: { status: { url: `https://${host}`, observedGeneration: generation } } });
}

async function cleanup({ metadata: { name = "", namespace } }: ObjectOf<typeof Website>): Promise<void> {
  // Taking the Route down first stops the traffic before the Website goes.
  const routes = Api.namespaced(client, Route, namespace);
  if (await routes.getOpt(name)) await routes.delete(name);
}

const shutdown = new AbortController();
for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => shutdown.abort());

console.log("Watching Websites.");
await new Controller(websites)
  .owns(Api.all(client, Route))
  .run((website) => finalizer(websites, `${group}/route`, website, { apply, cleanup }), { signal: shutdown.signal });
client.close();
