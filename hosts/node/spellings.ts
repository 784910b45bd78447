import { isAbsolute } from "node:path";
import { normalize } from "../../support/files/index.js";
import { TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { mappedPaths, mappingOf } from "../project/index.js";
import { workspace } from "./workspace.js";

/** Tries a specifier, and then its other spellings. The first failure is the one that names what the user wrote. */
export function firstResolved<Result>(
  specifier: string,
  importer: string | undefined,
  resolve: (spelling: string) => Result,
): Result {
  try {
    return resolve(specifier);
  } catch (failure) {
    for (const spelling of otherSpellings(specifier, importer)) {
      try {
        return resolve(spelling);
      } catch {
        continue;
      }
    }
    throw failure;
  }
}

/** What an import that Node cannot resolve may mean: a TypeScript file, or one of the tsconfig's `paths`. */
export function otherSpellings(specifier: string, importer: string | undefined): string[] {
  const isOwn = importer !== undefined && TYPESCRIPT_FILE.test(importer) && !specifier.startsWith(".");
  const config = isOwn ? workspace.recovering(() => workspace.projectFor(normalize(importer)).config()) : undefined;
  const mapped = config ? mappedPaths(mappingOf(config), specifier) : [];
  return [...mapped.flatMap((path) => [path, ...sourceSpellings(path)]), ...sourceSpellings(specifier)];
}

function sourceSpellings(specifier: string): string[] {
  if (!/^(?:\.|#|file:)/.test(specifier) && !isAbsolute(specifier)) return [];
  if (!/\.[cm]?jsx?$/.test(specifier)) return [`${specifier}.ts`, `${specifier}.tsx`, `${specifier}/index.ts`];
  return [specifier.replace(/j(sx?)$/, "t$1"), specifier.replace(/\.js$/, ".tsx")];
}
