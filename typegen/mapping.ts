import type { JsonSchema, SchemaObject } from "../runtime/core/index.js";
import { memberOf } from "../runtime/values/index.js";
import { resolved, type Definitions } from "./analysis.js";
import type { Discriminator } from "./discriminators.js";
import {
  allParts,
  branchesOf,
  declarationsOf,
  nameOf,
  ownParts,
  refTo,
  requires,
  type Lineage,
} from "./inheritance.js";
import { tagsOf } from "./literal-tags.js";

/** A union whose members a discriminator tells apart. */
export interface Union {
  readonly holder: SchemaObject;
  readonly branches: JsonSchema[];
  readonly discriminator: Discriminator;
}

/** How version 2, which has no mapping, gives a schema a tag other than its name. */
const OWN_TAGS = ["x-discriminator-value", "x-ms-discriminator-value"];

export function ownTags(root: Definitions, name: string): string[] {
  return ownParts(root.$defs[name]).flatMap((part) =>
    OWN_TAGS.map((keyword) => part[keyword] as unknown).filter((value) => typeof value === "string"),
  );
}

/** For each member of a union, the values that select it or one of its heirs. */
export function mappedTags(
  root: Definitions,
  { inherits, heirsOf }: Lineage,
  components: ReadonlyMap<string, string>,
  union: Union,
): string[][] {
  const { mapping } = union.discriminator;
  const names = union.branches.map(nameOf);
  const members = names.filter((name) => name !== undefined);
  const ownersOf = (target: string): string[] => {
    if (members.includes(target)) return [target];
    const owners = members.filter((name) => inherits(target, name) || standsFor(root, name, target));
    return owners.filter((name) => !owners.some((other) => inherits(other, name)));
  };
  const entries = mapping.flatMap(({ value, target }) => (target ? { value, target, owners: ownersOf(target) } : []));
  const listedName = (name: string): string[] => {
    const listed = components.has(name) ? name : [...components.keys()].find((one) => areSame(root, one, name));
    return listed === undefined ? [] : [components.get(listed)!];
  };

  const found = names.map((name) => {
    if (name === undefined) return { stated: [], implied: [] };
    const own = entries.filter(({ owners }) => owners.includes(name));
    const heirs = mapping.length > 0 ? [] : heirsOf(name).filter((heir) => ownersOf(heir).includes(name));
    const unmapped = own.some(({ target }) => standsFor(root, name, target)) ? [] : [name, ...heirs];
    return {
      stated: [...own.map(({ value }) => value), ...unmapped.flatMap((one) => ownTags(root, one))],
      implied: unmapped.filter((one) => ownTags(root, one).length === 0).flatMap(listedName),
    };
  });
  const withNames = found.map(({ stated, implied }) => [...stated, ...implied]);
  // A value that leads nowhere was probably meant for a member, whose name would then be the wrong tag.
  const usesNames = entries.length === mapping.length && bearsOut(root, union, withNames);
  return usesNames ? withNames : found.map(({ stated }) => stated);
}

/** Many documents leave out a mapping that they need. A member named `User` then has the example `"user"`, or no such key. */
function bearsOut(root: Definitions, { holder, branches, discriminator }: Union, tags: readonly string[][]): boolean {
  const { key, mapping } = discriminator;
  const known: unknown[] = [...tags.flat(), ...branches.flatMap((branch) => tagsOf(root, branch, key) ?? [])];
  return branches.every((branch, i) => {
    if (tags[i]!.length === 0) return true;
    const listed = tagsOf(root, branch, key);
    if (listed) return mapping.length > 0 || tags[i]!.some((tag) => listed.includes(tag));
    const parts = allParts(root, { allOf: [holder, branch] });
    const declared = declarationsOf(parts, key).flatMap((property) => allParts(root, property));
    const shown = [
      ...declared.flatMap((property) => [property.default, ...(property.examples ?? [])]),
      ...parts.flatMap(({ examples = [] }) => examples.map((example) => memberOf(example, key))),
    ];
    const hasKey =
      declarationsOf(parts, key).length > 0 || requires(parts, key) || allParts(root, branch).some(branchesOf);
    return hasKey && shown.every((value) => value === undefined || known.includes(value));
  });
}

function areSame(root: Definitions, name: string, other: string): boolean {
  return resolved(root, refTo(name)) === resolved(root, refTo(other));
}

/** Whether a definition is the other under a second name, or has it among its members. */
function standsFor(root: Definitions, name: string, other: string): boolean {
  const members = allParts(root, refTo(name)).flatMap((part) => branchesOf(part) ?? []);
  return areSame(root, name, other) || members.map(nameOf).some((one) => one && standsFor(root, one, other));
}
