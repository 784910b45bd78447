import { isRecord, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { draftOfUri, isSchema, memberOf, walkSubschemas, type Draft } from "../runtime/values/index.js";
import { didYouMean, UserError } from "../support/index.js";
import { inPlaceRefs, looksAtNeighbours } from "./analysis.js";
import { builtinNames, dropAbsentKeys, isBuiltin, keepFacts, standsAlone } from "./builtin.js";
import { breakCycles } from "./cycles.js";
import { createCatalog, type Catalog, type Loss } from "./catalog.js";
import { printJson } from "./comment.js";
import { customObjectType } from "./custom-object.js";
import { createResolver, descend, placeOf, topOf, type Document, type Located } from "./documents/index.js";
import { splitParents } from "./families.js";
import { isCrd, isKindNamed, kindsOfApi, kindsOfCrd, type Kind } from "./kubernetes.js";
import { tagMembers } from "./members.js";
import { deepMergeDeclaration } from "./merge-rules.js";
import { createNames, pascalCase, shortNames } from "./names.js";
import { mergeNamesakes, narrowAll } from "./narrow.js";
import { partsByFirstUse, partsByMeaning, shortened } from "./parts.js";
import { typeOf } from "./type-of.js";
import { addVariants } from "./variants.js";
import { declaration, type Style, type Writer } from "./writer.js";

export interface TypeOptions {
  /** The name of a JSON Schema's root type. The default is its `title`, or else its file's name. */
  readonly name?: string;
  /** Only these Kubernetes kinds, and what they refer to. */
  readonly kinds?: readonly string[];
  /** Writes Kubernetes' own kinds from its OpenAPI document, as `schemafor/kube/builtin` has them. */
  readonly builtin?: boolean;
  /** The draft of a schema that has no `$schema`. */
  readonly draft?: "draft-04" | "draft-06" | "draft-07" | "draft-2019-09" | "draft-2020-12";
  /** Applies the keywords beside a `$ref` in the drafts that ignore them, as Ajv does. */
  readonly refSiblings?: boolean;
  /** Adds `…Request` types that forbid `readOnly` properties, and `…Response` types that forbid `writeOnly` ones. */
  readonly variants?: boolean;
  /** Keeps a file's names and shapes: the number in its header, or 1 without one. The default is 3 for OpenAPI, or else 2. */
  readonly style?: Style;
}

export interface Types {
  /** A TypeScript module. */
  readonly code: string;
  /** What the types do not carry. With none, they give the sources' verdicts. */
  readonly losses: readonly Loss[];
}

export function writeTypes(
  sources: readonly Document[],
  documents: ReadonlyMap<string, Document | UserError>,
  options: TypeOptions,
): Types {
  if (sources.length === 0) throw new UserError("There is no source. Give a JSON Schema, an OpenAPI document or CRDs.");
  const fallback: Draft = options.draft ?? "unstated";
  const catalog = createCatalog(createResolver(documents, fallback), createNames(), options);
  const tops = sources.flatMap((document) =>
    document.values.flatMap((value) => listItems(topOf(document, value, fallback))),
  );
  // Style 3 adds only OpenAPI's discriminators, so other sources keep their header.
  const { style = tops.some(({ value }) => isApi(value)) ? 3 : 2 } = options;
  if (tops.some(({ value }) => isCrd(value))) catalog.names.claim("ObjectMeta");
  const { kinds: found, roots } = (options.builtin ? addBuiltinRoots : addRoots)(catalog, tops, options);
  const kinds = found.map((kind) => ({
    ...kind,
    name: catalog.add(kind.schema, kind.wish),
  }));
  catalog.finish([...roots, ...kinds.map(({ name }) => name)]);
  if (options.builtin) keepFacts(catalog);
  const deepMerge = options.builtin ? deepMergeDeclaration(catalog.definitions) : "";
  if (options.builtin) dropAbsentKeys(catalog);
  const tagKeys = new Set(style > 2 ? [...catalog.discriminators.values()].map(({ key }) => key) : []);
  const asRead = { $defs: Object.fromEntries(catalog.definitions), tagKeys };
  const families = splitParents(catalog, asRead);
  breakCycles(catalog, asRead);
  // A family had no usable type in the older styles, so there is none to keep.
  tagMembers(catalog, asRead, families, style < 3);
  if (style > 1 && kinds.length === 0) mergeNamesakes(catalog);
  if (catalog.definitions.size === 0)
    throw new UserError([...new Set(tops.map((top) => `${top.document.label}: error: ${whyNoTypes(top)}`))].join("\n"));

  const root = { $defs: Object.fromEntries(catalog.definitions), tagKeys };
  const variants = options.variants ? addVariants(catalog, root) : new Set<string>();
  const verbatim = verbatimSchemas(catalog);
  const isExempt = (name: string): boolean =>
    verbatim.has(catalog.definitions.get(name)!) ||
    looksAtNeighbours(catalog.definitions.get(name)!) ||
    kinds.some((kind) => kind.wish && kind.name === name);
  if (style > 1) narrowAll(catalog, root, isExempt);
  const writer: Writer = {
    root,
    names: catalog.names,
    verbatim,
    style,
    isStructural: false,
    declarations: [],
    parts: style > 1 ? partsByMeaning(catalog.names, unusedMark(root)) : partsByFirstUse(catalog.names),
  };
  const byName = new Map(kinds.map((kind) => [kind.name, kind]));
  const write = (name: string): void => {
    const schema = catalog.definitions.get(name)!;
    const kind = byName.get(name);
    const place = writer.declarations.push("") - 1;
    writer.isStructural = kind?.wish !== undefined;
    const own = typeof schema === "object" && schema.title === name ? withoutTitle(schema, writer) : schema;
    const typed =
      kind && writer.isStructural ? customObjectType(writer, own, name, kind) : typeOf(writer, own, name, true);
    writer.declarations[place] = declaration(writer, name, typed) + (kind ? descriptor(name, kind, options) : "");
  };
  for (const name of catalog.definitions.keys()) if (!variants.has(name)) write(name);
  writer.parts.settle();
  variants.forEach(write);

  const labels = sources.map(({ label }) => label.replace(/^.*\//, "").replace(/[^\w.-]/g, "_")).join(", ");
  const imported = options.builtin
    ? "deepMergeBy, type DeepMerge, type Resource"
    : `resource${kinds.some(({ wish }) => wish) ? ", type ObjectMeta" : ""}`;
  const imports = kinds.length === 0 ? "" : `import { ${imported} } from "schemafor/kube";\n`;
  const code = [
    `// Generated by \`schemafor types\`${style > 1 ? ` (style ${style})` : ""} from ${labels}.\n${imports}`,
    ...[...writer.declarations, deepMerge].filter(Boolean),
  ].join("\n");
  return { code: writer.parts.finish(code), losses: catalog.losses };
}

function isApi(value: unknown): boolean {
  return memberOf(value, "openapi") !== undefined || memberOf(value, "swagger") !== undefined;
}

function whyNoTypes({ value }: Located): string {
  if (isApi(value)) {
    const place = memberOf(value, "swagger") === undefined ? "components.schemas" : "definitions";
    return `there is no schema under ${place}, and those inside operations get no types. Move them there, or list each file of schemas there with a $ref.`;
  }
  if (isCrd(value)) return "this CRD serves no version. Set `served: true` on one of spec.versions.";
  if (isManifest(value))
    return "this is a Kubernetes object, and only a CRD has a schema. Give the CRD, as `kubectl get crd NAME -o yaml` prints it.";
  return "nothing under $defs or definitions is a schema, and the root only holds those. Make each an object.";
}

function isManifest(value: unknown): boolean {
  return typeof memberOf(value, "apiVersion") === "string" && typeof memberOf(value, "kind") === "string";
}

function unusedMark(root: object): string {
  const text = JSON.stringify(root);
  let mark = "QPart";
  while (text.includes(mark)) mark += "X";
  return mark;
}

/** A type's name is its title already. */
function withoutTitle(schema: SchemaObject, { verbatim }: Writer): SchemaObject {
  const { title: _, ...rest } = schema;
  return verbatim.has(schema) ? schema : rest;
}

function descriptor(name: string, { apiVersion, kind, plural, scope }: Kind, { builtin }: TypeOptions): string {
  const fields = Object.entries({ apiVersion, kind, plural, scope }).map(
    ([key, value]) => `  ${key}: ${printJson(value)},\n`,
  );
  // A bundler drops an unused literal, but not a call.
  if (builtin) return `\nexport const ${name}: Resource<${name}, "${scope}"> = {\n${fields.join("")}};\n`;
  return `\nexport const ${name} = resource<${name}>({\n${fields.join("")}});\n`;
}

/** `kubectl get crds -o yaml` puts them in a list. */
function listItems(top: Located): Located[] {
  const items = memberOf(top.value, "items");
  return Array.isArray(items) && items.some(isCrd) ? items.map((_, i) => descend(top, ["items", `${i}`])) : [top];
}

function membersAt(top: Located, path: readonly string[]): Map<string, Located> {
  const holder = descend(top, path);
  return new Map(Object.keys(isRecord(holder.value) ? holder.value : {}).map((key) => [key, descend(holder, [key])]));
}

export function definitionsIn(top: Located): Map<string, Located> {
  return new Map([["$defs"], ["definitions"], ["components", "schemas"]].flatMap((path) => [...membersAt(top, path)]));
}

/** Whether a root says nothing beside its definitions. */
export function isBareRoot(root: JsonSchema): boolean {
  return Object.keys(root).every((key) => /^(?:\$schema|\$?id|\$defs|definitions|\$comment)$/.test(key));
}

/** Adds the schemas that the sources are about, and returns their names and the Kubernetes kinds among them. */
function addRoots(
  catalog: Catalog,
  tops: readonly Located[],
  { name, kinds: wanted = [], style }: TypeOptions,
): { kinds: Kind[]; roots: string[] } {
  const kinds: Kind[] = [];
  const roots: Located[] = [];
  const others: Located[] = [];
  for (const top of tops) {
    const { value } = top;
    const declared = memberOf(value, "$schema");
    if (isCrd(value)) {
      kinds.push(...kindsOfCrd(top));
      continue;
    }
    if (isManifest(value)) continue;
    if (!isSchema(value))
      throw new UserError(`${placeOf(top)}: error: this is no JSON Schema, OpenAPI document or CRD.`);
    if (typeof declared === "string" && !draftOfUri(declared)) {
      catalog.losses.push({
        place: placeOf(top),
        message: `The $schema "${declared}" is no draft from 04 to 2020-12, so its own rules are unknown.`,
      });
    }
    const members = definitionsIn(top);
    const names = shortNames([...members.keys()]);
    for (const [key, located] of members)
      catalog.suggest(located, style === 1 ? names.get(key)! : shortened(names.get(key)!, catalog.names, 64));
    others.push(...[...members.values()].filter((located) => isSchema(located.value)));
    const onlyHoldsOthers = members.size > 0 && name === undefined && isBareRoot(value);
    if (isApi(value)) kinds.push(...kindsOfApi(top, [...members.values()]));
    else if (!onlyHoldsOthers) roots.push(top);
  }

  if (name !== undefined && roots.length !== 1)
    throw new UserError(`--name names the root of one JSON Schema, and the sources have ${roots.length}. Remove it.`);
  if (wanted.length > 0) return { kinds: kindsNamed(kinds, wanted), roots: [] };
  const isTypeName = name !== undefined && /^[\p{Lu}_$][\p{ID_Continue}$]*$/u.test(name);
  const named = roots.map((top) => catalog.add(top, isTypeName ? name : name && pascalCase(name)));
  for (const located of others) catalog.add(located);
  return { kinds, roots: named };
}

/** The same for `--builtin`. An alpha or beta kind is written only if it is asked for. */
function addBuiltinRoots(
  catalog: Catalog,
  tops: readonly Located[],
  { name, kinds: wanted = [] }: TypeOptions,
): { kinds: Kind[]; roots: string[] } {
  const top = tops.length === 1 && isApi(tops[0]!.value) ? tops[0] : undefined;
  const members = new Map([...(top ? definitionsIn(top) : [])].filter(([key]) => isBuiltin(key)));
  const kinds = top ? kindsOfApi(top, [...members.values()]) : [];
  if (kinds.length === 0)
    throw new UserError(
      "--builtin reads one OpenAPI document with Kubernetes' own kinds. Pass what `kubectl get --raw /openapi/v2` prints, and no other source.",
    );
  if (name !== undefined)
    throw new UserError("--name names the root of a JSON Schema, and --builtin has none. Remove it.");

  for (const taken of ["Resource", "DeepMerge", "MergeTypes"]) catalog.names.claim(taken);
  for (const [key, wish] of builtinNames(members)) catalog.suggest(members.get(key)!, wish);
  if (wanted.length > 0) return { kinds: kindsNamed(kinds, wanted), roots: [] };
  const roots = [...members].filter(([key, located]) => standsAlone(key, located)).map(([, located]) => located);
  const stable = kinds.filter(({ schema }) => roots.includes(schema));
  if (stable.length === 0)
    throw new UserError(`${placeOf(top!)}: error: no kind here is stable. Name some with --kind.`);
  return { kinds: stable, roots: roots.map((located) => catalog.add(located)) };
}

function kindsNamed(kinds: readonly Kind[], wanted: readonly string[]): Kind[] {
  const unknown = wanted.find((one) => !kinds.some((kind) => isKindNamed(kind, one)));
  if (unknown)
    throw new UserError(
      `The sources have no kind "${unknown}". ${
        kinds.length > 0
          ? didYouMean(
              unknown,
              kinds.map(({ kind }) => kind),
            )
          : "They are no CRDs or Kubernetes API."
      }`,
    );
  return kinds.filter((kind) => wanted.some((one) => isKindNamed(kind, one)));
}

/** What `unevaluated…` sees of a schema depends on its very keywords, which a type does not keep. */
function verbatimSchemas({ definitions }: Catalog): Set<JsonSchema> {
  const names = new Set<string>();
  for (const definition of definitions.values()) {
    walkSubschemas(definition, {
      enter(schema) {
        if (typeof schema === "object" && (schema.unevaluatedProperties ?? schema.unevaluatedItems) !== undefined)
          inPlaceRefs(schema).forEach((name) => names.add(name));
      },
    });
  }
  for (const name of names) inPlaceRefs(definitions.get(name)!).forEach((inner) => names.add(inner));
  return new Set([...names].map((name) => definitions.get(name)!));
}
