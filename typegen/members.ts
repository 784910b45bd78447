import type { Json, JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { walkSubschemas } from "../runtime/values/index.js";
import { cached } from "../support/index.js";
import { openProperties, resolved, type Definitions } from "./analysis.js";
import { define, type Catalog } from "./catalog.js";
import type { Discriminator } from "./discriminators.js";
import type { Family } from "./families.js";
import {
  allParts,
  branchesOf,
  declarationsOf,
  lineageOf,
  nameOf,
  ownParts,
  refTo,
  requires,
  type Lineage,
} from "./inheritance.js";
import { allowedTags, canBeObject, tagsOf, withTags } from "./literal-tags.js";
import { mappedTags, ownTags, type Union } from "./mapping.js";
import { pascalCase } from "./names.js";

/** By their branches, the unions that are yet to be tagged, with the values that select each member. */
type Pending = Map<readonly JsonSchema[] | undefined, Union & { readonly tags: readonly string[][] }>;

/** Gives the members of discriminated unions their literal tags. With `onlyFamilies`, other unions stay as they are. */
export function tagMembers(
  catalog: Catalog,
  root: Definitions,
  families: readonly Family[],
  onlyFamilies: boolean,
): void {
  const { definitions, discriminators, components } = catalog;
  if (discriminators.size === 0) return;
  const lineage = lineageOf(root);
  const parents = new Map<string, Discriminator>();
  for (const name of onlyFamilies ? families.map(({ base }) => base) : definitions.keys()) {
    const parts = ownParts(root.$defs[name]);
    const discriminator = parts.map((part) => discriminators.get(part)).find(Boolean);
    if (discriminator && !parts.some(branchesOf)) parents.set(name, discriminator);
  }

  const pending: Pending = new Map();
  const addUnions = (schema: JsonSchema): void => {
    if (typeof schema === "boolean") return;
    const own = discriminators.get(schema);
    for (const holder of own ? ownParts(schema) : [schema]) {
      const branches = branchesOf(holder);
      if (!branches || pending.has(branches)) continue;
      const objects = branches.filter((branch) => canBeObject(root, branch));
      const discriminator = discriminators.get(holder) ?? own ?? inherited(lineage, parents, objects);
      if (!discriminator) continue;
      const union = { holder, branches, discriminator };
      pending.set(branches, { ...union, tags: mappedTags(root, lineage, components, union) });
    }
  };
  if (onlyFamilies) for (const { union } of families) addUnions(union);
  else for (const definition of definitions.values()) walkSubschemas(definition, { enter: addUnions });

  for (const [parent, { key }] of parents) {
    const stated = new Map(lineage.heirsOf(parent).map((name) => [name, ownTags(root, name)]));
    for (const other of new Set(discriminators.values()))
      if (other.key === key) for (const { value, target } of other.mapping) stated.get(target ?? "")?.push(value);
    const listing = pending.get(branchesOf(families.find(({ base }) => base === parent)?.union ?? {}));
    listing?.branches.forEach((branch, i) => stated.get(nameOf(branch) ?? "")?.push(...listing.tags[i]!));
    tagHeirs(catalog, root, lineage, { parent, key, stated });
  }
  tagUnions(catalog, root, pending);
}

/** A parent's discriminator holds for a union of its heirs. With a mapping, one that it leaves out may be no subtype. */
function inherited(
  { inherits }: Lineage,
  parents: ReadonlyMap<string, Discriminator>,
  branches: readonly JsonSchema[],
): Discriminator | undefined {
  const names = branches.map(nameOf);
  if (names.length < 2) return undefined;
  return [...parents].find(([parent, { mapping }]) =>
    names.every(
      (name) =>
        name !== undefined &&
        (name === parent || inherits(name, parent)) &&
        (mapping.length === 0 || mapping.some(({ target }) => target === name)),
    ),
  )?.[1];
}

/** A child is its parent's subtype wherever it is used, so it has the tag itself. `stated` has each heir's values. */
function tagHeirs(
  catalog: Catalog,
  root: Definitions,
  { heirsOf }: Lineage,
  { parent, key, stated }: { parent: string; key: string; stated: ReadonlyMap<string, string[]> },
): void {
  const countOf = (name: string): number => tagsOf(root, refTo(name), key)?.length ?? Infinity;
  const allowed = new Map([...stated].map(([name, texts]) => [name, allowedTags(root, refTo(name), key, texts)]));
  const untagged = [...stated.keys()].filter((name) => countOf(name) === countOf(parent));
  for (const name of untagged) {
    // A tag binds the child's own heirs, so theirs must be known, and among its values.
    const lists = [name, ...heirsOf(name)].map((one) => allowed.get(one)!);
    if (lists.every(({ length }) => length > 0))
      define(catalog, root, name, withTags(root, root.$defs[name] as SchemaObject, key, [...new Set(lists.flat())]));
  }
}

/** Outside its union, any other member may have any tag. So the union gets a tagged twin of it. */
function tagUnions(catalog: Catalog, root: Definitions, pending: Pending): void {
  const twins = new Map<string, string>();

  function tagUnion(of: readonly JsonSchema[] | undefined): void {
    const union = pending.get(of);
    if (!union) return;
    pending.delete(of);
    const { holder, branches, discriminator, tags } = union;
    const { key, place } = discriminator;
    // A member that is a union has the tags of its own members.
    for (const part of branches.flatMap((branch) => allParts(root, branch))) tagUnion(branchesOf(part));
    const listed = branches.map((branch) => tagsOf(root, branch, key));
    const claimed = listed.map((values, i) => values?.map(String) ?? tags[i]!);
    const around = allParts(root, holder);
    const properties = { [key]: { allOf: declarationsOf(around, key) } };
    const missed: string[] = [];
    for (const [i, branch] of branches.entries()) {
      const own = listed[i];
      const isApart = own?.every((value) => claimed.every((other, n) => n === i || !other.includes(String(value))));
      if (typeof branch === "boolean" || isApart || !canBeObject(root, branch)) continue;
      const name = nameOf(branch);
      const values = allowedTags(root, { allOf: [branch, { properties }] }, key, tags[i]!);
      if (values.length === 0) missed.push(name ?? `member ${i + 1}`);
      if (name === undefined || values.length === 0 || values.length === own?.length) continue;
      const tag = { key, values, isRequired: requires([...around, ...allParts(root, branch)], key) };
      const twin = cached(twins, JSON.stringify([name, tag]), () => addTwin(catalog, root, name, tag));
      branches[i] = { ...branch, ...refTo(twin) };
    }
    if (missed.length > 0)
      catalog.losses.push({
        place,
        message: `The discriminator gives ${missed.join(", ")} no value of ${JSON.stringify(key)} that agrees with the schemas and their examples, so the compiler cannot narrow by it. Add or correct the mapping.`,
      });
  }
  for (const branches of pending.keys()) tagUnion(branches);
}

function addTwin(
  catalog: Catalog,
  root: Definitions,
  name: string,
  { key, values, isRequired }: { key: string; values: readonly Json[]; isRequired: boolean },
): string {
  const tagged = (schema: SchemaObject): SchemaObject => {
    const required = isRequired && { required: [...new Set([...(schema.required ?? []), key])] };
    return withTags(root, { ...schema, ...required }, key, values);
  };
  const extension = tagged(refTo(name));
  const { title: _, ...copy } = resolved(root, refTo(name)) as SchemaObject;
  // What cannot be extended, such as a closed object, would need `@schema`.
  const isCopied = !openProperties(root, extension) && declarationsOf([copy], key).length > 0;
  const wish = `Tagged${name}`;
  const twin = catalog.names.claim(catalog.names.isTaken(wish) ? wish + pascalCase(String(values[0])) : wish);
  define(catalog, root, twin, isCopied ? tagged(copy) : extension);
  return twin;
}
