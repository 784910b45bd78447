import { cloneJson, isRecord, setOwn, type SchemaObject } from "../../core/index.js";
import {
  classifyPath,
  ensureObject,
  formatPointer,
  isLocalRef,
  isResource,
  isSchema,
  memberOf,
  parsePointer,
  valueAt,
  walkSubschemas,
} from "../../values/index.js";
import { originOf, warn, type Conversion, type Link } from "./conversion.js";

/** Stands in for the address of a document that has no `$id`, so that relative ones can be compared. */
const NOWHERE = "https://schemafor.invalid/";

interface Resource {
  readonly schema: SchemaObject;
  readonly address: string;
  readonly anchors: Map<string, SchemaObject>;
}

/** The `discriminator.mapping` of OpenAPI, whose values are references or the names of components. */
export function mappingOf(schema: SchemaObject): Record<string, unknown> {
  const mapping = memberOf(schema.discriminator, "mapping");
  return isRecord(mapping) ? mapping : {};
}

/** Records where every subschema stands, and what every reference leads to. */
export function findLinks(conversion: Conversion): void {
  const { root, origins } = conversion;
  const resources = new Map<string, Resource>();
  const resourceOf = new Map<SchemaObject, Resource>();

  function addResource(schema: SchemaObject, base: string): Resource {
    const address = isResource(schema, "$id") ? absolute(schema.$id!.replace(/#$/, ""), base) : base;
    const resource: Resource = { schema, address, anchors: new Map() };
    resources.set(address, resource);
    return resource;
  }

  function index(top: SchemaObject, topPointer: string, outer: Resource): void {
    walkSubschemas(
      top,
      {
        enter(schema, { pointer, parent }) {
          if (typeof schema === "boolean") return;
          let resource = parent ? resourceOf.get(parent)! : outer;
          if (schema !== root && isResource(schema, "$id")) resource = addResource(schema, resource.address);
          resourceOf.set(schema, resource);
          origins.set(schema, pointer);
          for (const name of [schema.$anchor, schema.$dynamicAnchor]) if (name) resource.anchors.set(name, schema);
        },
      },
      topPointer,
    );
  }

  function targetAt(resource: Resource, fragment: string): SchemaObject | undefined {
    if (/^#(?!\/|%2f|$)/i.test(fragment)) return resource.anchors.get(fragment.slice(1));
    const tokens = parsePointer(fragment);
    const found = valueAt(resource.schema, tokens);
    if (!isSchema(found)) return undefined;
    if (typeof found === "object" && resourceOf.has(found)) return found;
    // A boolean has no identity, and data such as a `default` must not be converted where it stands.
    const target = cloneJson(ensureObject(found));
    if (classifyPath(resource.schema, tokens) !== "data") {
      setOwn(valueAt(resource.schema, tokens.slice(0, -1)) as SchemaObject, tokens.at(-1)!, target);
    }
    index(target, originOf(conversion, resource.schema) + formatPointer(tokens), resource);
    return target;
  }

  function follow(ref: string, holder: SchemaObject, home: Resource): Link | undefined {
    const [uri = "", name = ""] = ref.split("#");
    const resource = isLocalRef(ref) ? home : resources.get(absolute(uri, home.address));
    if (!resource) return undefined;
    const target = targetAt(resource, `#${name}`);
    if (!target) {
      warn(conversion, holder, `The reference "${ref}" points to no schema, so it is left as it is. Correct it.`);
      return undefined;
    }
    const isByAnchor = resource.anchors.has(name);
    return { target, uri, isByAnchor, resource: resource.schema === root ? undefined : resource.schema };
  }

  const document = addResource(root, NOWHERE);
  index(root, "", document);
  // The map grows as it is read, so a long chain of references costs no stack.
  for (const [schema, home] of resourceOf) {
    if (typeof schema.$ref === "string") {
      const link = follow(schema.$ref, schema, home);
      if (link) conversion.links.set(schema, link);
      else if (home.address !== NOWHERE) {
        conversion.externalRefs.set(schema, absolute(schema.$ref, home.address).replace(NOWHERE, ""));
      }
    }
    if (typeof schema.$dynamicRef === "string") {
      const link = follow(schema.$dynamicRef, schema, home);
      if (link) conversion.dynamicLinks.set(schema, link);
    }
    if (schema.discriminator === undefined) continue;
    for (const ref of Object.values(mappingOf(schema))) {
      const link = typeof ref === "string" && ref.startsWith("#") ? follow(ref, schema, document) : undefined;
      if (link) conversion.mappingLinks.set(ref as string, link);
    }
  }
}

function absolute(uri: string, base: string): string {
  try {
    return new URL(uri, base).href;
  } catch {
    // Nothing is relative to a URN.
    return uri;
  }
}
