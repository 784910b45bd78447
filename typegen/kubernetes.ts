import { isRecord } from "../runtime/core/index.js";
import { formatPointer, memberOf, valueAt } from "../runtime/values/index.js";
import { UserError } from "../support/index.js";
import { pascalCase } from "./names.js";
import { descend, placeOf, type Located } from "./documents/index.js";

/** A kind that has its own collection in the API. */
export interface Kind {
  readonly apiVersion: string;
  readonly kind: string;
  readonly plural: string;
  readonly scope: "Namespaced" | "Cluster";
  readonly schema: Located;
  /** Set for a CRD's kind, whose schema has no name of its own. */
  readonly wish?: string;
}

export function isCrd(value: unknown): boolean {
  return memberOf(value, "kind") === "CustomResourceDefinition";
}

/** A CRD's served versions. The one that is stored has the kind's own name. */
export function kindsOfCrd(crd: Located): Kind[] {
  const text = (...path: string[]): string => {
    const { value } = descend(crd, path);
    if (typeof value === "string") return value;
    throw new UserError(
      `${placeOf(crd)}${formatPointer(path)}: error: a CRD needs this field. Only apiextensions.k8s.io/v1 is read.`,
    );
  };
  const [group, kind, plural] = [text("spec", "group"), text("spec", "names", "kind"), text("spec", "names", "plural")];
  const scope = text("spec", "scope") === "Cluster" ? "Cluster" : "Namespaced";
  text("spec", "versions", "0", "name");
  return (descend(crd, ["spec", "versions"]).value as unknown[]).flatMap((version, i) => {
    if (memberOf(version, "served") === false) return [];
    const name = text("spec", "versions", `${i}`, "name");
    const schema = descend(crd, ["spec", "versions", `${i}`, "schema", "openAPIV3Schema"]);
    const wish = pascalCase(kind) + (memberOf(version, "storage") === false ? pascalCase(name) : "");
    return { apiVersion: `${group}/${name}`, kind, plural, scope, schema: { ...schema, draft: "crd" }, wish };
  });
}

export const GVK = "x-kubernetes-group-version-kind";
const COLLECTION = /^\/(?:api|apis\/[^/]+)\/[^/]+\/(namespaces\/\{namespace\}\/)?([^/{]+)$/;

/** The kinds of a Kubernetes OpenAPI document. Scale and Eviction have only paths below an object's, and are none. */
export function kindsOfApi(document: Located, schemas: readonly Located[]): Kind[] {
  const keyOf = (gvk: unknown): string =>
    ["group", "version", "kind"].map((part) => memberOf(gvk, part) ?? "").join("/");
  const byKey = new Map(
    schemas.flatMap((schema) => [memberOf(schema.value, GVK) ?? []].flat().map((gvk) => [keyOf(gvk), schema] as const)),
  );
  const paths = memberOf(document.value, "paths");
  const kinds = new Map<string, Kind>();

  for (const [path, item] of Object.entries(isRecord(paths) ? paths : {})) {
    const [, namespace, plural] = COLLECTION.exec(path) ?? [];
    const key = keyOf(valueAt(item, ["get", GVK]) ?? valueAt(item, ["post", GVK]));
    const schema = byKey.get(key);
    if (plural === undefined || !schema || kinds.get(key)?.scope === "Namespaced") continue;
    const [group, version, kind] = key.split("/") as [string, string, string];
    kinds.set(key, {
      apiVersion: group ? `${group}/${version}` : version,
      kind,
      plural,
      scope: namespace ? "Namespaced" : "Cluster",
      schema,
    });
  }
  return [...kinds.values()];
}

/** Whether `--kind` means this one: by `Pod`, or where that is not enough by `apps/v1/Deployment`. */
export function isKindNamed({ apiVersion, kind }: Kind, name: string): boolean {
  return name === kind || name === `${apiVersion}/${kind}`;
}
