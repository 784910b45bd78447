import { UserError } from "../../support/index.js";
import { collectFindings, type Report } from "./base/index.js";
import { compareCrds } from "./crds.js";
import { withCommit } from "./git/index.js";
import { compareApis } from "./openapi/index.js";
import { isGlob, isSource, isUrl, readSide } from "./read-side.js";
import type { Reading, Side } from "./side.js";
import type { SourceOptions } from "./source.js";
import { compareTypes } from "./types.js";

export interface DiffOptions extends SourceOptions {
  /** A git revision, at which the old side is read. */
  readonly against?: string;
  readonly strict?: boolean;
  /** Is given each warning once. */
  readonly warn?: (line: string) => void;
}

export async function diff(beforePath: string, afterPath: string, options: DiffOptions = {}): Promise<Report> {
  const warned = new Set<string>();
  const reading: Reading = {
    warn: (line) => void (warned.has(line) || (warned.add(line), options.warn?.(line))),
    relabel: (text) => text,
  };
  const before = await (options.against === undefined
    ? readSide(beforePath, beforePath, options, reading)
    : readFromGit(beforePath, options.against, options, reading));
  const after = await readSide(afterPath, afterPath, options, reading);
  checkFlagsApply(before, after, options);
  return compareSides(before, after, options);
}

async function readFromGit(path: string, ref: string, options: SourceOptions, { warn }: Reading): Promise<Side> {
  if (path === "-" || isUrl(path))
    throw new UserError(`--against reads the old side from git, and ${path} is no path. Remove it.`);
  // A folder that is gone from the working tree may have held either.
  const needsSource = isSource(path) || !/\.\w+$/.test(path);
  return withCommit({ ref, path, isGlob: isGlob(path), needsSource }, ({ operand, copyOf, relabel }) => {
    const project = options.project === undefined ? undefined : copyOf(options.project);
    return readSide(`${ref}:${path}`, operand, { ...options, project }, { warn, relabel });
  });
}

function checkFlagsApply(before: Side, after: Side, { project, options = {} }: SourceOptions): void {
  if (before.kind === "source" || after.kind === "source") return;
  if (project !== undefined || Object.keys(options).some((name) => name !== "dialect"))
    throw new UserError(
      "-p and the options of generate apply to TypeScript source, and neither side is that. Remove them.",
    );
}

function compareSides(before: Side, after: Side, { strict, types = [], options, warn }: DiffOptions): Report {
  // With nothing to compare, nothing breaks, and that "yes" would pass for a proof.
  const expectPair = (hasPair: boolean, noun: string): void => {
    if (!hasPair)
      warn?.(
        `${before.label} and ${after.label} have no ${noun} in common, so no schemas were compared. Check the paths.`,
      );
  };

  if (before.crds || after.crds) {
    const [old, now] = [before.crds, after.crds];
    if (!old || !now) {
      const [has, lacks] = old ? [before, after] : [after, before];
      throw new UserError(
        `${has.label} holds CRDs, and ${lacks.label} has none. Give CRDs on both sides; schemafor crd writes those of source.`,
      );
    }
    if (types.length > 0) throw new UserError("--type does not apply to CRDs. Remove it.");
    return collectFindings({ strict, dialect: "kubernetes" }, (findings) =>
      expectPair(compareCrds(old, now, findings), "served version"),
    );
  }

  const [old, now] = [before.api, after.api];
  const given = options?.dialect === "kubernetes" || options?.dialect === "openapi-3.0" ? options.dialect : undefined;
  return collectFindings({ strict, dialect: old || now ? "openapi-3.0" : given }, (findings) => {
    const hasOperations = [old, now].some((api) => api && api.operations.size + api.webhooks.size > 0);
    if (!hasOperations || types.length > 0) {
      if (old && now && before.types.size + after.types.size === 0)
        throw new UserError(`${before.label} and ${after.label} have no operations and no schemas. Check the paths.`);
      expectPair(compareTypes(before, after, types, findings), "type");
    } else if (old && now) expectPair(compareApis(old, now, findings), "operation");
    else
      throw new UserError(
        `Only ${(old ? before : after).label} is an OpenAPI document. Give two, or name schemas to compare with --type.`,
      );
  });
}
