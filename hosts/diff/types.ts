import { memberOf } from "../../runtime/values/index.js";
import { didYouMean, UserError } from "../../support/index.js";
import { overlap, pairs, type Findings } from "./base/index.js";
import type { Side, Type } from "./side.js";

type Types = ReadonlyMap<string, Type>;

/**
 * Pairs the types of two sides by name, or their roots whatever those are called, and says whether there was a pair.
 * `wanted` is from `--type`.
 */
export function compareTypes(before: Side, after: Side, wanted: readonly string[], findings: Findings): boolean {
  if (wanted.length > 0 && !wanted.includes("*")) return compareByName(...chosen(before, after, wanted), findings);
  if (before.root && after.root) {
    findings.compare(before.root.type(), after.root.type());
    if (before.types.size > 0 && after.types.size > 0) compareByName(before.types, after.types, findings);
    return true;
  }
  const [old, now] = [beside(before, after), beside(after, before)];
  return compareByName(withoutParts(before, old, after, now), withoutParts(after, now, before, old), findings);
}

function compareByName(before: Types, after: Types, findings: Findings): boolean {
  for (const [name, old, now] of pairs(before, after)) {
    const here = findings.within(name);
    if (old && now) here.compare(old(), now());
    else here.changed(`the type is ${old ? "removed" : "new"}`);
    if (!now) here.broken("backward", "the type is removed");
  }
  return overlap(before, after);
}

const isOneSchema = ({ root, types }: Side): boolean => root !== undefined && types.size === 0;

/** Which of a side's types a file with one schema stands for. */
function nameOf(file: Side, { label, types, kind }: Side): string {
  const only = types.size === 1 && kind !== "file" ? [...types.keys()][0] : undefined;
  const name = file.root!.names.find((one) => types.has(one)) ?? only;
  if (name !== undefined) return name;
  throw new UserError(
    `${file.label} holds one schema, and no type in ${label} has its title or its file's name. Name the type with --type.`,
  );
}

/** The types of `side` that are to be held against `other`. */
function beside(side: Side, other: Side): Types {
  if (isOneSchema(side)) return new Map([[nameOf(side, other), side.root!.type]]);
  if (!isOneSchema(other) || (side.kind === "file" && !side.api)) return side.types;
  const name = nameOf(other, side);
  return new Map([[name, side.types.get(name)!]]);
}

/** A file of definitions also lists the parts of its types, which the other kinds of side keep inside those. */
function withoutParts(side: Side, types: Types, other: Side, others: Types): Types {
  if (side.kind !== "file" || (other.kind === "file" && !isOneSchema(other))) return types;
  const parts = new Set<string>();
  for (const [name, type] of types) {
    const made = others.has(name) ? type() : undefined;
    if (!made || !("schema" in made)) continue;
    for (const key of Object.keys(memberOf(made.schema, "$defs") ?? {})) parts.add(made.places?.get(key) ?? "");
  }
  const isPart = (made: ReturnType<Type>): boolean => "place" in made && parts.has(made.place);
  return new Map([...types].filter(([name, type]) => others.has(name) || !isPart(type())));
}

function chosen(before: Side, after: Side, wanted: readonly string[]): [Types, Types] {
  // Source has taken only what was asked for, and knows what an expression such as `Page<User>` is called.
  const source = [after, before].find(({ kind }) => kind === "source");
  const names = source ? [...source.types.keys()] : wanted;
  const pick = ({ root, types, definitions }: Side, name: string): Type | undefined => {
    const named = types.get(name) ?? (root?.names[0] === name ? undefined : definitions?.get(name));
    const isRoot = root?.names.includes(name) || (source !== undefined && names.length === 1 && types.size === 0);
    return named ?? (isRoot ? root?.type : undefined);
  };
  // If each type is new, nothing would be compared.
  const areAllNew = names.every((name) => !pick(before, name));
  for (const name of names) {
    const lacking = [before, after].filter((side) => !pick(side, name));
    if (lacking.length < 2 && !areAllNew) continue;
    const known = lacking.flatMap(({ root, types, definitions }) => [
      ...(root?.names ?? []),
      ...(definitions ?? types).keys(),
    ]);
    const labels = lacking.map(({ label }) => label).join(" or ");
    throw new UserError(`There is no type "${name}" in ${labels}. ${didYouMean(name, [...new Set(known)])}`);
  }
  const typesOf = (side: Side): Types =>
    new Map(names.flatMap((name) => (pick(side, name) ? [[name, pick(side, name)!] as const] : [])));
  return [typesOf(before), typesOf(after)];
}
