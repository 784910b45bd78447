import type { DialectNote } from "../runtime/dialects/apply.js";
import type { Options } from "../runtime/options.js";
import type { SchemaObject } from "../runtime/schema-object.js";
import { parsePointer } from "../runtime/values/pointer.js";
import { propertyStep } from "./lower/lowering.js";
import type { Problem } from "./model/problem.js";

interface Converted {
  readonly schema: SchemaObject;
  readonly problems: Problem[];
}

/** Runs the dialect's passes, and gives their notes the path inside the type. */
export function toDialect(schema: SchemaObject, options: Options, label: string): Converted {
  const converted = convert(schema, options, label);
  if (!options.compact || options.inline || !(options.dialect ?? "draft").startsWith("draft")) return converted;
  const { compact } = require("./compact.js") as typeof import("./compact.js");
  // Notes on the compact form would name definitions that the user never wrote.
  return { schema: convert(compact(schema), options, label).schema, problems: converted.problems };
}

function convert(schema: SchemaObject, options: Options, label: string): Converted {
  // Most builds want no other dialect, and are spared loading the passes.
  if ((options.dialect ?? "draft-2020-12") === "draft-2020-12" && options.definitionsPath === undefined)
    return { schema, problems: [] };
  const { applyDialect } = require("../runtime/dialects/apply.js") as typeof import("../runtime/dialects/apply.js");
  const { serverFaults } = require("./kubernetes/checks.js") as typeof import("./kubernetes/checks.js");
  const converted = applyDialect(schema, options.dialect ?? "draft-2020-12", {
    definitionsPath: options.definitionsPath,
  });
  const isCheckable = options.dialect === "kubernetes" && converted.notes.every(({ severity }) => severity !== "error");
  const notes = isCheckable ? [...converted.notes, ...serverFaults(converted.schema)] : converted.notes;
  return { schema: converted.schema, problems: notes.map((note) => problemOf(note, label)) };
}

function problemOf({ severity, pointer, message }: DialectNote, label: string): Problem {
  return {
    severity,
    code: severity === "error" ? "dialect-refused" : "dialect-changed",
    message,
    path: pathOf(pointer, label),
  };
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
  const { DIALECTS } = require("../runtime/dialects/dialects.js") as typeof import("../runtime/dialects/dialects.js");
  return definitionsPath?.replace(/^#|\/$/g, "") ?? DIALECTS[dialect].definitionsPath;
}
