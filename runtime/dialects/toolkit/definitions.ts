import { getOwn, isRecord, setOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { formatPointer, memberOf, parsePointer, subschemaShape, valueAt, walkSubschemas } from "../../values/index.js";
import { originOf, refuse, type Conversion, type Link } from "./conversion.js";
import { linkTo, take } from "./edit.js";
import { mappingOf } from "./links.js";

export function holdsDefinitions(keyword: string | undefined): boolean {
  return keyword === "$defs" || keyword === "definitions" || keyword === "components";
}

/** Adds an entry under `wish`, or under that name and a number if it is taken. Returns the name. */
export function addUnique(map: Record<string, unknown>, wish: string, schema: JsonSchema): string {
  let name = wish;
  for (let number = 2; Object.hasOwn(map, name); number++) name = `${wish}${number}`;
  setOwn(map, name, schema);
  return name;
}

/** Makes a subschema a definition of the root, named after the place where it stood. */
export function define(conversion: Conversion, schema: SchemaObject): string {
  const wish = parsePointer(originOf(conversion, schema)).at(-1) ?? schema.title;
  return addUnique((conversion.root.$defs ??= {}), `${wish || "Root"}`.replace(/[^\w.-]/g, "_"), schema);
}

export function isRootReferenced({ root, links }: Conversion): boolean {
  return [...links.values()].some(({ target, isByAnchor }) => target === root && !isByAnchor);
}

/** Gives the document a new root, which `build` makes from the old one or, if that is recursive, from a `$ref` to it. */
export function replaceRoot(conversion: Conversion, build: (old: SchemaObject) => SchemaObject): void {
  const old = conversion.root;
  const isRecursive = isRootReferenced(conversion);
  const definitions = take(old, "$defs");
  conversion.root = build(isRecursive ? linkTo(conversion, old) : old);
  if (definitions) conversion.root.$defs = definitions;
  if (isRecursive) define(conversion, old);
}

/** The tokens of a `definitionsPath`, or `undefined` if definitions cannot go there. */
export function parseDefinitionsPath(path: string): string[] | undefined {
  if (!/^#?(?:\/(?:[^/~]|~[01])+)+\/?$/.test(path) || /^#.*%(?![\da-f]{2})/i.test(path)) return undefined;
  const tokens = parsePointer(path.replace(/\/$/, ""));
  return subschemaShape(tokens[0]!) && !holdsDefinitions(tokens[0]) ? undefined : tokens;
}

/** The last step of every conversion: moves the root's `$defs` to `path`, and writes the references out. */
export function placeDefinitions(conversion: Conversion, path: readonly string[]): void {
  const { root } = conversion;
  const pointers = new Map<SchemaObject, string>();
  const definitions = take(root, "$defs");

  function locate(top: JsonSchema, topPointer: string): void {
    walkSubschemas(
      top,
      { enter: (schema, { pointer }) => void (typeof schema === "object" && pointers.set(schema, pointer)) },
      topPointer,
    );
  }

  function place(name: string, schema: JsonSchema): void {
    const home = containerAt(conversion, path);
    locate(schema, formatPointer([...path, addUnique(home, name, schema)]));
  }

  function refOf({ target, uri = "", resource }: Link): string {
    if (!pointers.has(target)) {
      // No keyword holds the target: it stands under an unknown one, or under one that a pass has dropped.
      const origin = parsePointer(originOf(conversion, target));
      if (valueAt(root, origin) === target) locate(target, formatPointer(origin));
      else if (origin[0] === "$defs" && valueAt(root, [...path, ...origin.slice(1)]) === target) {
        locate(target, formatPointer([...path, ...origin.slice(1)]));
      } else place(origin.at(-1)!.replace(/[^\w.-]/g, "_"), target);
    }
    const pointer = pointers.get(target)!.slice(resource ? pointers.get(resource)?.length : 0);
    return uri !== "" && pointer === "" ? uri : `${uri}#${encodeURI(pointer).replaceAll("#", "%23")}`;
  }

  locate(root, "");
  for (const [name, schema] of Object.entries(definitions ?? {})) place(name, schema);
  // The map grows as it is read.
  for (const schema of pointers.keys()) {
    const link = conversion.links.get(schema);
    if (link && !link.isByAnchor) schema.$ref = refOf(link);
    const dynamicLink = conversion.dynamicLinks.get(schema);
    if (dynamicLink && !dynamicLink.isByAnchor) schema.$dynamicRef = refOf(dynamicLink);
    if (schema.discriminator === undefined) continue;
    const mapping = mappingOf(schema);
    for (const [value, ref] of Object.entries(mapping)) {
      const mapped = conversion.mappingLinks.get(ref as string);
      if (mapped) setOwn(mapping, value, refOf(mapped));
    }
  }
}

function containerAt(conversion: Conversion, path: readonly string[]): Record<string, unknown> {
  let container: Record<string, unknown> = conversion.root;
  for (const token of path) {
    if (getOwn(container, token) === undefined) setOwn(container, token, {});
    const next = memberOf(container, token);
    if (!isRecord(next)) {
      const message = `The definitions cannot go to "${formatPointer(path)}", where the schema has another value. Choose another definitionsPath.`;
      refuse(conversion, conversion.root, message);
      return {};
    }
    container = next;
  }
  return container;
}
