import { basename, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { isRecord } from "../../runtime/core/index.js";
import { KEYWORDS, memberOf } from "../../runtime/values/index.js";
import { UserError } from "../../support/index.js";
import { createResolver, topOf, type Document, type Located } from "../../typegen/documents/index.js";
import { loadSources } from "../../typegen/load/index.js";
import { createBundler, entriesOf, standalone, type Bundle } from "./base/index.js";
import { crdsAmong } from "./crds.js";
import { readApi } from "./openapi/index.js";
import type { Reading, Side, Type } from "./side.js";

/** GitHub's OpenAPI document is 70 MB with its references written out. */
const MAX_BYTES = 256_000_000;
const EXTENSION = /(?:\.schema)?\.(?:json[c5]?|ya?ml)(?:\.gz)?$/i;
const WANTED = "Give a JSON Schema, an OpenAPI document, CRDs or TypeScript source.";

/** Reads one file, or the `files` of a folder. */
export async function readDocuments(
  label: string,
  files: readonly string[],
  folder: string | undefined,
  reading: Reading,
): Promise<Side> {
  const { sources, referenced } = await loadSources(files, { maxBytes: MAX_BYTES });
  const relabelled = (document: Document): Document => ({ ...document, label: reading.relabel(document.label) });
  const documents = [...referenced].map(
    ([url, one]) =>
      [url, one instanceof UserError ? new UserError(reading.relabel(one.message)) : relabelled(one)] as const,
  );
  const resolver = createResolver(new Map(documents), "unstated");
  const tops = sources
    .map(relabelled)
    .flatMap((document) => document.values.map((value) => topOf(document, value, "unstated")));
  const kind = folder === undefined ? "file" : "folder";

  const crds = crdsAmong(tops);
  const [api, otherApi] = tops.filter(
    ({ value }) => (memberOf(value, "openapi") ?? memberOf(value, "swagger")) !== undefined,
  );
  if (api && (otherApi || crds.size > 0))
    throw new UserError(`${label} holds ${api.document.label} and other APIs. Compare one at a time.`);
  if (crds.size > 0) return { label, kind, types: new Map(), crds };
  if (api) {
    const read = readApi(api, resolver);
    const definitions = definitionsOf(api, read.bundle);
    return {
      label,
      kind: "file",
      types: definitions,
      definitions,
      sampled: definitionsOf(api, read.sampled),
      api: read,
    };
  }

  const bundle = createBundler(resolver);
  const several = sources.find(({ values }) => values.length > 1);
  if (several)
    throw new UserError(
      `${reading.relabel(several.label)} holds several documents, and no CRD. Put each schema in a file of its own.`,
    );
  if (folder === undefined) {
    if (!looksLikeSchema(tops[0]!.value))
      throw new UserError(`${label} is no schema: it has no keyword of JSON Schema that constrains. ${WANTED}`);
    return { label, kind, ...typesOf(tops[0]!, bundle) };
  }

  const types = new Map<string, Type>();
  for (const top of tops) {
    if (!looksLikeSchema(top.value)) {
      reading.warn(`${top.document.label} is no schema, and is left out.`);
      continue;
    }
    const name = relative(folder, fileURLToPath(top.document.url)).replaceAll("\\", "/").replace(EXTENSION, "");
    const { root, types: inner } = typesOf(top, bundle);
    const named = [...inner].map(([definition, type]) => [`${name}#${definition}`, type] as const);
    for (const [key, type] of root ? [[name, root.type] as const, ...named] : named) {
      if (types.has(key))
        throw new UserError(`${label} has two files for ${name}. Remove the one that is out of date.`);
      types.set(key, type);
    }
  }
  if (types.size === 0) throw new UserError(`${label} holds no schema. ${WANTED}`);
  return { label, kind, types };
}

function constraintsOf(value: unknown): string[] {
  const roleOf = (key: string): string => KEYWORDS.get(key)?.role ?? "";
  return Object.keys(isRecord(value) ? value : {}).filter((key) => ["constraint", "reference"].includes(roleOf(key)));
}

/** Any object is a valid schema, so two files of data would pass as equal. */
function looksLikeSchema(value: unknown): boolean {
  if (!isRecord(value)) return typeof value === "boolean";
  return (
    constraintsOf(value).length > 0 ||
    /json-schema\.org/.test(String(value.$schema)) ||
    ["$defs", "definitions"].some((key) => key in value) ||
    Object.keys(memberOf(value.components, "schemas") ?? {}).length > 0 ||
    Object.keys(value).every(
      (key) => key.startsWith("x-") || (KEYWORDS.has(key) && key !== "id" && key !== "components"),
    )
  );
}

function definitionsOf(top: Located, bundle: Bundle): Map<string, Type> {
  const entries = [["$defs"], ["definitions"], ["components", "schemas"]].flatMap((path) => entriesOf(top, ...path));
  return new Map(entries.map(([name, at]) => [name, () => bundle(at)]));
}

function typesOf(top: Located, bundle: Bundle): Pick<Side, "root" | "types" | "definitions"> {
  const { value, document } = top;
  const definitions = definitionsOf(top, bundle);
  const constraints = constraintsOf(value);
  // People often write `type: "object"` at the top of what is only a list of definitions.
  const isList = definitions.size > 0 && constraints.every((key) => key === "type");
  const title = memberOf(value, "title");
  const root = {
    names: [...(typeof title === "string" ? [title] : []), basename(document.label).replace(EXTENSION, "")],
    type: () => (refersOutside(value) ? bundle(top) : standalone(value, document.label)),
  };
  return {
    root: isList && constraints.length === 0 ? undefined : root,
    types: isList ? definitions : new Map(),
    definitions,
  };
}

function refersOutside(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const ref = memberOf(value, "$ref");
  return (typeof ref === "string" && !ref.startsWith("#")) || Object.values(value).some(refersOutside);
}
