import { holds } from "../../runtime/codec/general/index.js";
import type { SchemaObject } from "../../runtime/core/index.js";
import { holdsFile, jsonTypes, leavesOf, lower, report, type Lowering } from "../lower/index.js";
import { error } from "../model/index.js";
import { unwrapped } from "./direction.js";
import { wireFields, type ObjectShape, type Plan } from "./plan.js";

/** The built-ins whose texts have nothing in common. */
const DISTINCT_TEXTS = new Set([
  "Date URL",
  "Date bigint",
  "URL bigint",
  "Date Uint8Array",
  "URL Uint8Array",
  "Buffer Date",
  "Buffer URL",
]);

/** Whether the wire cannot tell two members apart. That is an error, unless the codec `takesFirst`. */
export function isAmbiguous(lowering: Lowering, union: Plan, members: readonly Plan[], takesFirst: boolean): boolean {
  const pairs = members.flatMap((member, i) => {
    const rival = members.slice(0, i).find((other) => conflict(lowering, other, member, new Map()));
    return rival ? `${describe(rival)} and ${describe(member)}` : [];
  });
  for (const pair of takesFirst ? [] : pairs) {
    const message = `Two members of the union, ${pair}, look the same on the wire but decode differently. Wrap each in an object with its own tag, keep only one, or take the first that decodes with \`ambiguous: "first"\`.`;
    report(lowering, error("not-decodable", message), union.at);
  }
  return pairs.length > 0;
}

/** Orders a union's members so that the first one that accepts a value is the one that wrote it. */
export function orderMembers(members: readonly Plan[], reads: boolean): Plan[] {
  const ordered: Plan[] = [];
  for (const member of members) {
    const wider = ordered.findIndex(
      (other) => requiresMore(member, other, reads) && !requiresMore(other, member, reads),
    );
    ordered.splice(wider < 0 ? ordered.length : wider, 0, member);
  }
  return ordered;
}

function describe({ shape, model }: Plan): string {
  if (shape.kind === "builtin") return `a ${shape.name}`;
  if (shape.kind === "own") return `the type of conversion ${shape.index + 1}`;
  if (shape.kind === "list") return shape.isSet ? "a Set" : "an array";
  if (shape.kind === "object")
    return `{ ${wireFields(shape)
      .slice(0, 4)
      .map(({ key }) => key)
      .join(", ")} }`;
  const core = model.kind === "annotated" ? model.inner : model;
  return shape.kind === "map"
    ? "a Map"
    : core.kind === "literal"
      ? JSON.stringify(core.value)
      : `a ${core.kind === "nonPrimitive" ? "object" : core.kind}`;
}

/** Whether `a` requires a key that `b` does not know, so that no value written as `b` passes for `a`. */
function requiresMore({ shape: a }: Plan, { shape: b }: Plan, onWire: boolean): boolean {
  if (a.kind !== "object" || b.kind !== "object" || b.rest) return false;
  const keysOf = (shape: ObjectShape) =>
    onWire
      ? wireFields(shape).map(({ key, required }) => ({ key, required }))
      : [...shape.fields, ...shape.flattened, ...shape.skipped].map(({ property }) => ({
          key: property.name,
          required: !property.optional,
        }));
  const known = new Set(keysOf(b).map(({ key }) => key));
  return keysOf(a).some(({ key, required }) => required && !known.has(key));
}

function conflict(lowering: Lowering, a: Plan, b: Plan, visiting: Map<Plan, Set<Plan>>): boolean {
  if (a === b || (!a.transforms && !b.transforms) || visiting.get(a)?.has(b)) return false;
  visiting.set(a, (visiting.get(a) ?? new Set<Plan>()).add(b));
  const inner = (x: Plan | undefined, y: Plan | undefined): boolean =>
    x !== undefined && y !== undefined && conflict(lowering, x, y, visiting);
  const [x, y] = [a.shape, b.shape];
  if (x.kind === "union") return x.members.some((member) => inner(member, b));
  if (y.kind === "union") return y.members.some((member) => inner(a, member));
  if (areDisjoint(lowering, a, b)) return false;

  if (x.kind === "own" || y.kind === "own") return !haveOtherTags(lowering, a, b);
  if (x.kind === "builtin" && y.kind === "builtin")
    return x.name !== y.name && !DISTINCT_TEXTS.has([x.name, y.name].sort().join(" "));
  if (x.kind === "map" && y.kind === "map") return x.keys !== y.keys || inner(x.key, y.key) || inner(x.value, y.value);
  if (x.kind === "list" && y.kind === "list") {
    if ((!x.rest && x.leading.length < y.required) || (!y.rest && y.leading.length < x.required)) return false;
    const itemsAt = ({ leading, rest, trailing }: typeof x, i: number): Plan[] =>
      i < leading.length ? [leading[i]!] : rest ? [rest, ...trailing] : [];
    const places = Array.from({ length: Math.max(x.leading.length, y.leading.length) + 1 }, (_, i) =>
      itemsAt(x, i).flatMap((p) => itemsAt(y, i).map((q) => [p, q] as const)),
    );
    const required = places.slice(0, Math.max(x.required, y.required));
    if (required.some((pairs) => pairs.length > 0 && pairs.every(([p, q]) => areDisjoint(lowering, p, q))))
      return false;
    return x.isSet !== y.isSet || places.flat().some(([p, q]) => inner(p, q));
  }
  if (x.kind !== "object" || y.kind !== "object") return true;

  const others = new Map(wireFields(y).map((field) => [field.key, field]));
  const shared = wireFields(x).flatMap((field) =>
    others.has(field.key) ? [[field, others.get(field.key)!] as const] : [],
  );
  if (shared.some(([p, q]) => (p.required || q.required) && areDisjoint(lowering, p.plan, q.plan))) return false;
  if (requiresMore(a, b, true) || requiresMore(b, a, true)) return false;
  if (x.lowerLayout && y.lowerLayout && a.model === b.model) return shared.some(([p, q]) => inner(p.plan, q.plan));
  const unshared = (shape: ObjectShape) =>
    wireFields(shape).filter((field) => !shared.some((pair) => pair.includes(field)));
  // A key that only one of them knows would be left unconverted whenever the other is tried first.
  const converted = ({ key, property, plan }: ObjectShape["fields"][number]): boolean =>
    key !== property.name || plan.transforms;
  return (
    shared.some(([p, q]) => p.property.name !== q.property.name || inner(p.plan, q.plan)) ||
    unshared(y).some((field) => (x.rest ? inner(x.rest, field.plan) : converted(field))) ||
    unshared(x).some((field) => inner(field.plan, y.rest)) ||
    inner(x.rest, y.rest)
  );
}

/** Whether two plans are objects on the wire, and a key that one requires cannot have the same value in both. */
function haveOtherTags(lowering: Lowering, a: Plan, b: Plan): boolean {
  const [x, y] = [a, b].map((plan) => unwrapped(plan.shape.kind === "own" ? plan.shape.wire : plan).shape);
  if (x?.kind !== "object" || y?.kind !== "object") return false;
  return wireFields(x).some((p) =>
    wireFields(y).some((q) => p.key === q.key && (p.required || q.required) && areDisjoint(lowering, p.plan, q.plan)),
  );
}

/** Whether no JSON value is of both, as far as their kinds and literals show. */
function areDisjoint(lowering: Lowering, a: Plan, b: Plan): boolean {
  if (
    holdsFile(lowering, a.model) !== holdsFile(lowering, b.model) &&
    [a, b].every(({ shape }) => shape.kind !== "union")
  )
    return true;
  const types = jsonTypes(lowering, b.model);
  if (![...jsonTypes(lowering, a.model)].some((type) => types.has(type))) return true;
  const excludes = (listed: Plan, other: Plan): boolean => {
    const literals = leavesOf(lowering, listed.model).map(({ model }) =>
      model.kind === "literal" ? model.value : undefined,
    );
    if (literals.includes(undefined)) return false;
    return leavesOf(lowering, other.model).every(({ model, tags }) => {
      if (model.kind !== "literal" && model.kind !== "builtin") return false;
      const schema: SchemaObject = lower(
        lowering,
        model,
        tags.filter(({ name }) => name === "format"),
        other.at,
      );
      return !literals.some((literal) => holds(schema, schema, literal));
    });
  };
  return excludes(a, b) || excludes(b, a);
}
