import type { Options, SchemaObject, SchemaProblem } from "../../runtime/core/index.js";
import { parsePointer } from "../../runtime/values/index.js";
import { propertyStep, type LoweringOptions } from "../lower/index.js";
import type { Problem, Site } from "../model/index.js";
import { compact } from "./compact.js";

// Most builds want no other dialect, so the passes and the checks for Kubernetes are loaded on demand.

/** These dialects take each schema by itself, so a set has nothing to share. */
export const SELF_CONTAINED = new Set(["openai", "anthropic", "gemini", "kubernetes"]);

/** Adds what the dialect needs from the lowering, which knows none by name. */
export function loweringOptions(given: Options): LoweringOptions {
  // These dialects say themselves what the root is.
  const options = SELF_CONTAINED.has(given.dialect ?? "") && given.topRef ? { ...given, topRef: false } : given;
  if (options.dialect?.startsWith("openapi")) return { ...options, isEmbedded: true, writesDiscriminators: true };
  if (options.dialect !== "kubernetes") return options;
  const { KUBERNETES_OVERRIDES, INTEGER_FILES } =
    require("../kubernetes/index.js") as typeof import("../kubernetes/index.js");
  return { ...options, overrides: { ...KUBERNETES_OVERRIDES, ...options.overrides }, integerFiles: INTEGER_FILES };
}

/** Where an override that `loweringOptions` added accepts more than its type. */
export function overrideProblems(used: ReadonlySet<string>, options: Options, path: string): Problem[] {
  if (options.dialect !== "kubernetes") return [];
  const { quantityFault } = require("../kubernetes/index.js") as typeof import("../kubernetes/index.js");
  const message = quantityFault(used, options.overrides);
  return message ? [{ severity: "warning", code: "dialect-changed", message, path }] : [];
}

interface Converted {
  readonly schema: SchemaObject;
  readonly problems: Problem[];
}

/** Runs the dialect's passes, and gives their problems the path inside the type. `siteOf` finds the property at fault. */
export function toDialect(
  schema: SchemaObject,
  options: Options,
  label: string,
  siteOf?: (pointer: string) => Site | undefined,
): Converted {
  const isCompact = options.compact && !options.inline && (options.dialect ?? "draft").startsWith("draft");
  const converted = convert(isCompact ? compact(schema) : schema, options);
  // Notes on the compact form would name definitions that the user never wrote.
  const { problems } = isCompact && converted.problems.length > 0 ? convert(schema, options) : converted;
  return {
    schema: converted.schema,
    problems: problems.map(({ severity, pointer, message }) => ({
      severity,
      code: severity === "error" ? "dialect-refused" : "dialect-changed",
      message,
      path: pathOf(pointer, label),
      site: siteOf?.(pointer),
    })),
  };
}

function convert(schema: SchemaObject, options: Options): { schema: SchemaObject; problems: SchemaProblem[] } {
  if ((options.dialect ?? "draft-2020-12") === "draft-2020-12" && options.definitionsPath === undefined)
    return { schema, problems: [] };
  const { applyDialect } =
    require("../../runtime/dialects/index.js") as typeof import("../../runtime/dialects/index.js");
  const converted = applyDialect(schema, options.dialect ?? "draft-2020-12", {
    definitionsPath: options.definitionsPath,
  });
  const isCheckable =
    options.dialect === "kubernetes" && converted.problems.every(({ severity }) => severity !== "error");
  const problems = isCheckable ? [...converted.problems, ...refusedByServer(converted.schema)] : converted.problems;
  return { schema: converted.schema, problems };
}

function refusedByServer(schema: SchemaObject): SchemaProblem[] {
  const { serverProblems } = require("../kubernetes/index.js") as typeof import("../kubernetes/index.js");
  return serverProblems(schema);
}

function pathOf(pointer: string, label: string): string {
  const tokens = parsePointer(pointer);
  let path = label;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const hasMember = i + 1 < tokens.length;
    if (token === "$defs" && hasMember) path = tokens[++i]!;
    else if (token === "properties" && hasMember) path += propertyStep(tokens[++i]!);
    else if (token === "prefixItems" && hasMember) path += `[${tokens[++i]}]`;
    else if (token === "items") path += "[]";
    else if (token === "additionalProperties") path += "[key]";
    else if (token === "patternProperties" && tokens[++i] !== undefined) path += "[key]";
  }
  return path;
}

export function definitionsPathOf({ dialect = "draft-2020-12", definitionsPath }: Options): string {
  const { DIALECTS } = require("../../runtime/dialects/index.js") as typeof import("../../runtime/dialects/index.js");
  return definitionsPath?.replace(/^#|\/$/g, "") ?? DIALECTS[dialect].definitionsPath;
}
