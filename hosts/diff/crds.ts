import { isRecord, type SchemaObject } from "../../runtime/core/index.js";
import { memberOf } from "../../runtime/values/index.js";
import { UserError } from "../../support/index.js";
import { descend, placeOf, type Located } from "../../typegen/documents/index.js";
import {
  DIRECTIONS,
  entriesOf,
  itemsOf,
  malformed,
  overlap,
  pairs,
  standalone,
  textOf,
  type Findings,
} from "./base/index.js";
import { changedDefaults } from "./crd-defaults.js";
import { requestsOf } from "./crd-requests.js";
import { compareServerRules } from "./crd-schemas.js";

/** By name, such as `widgets.example.com`. */
export type Crds = ReadonlyMap<string, Located>;

/** The CRDs among some manifests, or in a `List` of them. */
export function crdsAmong(tops: readonly Located[]): Crds {
  const kindOf = ({ value }: Located): unknown => memberOf(value, "kind");
  const crds = new Map<string, Located>();
  for (const at of tops.flatMap((top) => (String(kindOf(top)).endsWith("List") ? itemsOf(top, "items") : [top]))) {
    if (kindOf(at) !== "CustomResourceDefinition") continue;
    if (memberOf(at.value, "apiVersion") === "apiextensions.k8s.io/v1beta1")
      throw new UserError(`${placeOf(at)}: error: only apiextensions.k8s.io/v1 is read. Convert the CRD.`);
    const name = `${textOf(at, "spec", "names", "plural")}.${textOf(at, "spec", "group")}`;
    const twin = crds.get(name);
    if (twin)
      throw new UserError(
        `${at.document.label}: error: the CRD ${name} is also in ${twin.document.label}. Name a path that has it once.`,
      );
    crds.set(name, at);
  }
  return crds;
}

/** Says whether both sides serve some version. */
export function compareCrds(before: Crds, after: Crds, findings: Findings): boolean {
  for (const [name, old, now] of pairs(before, after)) {
    const here = findings.within(name);
    if (!old || !now) {
      here.changed(`the CRD is ${old ? "removed" : "new"}`);
      if (old) here.broken("backward", "the CRD is removed");
      continue;
    }
    for (const path of [["scope"], ["names", "kind"]]) {
      const [was, is] = [old, now].map((crd) => textOf(crd, "spec", ...path));
      if (was !== is)
        for (const direction of DIRECTIONS) here.broken(direction, `the ${path.at(-1)} is ${is}, and was ${was}`);
    }
    for (const [version, was, is] of pairs(servedBy(old), servedBy(now)))
      compareVersions(was, is, here.within(version));
  }
  return pairs(before, after).some(([, old, now]) => old && now && overlap(servedBy(old), servedBy(now)));
}

function servedBy(crd: Located): Map<string, Located> {
  const versions = itemsOf(crd, "spec", "versions");
  if (versions.length === 0) throw malformed(descend(crd, ["spec", "versions"]), "a list of versions");
  return new Map(
    versions.filter(({ value }) => memberOf(value, "served") !== false).map((at) => [textOf(at, "name"), at]),
  );
}

function compareVersions(before: Located | undefined, after: Located | undefined, findings: Findings): void {
  if (!before || !after) {
    const message = before ? "the version is no longer served" : "the version is newly served";
    findings.changed(message);
    return findings.broken(before ? "backward" : "forward", message);
  }
  const becomes = (key: string): boolean => memberOf(after.value, key) === true && memberOf(before.value, key) !== true;
  if (becomes("storage")) findings.changed("objects are now stored in this version");
  if (becomes("deprecated")) findings.changed("the version is deprecated");
  const subresourcesOf = (version: Located): Map<string, Located> => new Map(entriesOf(version, "subresources"));
  for (const [name, old, now] of pairs(subresourcesOf(before), subresourcesOf(after))) {
    if (!now) findings.broken("backward", `the ${name} subresource is removed`);
    if (!old) findings.changed(`the ${name} subresource is new`);
  }

  const [old, now] = [schemaOf(before), schemaOf(after)];
  const [was, is] = [requestsOf(old.value as SchemaObject), requestsOf(now.value as SchemaObject)];
  findings.compare(standalone(was.schema, placeOf(old)), standalone(is.schema, placeOf(now)));
  // With the same defaults, both sides judge the same objects.
  if (changedDefaults(old.value, now.value).length > 0)
    for (const path of new Set([...was.doubts, ...is.doubts]))
      for (const direction of DIRECTIONS)
        findings.unknown(direction, "defaults have changed, and what is allowed here may depend on them", path);
  compareServerRules(old, now, "", findings);
}

function schemaOf(version: Located): Located {
  const at = descend(version, ["schema", "openAPIV3Schema"]);
  if (!isRecord(at.value)) throw malformed(at, "a schema");
  return at;
}
