// Imports the files that are named on the command line, and sends the CRDs that they export to the parent process.
import { pathToFileURL } from "node:url";
import { showPath } from "../support/files/index.js";
import { isRecord, jsonEqual } from "../runtime/core/index.js";

interface Crd {
  readonly metadata: { readonly name: string };
  readonly spec: { readonly versions: readonly { readonly name: string }[] };
}

export interface Report {
  readonly crds?: readonly Crd[];
  readonly fault?: string;
}

/** The compiler would turn a plain `import()` into `require` here. */
const importModule = new Function("url", "return import(url)") as (url: string) => Promise<object>;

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
        : other.spec.versions.every((version) =>
            widest!.spec.versions.some((one) => jsonEqual({ ...one, storage: 0 }, { ...version, storage: 0 })),
          );
    if (others.every(isCovered)) return widest!;
    throw new Error(
      `Several exports define ${name}, and each would replace the others. Join their versions with mergeCrds, and export that.`,
    );
  });
}

async function collect(files: readonly string[]): Promise<Report> {
  const found: Crd[] = [];
  for (const file of files) found.push(...crdsIn(await importModule(pathToFileURL(file).href), 2));
  if (found.length > 0) return { crds: onePerName(found) };
  return {
    fault: `${files.map(showPath).join(", ")} exports no CRD. Export what customResource or mergeCrds returns.`,
  };
}

void collect(process.argv.slice(2))
  .catch((failure: unknown): Report => ({ fault: failure instanceof Error ? failure.message : String(failure) }))
  .then((report) => process.send!(report, () => process.exit()));
