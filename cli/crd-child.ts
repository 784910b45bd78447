// Imports the files that are named on the command line, and sends the CRDs that they export to the parent process.
import { isSameVersion } from "../kube/resources/index.js";
import { showPath } from "../support/files/index.js";
import { isRecord, jsonEqual } from "../runtime/core/index.js";
import { importFile, report } from "./in-child.js";

export interface Crd {
  readonly metadata: { readonly name: string };
  readonly spec: { readonly versions: readonly { readonly name: string }[] };
}

function crdsIn(value: unknown, depth: number): Crd[] {
  if (!value || typeof value !== "object") return [];
  const candidate = isRecord(value) && isRecord(value.crd) ? value.crd : value;
  if (isRecord(candidate) && candidate.kind === "CustomResourceDefinition" && isRecord(candidate.spec))
    return [candidate as unknown as Crd];
  return depth > 0 ? Object.values(value).flatMap((inner) => crdsIn(inner, depth - 1)) : [];
}

/** A merged CRD stands for the single versions that are exported beside it. */
function onePerName(all: readonly Crd[]): Crd[] {
  const names = [...new Set(all.map(({ metadata }) => metadata.name))].sort();
  return names.map((name) => {
    const [widest, ...others] = all
      .filter(({ metadata }) => metadata.name === name)
      .sort((a, b) => b.spec.versions.length - a.spec.versions.length);
    const isCovered = (other: Crd): boolean =>
      other.spec.versions.length === widest!.spec.versions.length
        ? jsonEqual(other, widest)
        : other.spec.versions.every((version) => widest!.spec.versions.some((one) => isSameVersion(one, version)));
    if (others.every(isCovered)) return widest!;
    throw new Error(
      `Several exports define ${name}, and each would replace the others. Join their versions with mergeCrds, and export that.`,
    );
  });
}

report(async ({ files }) => {
  const found: Crd[] = [];
  for (const file of files) found.push(...crdsIn(await importFile(file), 2));
  if (found.length > 0) return onePerName(found);
  throw new Error(`${files.map(showPath).join(", ")} exports no CRD. Export what customResource or mergeCrds returns.`);
});
