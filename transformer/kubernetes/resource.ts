import { resourceFaults } from "../../runtime/kubernetes/checks.js";
import { rootSchemaOf, type CustomResourceOptions } from "../../runtime/kubernetes/options.js";
import type { SchemaObject } from "../../runtime/schema-object.js";
import type { Request } from "../calls/find.js";
import type { Derivation } from "../derive.js";
import { findTag, type Definitions, type Model } from "../model/model.js";
import { error, warning, type Problem } from "../model/problem.js";
import { reachableModels } from "../model/reachable.js";
import type { Reader } from "../read/reader.js";
import { readType } from "../read/union.js";
import { celFault } from "./cel.js";

/** Checks a call of `customResource`, whose spec and status have been derived. */
export function resourceProblems(
  reader: Reader,
  options: object | undefined,
  requests: readonly (Request | undefined)[],
  derivations: readonly (Derivation | undefined)[],
): Problem[] {
  const [spec, status] = derivations.map((derivation) => derivation?.value as SchemaObject | undefined);
  const renamed = requests.flatMap((request) =>
    request ? warnOfRenamedKeys(reader.definitions, readType(reader, request.type, request.form()), request.label) : [],
  );
  return [...(options ? checkResource(options, spec, status) : []), ...renamed];
}

/** What `customResource` would throw for these constant options, and the rules that do not parse. */
function checkResource(written: object, spec: SchemaObject | undefined, status: SchemaObject | undefined): Problem[] {
  const options = written as CustomResourceOptions;
  const expressions = (options.rules ?? []).flatMap((rule) =>
    typeof rule === "string" ? rule : [rule.rule, rule.messageExpression ?? []].flat(),
  );
  const syntax = expressions.flatMap((expression) => {
    const fault = expression?.trim() ? celFault(expression) : undefined;
    return fault === undefined ? [] : `The rule ${expression} is not valid CEL: ${fault}`;
  });
  return [...resourceFaults(options, rootSchemaOf(options, spec, status)), ...syntax].map((message) =>
    error("bad-resource", message),
  );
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
