import type { JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { constraintsOf, hasStructure, nameOfRef, type Definitions } from "./analysis.js";
import { define, type Catalog } from "./catalog.js";
import { allParts, branchesOf, nullableCore, ownParts, refTo } from "./inheritance.js";

/** A parent that lists its children, which inherit from it. */
export interface Family {
  /** The name of what the children share. */
  readonly base: string;
  readonly union: SchemaObject;
}

/**
 * `Pet` is one of `Cat` and `Dog`, and each of those is all of `Pet`. No validator could finish that, but the meaning is
 * plain: the children extend `PetBase`, which is `Pet` without its list, and `Pet` is their union.
 */
export function splitParents(catalog: Catalog, root: Definitions): Family[] {
  const families: Family[] = [];
  // A base joins the definitions, and is split again if it has a second list.
  for (const [name, parent] of catalog.definitions) {
    for (const holder of ownParts(parent)) {
      const branches = branchesOf(holder) ?? [];
      const links = linksTo(root, name, branches);
      // Where neither says anything of an object, nothing is inherited, and the cycle is a mistake.
      const isShared = ownParts(parent).some(
        (part) => part.$ref || hasStructure(part) || catalog.discriminators.has(part),
      );
      if (links.size === 0 || !(isShared || [...links.values()].every((child) => ownParts(child).some(hasStructure))))
        continue;
      families.push(split(catalog, root, name, holder, [...links.keys()]));
      break;
    }
  }
  for (const { base, union } of families)
    if (!branchesOf(union)!.every((branch) => extendsBase(root, branch, base))) union.allOf = [refTo(base)];
  return families;
}

/** The references by which the branches, or their own parts, inherit from the parent, each with the schema that has it. */
function linksTo(root: Definitions, parent: string, branches: readonly JsonSchema[]): Map<SchemaObject, JsonSchema> {
  const links = new Map<SchemaObject, JsonSchema>();
  const reached = new Set(branches);
  for (const schema of reached) {
    for (const part of ownParts(schema)) {
      for (const branch of branchesOf(part) ?? []) reached.add(branch);
      if (!part.$ref) continue;
      if (nameOfRef(part.$ref) !== parent) reached.add(root.$defs[nameOfRef(part.$ref)]!);
      else if (part !== schema || constraintsOf(part).length > 1) links.set(part, schema);
    }
  }
  return links;
}

function split(
  catalog: Catalog,
  root: Definitions,
  name: string,
  holder: SchemaObject,
  links: readonly SchemaObject[],
): Family {
  const { discriminators, components, places } = catalog;
  const parent = root.$defs[name] as SchemaObject;
  const base = catalog.names.claim(`${name}Base`);
  const keyword = holder.oneOf ? "oneOf" : "anyOf";
  const union: SchemaObject = { [keyword]: holder[keyword] };
  delete holder[keyword];
  const { $ref } = refTo(base);
  // A parent that lists itself has objects that are of no child.
  const own = branchesOf(union)!.filter((one) => typeof one === "object" && one.$ref === refTo(name).$ref);
  for (const link of [...links, ...(own as SchemaObject[])]) link.$ref = $ref;

  const discriminator = [holder, ...ownParts(parent)].map((part) => discriminators.get(part)).find(Boolean);
  if (discriminator) {
    discriminators.set(union, discriminator);
    for (const entry of discriminator.mapping) if (entry.target === name) entry.target = base;
    // Without a key, the base would be no interface to extend.
    if (ownParts(parent).every((part) => constraintsOf(part).every((one) => one === "type" || one === "required")))
      Object.assign(parent, { type: parent.type ?? "object", properties: { [discriminator.key]: true } });
  }

  const notes: SchemaObject = {};
  for (const key of Object.keys(parent).filter((one) => !constraintsOf(parent).includes(one))) {
    notes[key] = parent[key];
    delete parent[key];
  }
  define(
    catalog,
    root,
    name,
    nullableCore(parent) ? { anyOf: [union, { type: "null" }], ...notes } : Object.assign(union, notes),
  );
  define(catalog, root, base, parent);
  places.set(base, places.get(name)!);
  if (own.length > 0 && components.has(name)) components.set(base, components.get(name)!);
  return { base, union };
}

function extendsBase(root: Definitions, schema: JsonSchema, base: string, outer: readonly JsonSchema[] = []): boolean {
  return (
    !outer.includes(schema) &&
    allParts(root, schema).some(
      (part) =>
        part.$ref === refTo(base).$ref ||
        branchesOf(part)?.every((branch) => extendsBase(root, branch, base, [...outer, schema])),
    )
  );
}
