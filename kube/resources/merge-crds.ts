import { cloneJson } from "../../runtime/core/index.js";
import type { CustomResourceDefinition, WebhookClientConfig } from "./crd.js";
import { keepSelectable } from "./selectable-fields.js";
import { warnOfSize } from "./size.js";

export interface MergeOptions {
  /** The version in which objects are stored. */
  readonly storage: string;
  /** Without a webhook, the server converts by changing `apiVersion` alone. */
  readonly webhook?: WebhookClientConfig & { readonly conversionReviewVersions?: readonly string[] };
}

/** Joins the versions of one kind into one CRD. `options` may be just the storage version. */
export function mergeCrds(
  parts: readonly (CustomResourceDefinition | { readonly crd: CustomResourceDefinition })[],
  options: string | MergeOptions,
): CustomResourceDefinition {
  const { storage, webhook }: Partial<MergeOptions> =
    typeof options === "string" ? { storage: options } : (options ?? {});
  const crds = parts.map((part) => cloneJson("crd" in part ? part.crd : part));
  const [merged] = crds;
  if (!merged) throw fault("there is nothing to merge");

  for (const { metadata, spec } of crds.slice(1)) {
    const differences = {
      group: [merged.spec.group, spec.group],
      kind: [merged.spec.names.kind, spec.names.kind],
      plural: [merged.spec.names.plural, spec.names.plural],
      singular: [merged.spec.names.singular, spec.names.singular],
      scope: [merged.spec.scope, spec.scope],
    };
    for (const [what, [a, b]] of Object.entries(differences))
      if (a !== b) throw fault(`the versions must have one ${what}, not "${a}" and "${b}"`);
    for (const list of ["shortNames", "categories"] as const) {
      if (spec.names[list])
        merged.spec.names[list] = [...new Set([...(merged.spec.names[list] ?? []), ...spec.names[list]])];
    }
    for (const map of ["labels", "annotations"] as const) {
      const clash = Object.entries(merged.metadata[map] ?? {}).find(
        ([key, value]) => (metadata[map]?.[key] ?? value) !== value,
      );
      if (clash) throw fault(`the versions must agree on "${clash[0]}" in their ${map}`);
      if (metadata[map]) merged.metadata[map] = { ...merged.metadata[map], ...metadata[map] };
    }
  }

  const versions = crds.flatMap(({ spec }) => spec.versions);
  const names = versions.map(({ name }) => name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw fault(`the version ${twice} is given twice. Remove one`);
  if (!names.includes(storage!)) throw fault(`the storage version must be one of ${names.join(", ")}, not ${storage}`);
  merged.spec.versions = versions.map((version) => ({ ...version, storage: version.name === storage }));
  keepSelectable(merged.spec.versions);
  if (webhook) merged.spec.conversion = conversionOf(webhook);
  return warnOfSize(merged);
}

function conversionOf(webhook: NonNullable<MergeOptions["webhook"]>): CustomResourceDefinition["spec"]["conversion"] {
  const { conversionReviewVersions = ["v1"], ...clientConfig } = cloneJson(webhook);
  if (!clientConfig.url === !clientConfig.service) throw fault("the webhook needs either a url or a service");
  if (clientConfig.url && !/^https:\/\/[^@?#/]+(?:\/[^?#]*)?$/.test(clientConfig.url))
    throw fault("the webhook's url must be https, with no user, query or fragment");
  if (!conversionReviewVersions.some((version) => version === "v1" || version === "v1beta1"))
    throw fault('conversionReviewVersions must include "v1" or "v1beta1"');
  return {
    strategy: "Webhook",
    webhook: { clientConfig, conversionReviewVersions: [...new Set(conversionReviewVersions)] },
  };
}

function fault(cause: string): Error {
  return new TypeError(`mergeCrds: ${cause}.`);
}
