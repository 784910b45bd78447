import type { Json, JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { walkSubschemas } from "../runtime/values/index.js";
import { cached } from "../support/index.js";
import { constraintsOf, nameOfRef, openProperties, resolved, type Definitions } from "./analysis.js";
import { define, type Catalog } from "./catalog.js";
import type { Discriminator } from "./discriminators.js";
import type { Family } from "./families.js";
import { allParts, ancestorsOf, branchesOf, declarationsOf, ownParts, refTo, requires } from "./inheritance.js";
import { allowedTags, canBeObject, tagsOf, withTags } from "./literal-tags.js";
import { pascalCase } from "./names.js";

/** A union whose members a discriminator tells apart. */
interface Union {
  readonly holder: SchemaObject;
  readonly branches: JsonSchema[];
  readonly discriminator: Discriminator;
}

/** How version 2, which has no mapping, gives a schema a tag other than its name. */
const OWN_TAGS = ["x-discriminator-value", "x-ms-discriminator-value"];

/** Gives the members of discriminated unions their literal tags. With `onlyFamilies`, other unions stay as they are. */
export function tagMembers(
  catalog: Catalog,
  root: Definitions,
  families: readonly Family[],
  onlyFamilies: boolean,
): void {
  const { definitions, discriminators, components } = catalog;
  if (discriminators.size === 0) return;
  const ancestors = new Map([...definitions].map(([name, schema]) => [name, ancestorsOf(root, schema)]));
  const inherits = (name: string, from: string): boolean => ancestors.get(name)?.includes(from) ?? false;
  const isAlias = (name: string): boolean => resolved(root, root.$defs[name]!) !== root.$defs[name];
  const warn = ({ place }: Discriminator, message: string): void => void catalog.losses.push({ place, message });

  /** The definitions with a discriminator for their heirs. */
  const parents = new Map<string, Discriminator>();
  for (const name of onlyFamilies ? families.map(({ base }) => base) : definitions.keys()) {
    const parts = ownParts(root.$defs[name]);
    const discriminator = parts.map((part) => discriminators.get(part)).find(Boolean);
    if (discriminator && !parts.some(branchesOf)) parents.set(name, discriminator);
  }

  const unions = new Map<JsonSchema[], Union>();
  const addUnions = (schema: JsonSchema): void => {
    if (typeof schema === "boolean") return;
    const own = discriminators.get(schema);
    for (const holder of own ? ownParts(schema) : [schema]) {
      const branches = branchesOf(holder);
      const discriminator = branches && (discriminators.get(holder) ?? own ?? inherited(branches));
      if (discriminator && !unions.has(branches)) unions.set(branches, { holder, branches, discriminator });
    }
  };
  if (onlyFamilies) for (const { union } of families) addUnions(union);
  else for (const definition of definitions.values()) walkSubschemas(definition, { enter: addUnions });

  /** A parent's discriminator holds for a union of its heirs. With a mapping, one that it leaves out may be no subtype. */
  function inherited(branches: readonly JsonSchema[]): Discriminator | undefined {
    const names = branches.filter((branch) => canBeObject(root, branch)).map(nameOf);
    if (names.length < 2 || names.includes(undefined)) return undefined;
    const parent = [names[0]!, ...ancestors.get(names[0]!)!].find(
      (one) => parents.has(one) && names.every((name) => name === one || inherits(name!, one)),
    );
    const found = parents.get(parent ?? "");
    const isMapped = (name: string | undefined): boolean => found!.mapping.some(({ target }) => target === name);
    return found && (found.mapping.length === 0 || names.every(isMapped)) ? found : undefined;
  }

  const ownTags = (name: string): string[] =>
    ownParts(root.$defs[name]).flatMap((part) =>
      OWN_TAGS.map((keyword) => part[keyword] as unknown).filter((value) => typeof value === "string"),
    );

  /** Whether a definition is the other under a second name, or is among its members. */
  const standsFor = (name: string, other: string): boolean =>
    resolved(root, refTo(name)) === resolved(root, refTo(other)) ||
    allParts(root, refTo(name)).some((part) =>
      branchesOf(part)?.some((branch) => nameOf(branch) !== undefined && standsFor(nameOf(branch)!, other)),
    );

  /** For each member, the values that select it or one of its heirs. */
  function wantedTags({ branches, discriminator }: Union): string[][] {
    const names = branches.map(nameOf);
    const members = names.filter((name) => name !== undefined);
    const ownersOf = (target: string): string[] => {
      if (members.includes(target)) return [target];
      const owners = members.filter((name) => inherits(target, name) || standsFor(name, target));
      return owners.filter((name) => !owners.some((other) => inherits(other, name)));
    };
    const entries = discriminator.mapping.map((entry) => ({
      ...entry,
      owners: entry.target ? ownersOf(entry.target) : [],
    }));
    // A value that leads nowhere was probably meant for a member, whose name would then be the wrong tag.
    const usesNames = entries.every(({ target }) => target !== undefined);
    const impliedBy = (name: string): string[] => {
      if (
        entries.some(({ target }) => target !== undefined && standsFor(name, target) && ownersOf(target).includes(name))
      )
        return [];
      const listed = components.has(name)
        ? name
        : [...components.keys()].find((one) => standsFor(one, name) && isAlias(one));
      return ownTags(name).length > 0 ? ownTags(name) : usesNames && listed ? [components.get(listed)!] : [];
    };
    return names.map((name) => {
      if (name === undefined) return [];
      const mapped = entries.filter(({ owners }) => owners.includes(name)).map(({ value }) => value);
      const heirs = entries.length > 0 ? [] : heirsOf(name).filter((heir) => ownersOf(heir).includes(name));
      return [...mapped, ...[name, ...heirs].flatMap(impliedBy)];
    });
  }

  const heirsOf = (name: string): string[] =>
    [...ancestors.keys()].filter((one) => inherits(one, name) && !isAlias(one));

  /** A child is its parent's subtype wherever it is used, so it has the tag itself. */
  function tagHeirs(parent: string, { key }: Discriminator): void {
    const stated = new Map(heirsOf(parent).map((name) => [name, ownTags(name)]));
    for (const other of new Set(discriminators.values()))
      if (other.key === key) for (const { value, target } of other.mapping) stated.get(target ?? "")?.push(value);
    const listing = unions.get(branchesOf(families.find(({ base }) => base === parent)?.union ?? {}) ?? []);
    for (const [i, texts] of listing ? wantedTags(listing).entries() : [])
      stated.get(nameOf(listing!.branches[i]!) ?? "")?.push(...texts);

    const shared = tagsOf(root, refTo(parent), key)?.length ?? Infinity;
    const tagged = [...stated].flatMap(([name, texts]) => {
      const heirs = heirsOf(name).map((heir) => stated.get(heir)!);
      const isLimited = (tagsOf(root, refTo(name), key)?.length ?? Infinity) < shared;
      // A tag binds the child's own heirs, so theirs must be known, and among its values.
      const isKnown = [texts, ...heirs].every(({ length }) => length > 0);
      const heirsFit = heirsOf(name).every((heir) => allowedTags(root, refTo(heir), key, stated.get(heir)!).length > 0);
      const values = allowedTags(root, refTo(name), key, [texts, ...heirs].flat());
      return isKnown && heirsFit && !isLimited && values.length > 0 ? [{ name, values }] : [];
    });
    for (const { name, values } of tagged)
      define(catalog, root, name, withTags(root, root.$defs[name] as SchemaObject, key, values));
  }

  const twins = new Map<string, string>();

  /** Outside the union, a member that is no child may have any tag. So the union gets a twin of it. */
  function twinOf(name: string, key: string, values: readonly Json[], isRequired: boolean): string {
    return cached(twins, JSON.stringify([name, key, values, isRequired]), () => {
      const tagged = (schema: SchemaObject): SchemaObject =>
        withTags(
          root,
          isRequired ? { ...schema, required: [...new Set([...(schema.required ?? []), key])] } : schema,
          key,
          values,
        );
      const extension = tagged(refTo(name));
      const { title: _, ...copy } = resolved(root, refTo(name)) as SchemaObject;
      // What cannot be extended, such as a closed object, would need `@schema`.
      const isCopied = !openProperties(root, extension) && declarationsOf(ownParts(copy), key).length > 0;
      const wish = `Tagged${name}`;
      const twin = catalog.names.claim(catalog.names.isTaken(wish) ? wish + pascalCase(String(values[0])) : wish);
      define(catalog, root, twin, isCopied ? tagged(copy) : extension);
      return twin;
    });
  }

  function tagUnion(union: Union): void {
    const { holder, branches, discriminator } = union;
    const { key } = discriminator;
    if (!unions.delete(branches)) return;
    const wanted = wantedByUnion.get(union)!;
    // A member that is a union has the tags of its own members.
    for (const part of branches.flatMap((branch) => allParts(root, branch))) {
      const inner = unions.get(branchesOf(part) ?? []);
      if (inner) tagUnion(inner);
    }
    const listed = branches.map((branch) => tagsOf(root, branch, key));
    const around = allParts(root, holder);
    for (const [i, branch] of branches.entries()) {
      const own = listed[i];
      const isApart = own?.every((value) => listed.every((other, n) => n === i || !other?.includes(value)));
      if (typeof branch === "boolean" || isApart || !canBeObject(root, branch)) continue;
      const name = nameOf(branch);
      const properties = { [key]: { allOf: declarationsOf(around, key) } };
      const values = allowedTags(root, { allOf: [branch, { properties }] }, key, wanted[i]!);
      if (values.length === 0 && !own)
        warn(
          discriminator,
          `The discriminator gives ${name ?? `member ${i + 1}`} no value of ${JSON.stringify(key)} that it allows, so it gets no tag. Name it in the mapping.`,
        );
      if (values.length === 0 || values.length === own?.length) continue;
      const twin = twinOf(name!, key, values, requires(around, key) && !requires(allParts(root, branch), key));
      branches[i] = { ...branch, ...refTo(twin) };
    }
  }

  const wantedByUnion = new Map([...unions.values()].map((union) => [union, wantedTags(union)]));
  for (const [name, discriminator] of parents) tagHeirs(name, discriminator);
  for (const union of unions.values()) tagUnion(union);
}

function nameOf(branch: JsonSchema): string | undefined {
  return typeof branch === "object" && branch.$ref && constraintsOf(branch).length === 1
    ? nameOfRef(branch.$ref)
    : undefined;
}
