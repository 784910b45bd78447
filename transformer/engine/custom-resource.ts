import type { SchemaObject } from "../../runtime/core/index.js";
import type { Request } from "../calls/index.js";
import {
  error,
  findTag,
  reachableModels,
  warning,
  type Definitions,
  type Model,
  type Problem,
} from "../model/index.js";
import { readType, type Reader } from "../read/index.js";
import type { Derivation } from "./derive.js";

/** Checks a call of `customResource`, whose spec and status have been derived. */
export function resourceProblems(
  reader: Reader,
  options: object | undefined,
  requests: readonly (Request | undefined)[],
  derivations: readonly (Derivation | undefined)[],
): Problem[] {
  const [spec, status] = derivations.map((derivation) => derivation?.value as SchemaObject | undefined);
  const renamed = requests.flatMap((request) =>
    request
      ? warnOfRenamedKeys(
          reader.definitions,
          readType(reader, request.type, request.form(reader.checker)),
          request.label,
        )
      : [],
  );
  const { optionProblems } = require("../kubernetes/index.js") as typeof import("../kubernetes/index.js");
  const problems = options ? optionProblems(options, spec, status) : [];
  return [
    ...problems.map(({ severity, message }) => (severity === "error" ? error : warning)("bad-resource", message)),
    ...renamed,
  ];
}

/** A descriptor types its objects by the spec's own keys, and no type can know of a tag that changes them. */
function warnOfRenamedKeys(definitions: Definitions, root: Model, path: string): Problem[] {
  for (const model of reachableModels(definitions, root)) {
    const tags = model.kind === "object" ? model.properties.flatMap((property) => property.tags) : [];
    const tag =
      findTag(tags, "rename") ??
      findTag(tags, "flatten") ??
      (model.kind === "annotated" ? findTag(model.doc.tags, "renameAll") : undefined);
    if (!tag) continue;
    const message = `@${tag.name} changes the CRD's keys, but create() and the client send an object as it is. Name the properties as they are on the wire, or encode the spec with codecFor.`;
    return [{ ...warning("bad-resource", message, tag.site), path }];
  }
  return [];
}
