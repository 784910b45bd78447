import { canonical } from "../codec/base/index.js";
import type { Json } from "../core/index.js";
import {
  having,
  holds,
  KINDS,
  kindsIn,
  listedIn,
  OUT_OF_BUDGET,
  aKind,
  demandOf,
  joined,
  listOf,
  ownRules,
  quoted,
  pathToItem,
  pathToKey,
  pathToOthers,
  type Formula,
  type Kind,
  type Shape,
  type Variant,
} from "../sets/index.js";
import { allowanceIn, FOR_CHANGES, type Context } from "./budget.js";
import { Tour, type Stop } from "./tour.js";
import type { Change } from "./types.js";
import { counterpartsOf, listedKeys, nameOf, tagOf, unionsOf, type Unions } from "./unions.js";

const FLAGS = { deprecated: "deprecated", readOnly: "read-only", writeOnly: "write-only" };

/** A place, within one member of its union. */
interface At {
  readonly stop: Stop;
  readonly tag?: string;
  /** The keys whose values have only moved between the members. */
  readonly movedTags?: readonly string[];
}

/** What differs between two shapes, in words. What is only spelt in another way is left out. */
export function changesBetween(context: Context, before: Shape, after: Shape): Change[] {
  const { logic } = context;
  const { find, isUsedUp } = allowanceIn(context, FOR_CHANGES);
  const tour = new Tour<Stop, true>();
  const say = ({ stop, tag }: At, message: string, path = stop.path): void =>
    void tour.remark(stop, tag, path, message, () => true);
  const enter = ({ stop, tag }: At, path: string, old: Shape, current: Shape): void =>
    void tour.enter({ path, shapes: [old, current], outer: stop, tag }, () => old.accepted !== current.accepted);
  const exceeds = (kind: Kind, wider: Formula, other: Formula): boolean =>
    find(logic.all([logic.kind(kind), wider, logic.not(other)])).is !== "none";

  function compareNotes(at: At, old: readonly Variant[], current: readonly Variant[]): void {
    const noted = (keyword: string): (Json | undefined)[] =>
      [old, current].map((variants) => {
        const [first, ...rest] = variants.map(({ leaves }) => having("note", leaves));
        return first?.find((note) => note.keyword === keyword && rest.every((notes) => notes.includes(note)))?.value;
      });
    for (const [keyword, word] of Object.entries(FLAGS)) {
      const [was, is] = noted(keyword);
      if (was !== is) say(at, `is ${is ? "now" : "no longer"} ${word}`);
    }
    for (const keyword of ["default", "format"]) {
      const [was, is] = noted(keyword);
      if (canonical(was) === canonical(is)) continue;
      if (is === undefined) say(at, `no longer has the ${keyword} ${quoted(was!)}`);
      else say(at, `now has the ${keyword} ${quoted(is)}${was === undefined ? "" : ` (was ${quoted(was)})`}`);
    }
  }

  /** A flag may be on one member of a union: on a listed value, or on all of one kind. */
  function compareMemberFlags(stop: Stop): void {
    for (const [keyword, word] of Object.entries(FLAGS)) {
      const flag = logic.note(keyword, true);
      if (!stop.shapes.some((shape) => shape.variants().some(({ leaves }) => leaves.includes(flag)))) continue;
      const [was, is] = stop.shapes.map((shape) => flaggedMembers(shape, flag));
      for (const isSet of [true, false]) {
        const members = [...is!].flatMap(([name, has]) => (has === isSet && was!.get(name) === !isSet ? [name] : []));
        if (members.length > 0)
          say({ stop, tag: `it is ${joined(members, "or")}` }, `is ${isSet ? "now" : "no longer"} ${word}`);
      }
    }
  }

  function compareRules(at: At, kind: Kind, old: Variant, current: Variant): void {
    // A rule that the other side implies has only moved, or says nothing.
    const onlyIn = (one: Variant, other: Variant): Formula[] =>
      ownRules(one, kind).filter((rule) => {
        const isNoted = rule.op === "format" && one.leaves.includes(logic.note("format", rule.name));
        return !other.leaves.includes(rule) && !isNoted && !(rule.op === "not" && rule.of.isOverlap);
      });
    const [gone, added] = [onlyIn(old, current), onlyIn(current, old)];
    const topicOf = (rule: Formula): string => `${rule.op} ${"side" in rule && rule.side}`;
    for (const rule of added) {
      const index = gone.findIndex((other) => topicOf(other) === topicOf(rule));
      const [former] = index < 0 ? [] : gone.splice(index, 1);
      if (!exceeds(kind, old.accepted, rule) && !(former && exceeds(kind, current.accepted, former))) continue;
      const past = !former
        ? ""
        : demandOf(former) === demandOf(rule)
          ? " (these have changed)"
          : ` (had to ${demandOf(former)})`;
      say(at, `must now ${demandOf(rule)}${past}`);
    }
    for (const rule of gone) if (exceeds(kind, current.accepted, rule)) say(at, `no longer has to ${demandOf(rule)}`);
  }

  function compareObjects(at: At, old: Variant, current: Variant): void {
    const { path } = at.stop;
    const has = (variant: Variant, name: string): boolean =>
      variant.names.includes(name) && variant.member(name).accepted !== logic.nothing;
    for (const name of new Set([...old.names, ...current.names])) {
      const inner = pathToKey(path, name);
      const state = current.required.has(name) ? "required" : "optional";
      if (has(old, name) !== has(current, name)) say(at, has(old, name) ? "is removed" : `is new, and ${state}`, inner);
      else if (has(old, name)) {
        if (old.required.has(name) !== current.required.has(name)) say(at, `is now ${state}`, inner);
        if (!at.movedTags?.includes(name)) enter(at, inner, old.member(name), current.member(name));
      }
    }
    const unnamed = logic.not(logic.values([...old.names, ...current.names]));
    const [was, is] = [old, current].map(({ leaves }) =>
      logic.all([
        unnamed,
        ...having("members", leaves).flatMap(({ keys, of }) => (of === logic.nothing ? [logic.not(keys)] : [])),
      ]),
    ) as [Formula, Formula];
    if (exceeds("string", was, is)) say(at, "now refuses other keys that it allowed");
    if (exceeds("string", is, was)) say(at, "now allows other keys that it refused");
    const isOneToOne = old.families.length === 1 && current.families.length === 1;
    const unpaired = new Set(current.families);
    for (const family of old.families) {
      const next = current.families.find(
        ({ keys }) => isOneToOne || keys === family.keys || (keys.op === "not" && family.keys.op === "not"),
      );
      if (next && unpaired.delete(next)) enter(at, pathToOthers(path), family.shape, next.shape);
      else if (family.shape.accepted !== logic.anything) say(at, "is removed", pathToOthers(path));
    }
    for (const { shape } of unpaired) if (shape.accepted !== logic.anything) say(at, "is new", pathToOthers(path));
  }

  function compare(at: At, kind: Kind, old: Variant, current: Variant): void {
    compareRules(at, kind, old, current);
    if (kind === "object") compareObjects(at, old, current);
    const prefix = Math.max(old.prefix, current.prefix);
    for (let i = 0; kind === "array" && i <= prefix; i++) {
      const isUsed = ({ accepted }: Variant): boolean =>
        find(logic.all([accepted, logic.withItem(i, logic.anything)])).is !== "none";
      const [was, is] = [old, current].map((variant) => variant.item(i).accepted !== logic.nothing);
      if (was !== is && isUsed(was ? old : current))
        say(at, was ? "is removed" : "is new", pathToItem(at.stop.path, i, prefix));
      else if (isUsed(old) && isUsed(current))
        enter(at, pathToItem(at.stop.path, i, prefix), old.item(i), current.item(i));
    }
  }

  function compareMembers(stop: Stop, kind: Kind, unions: Unions): void {
    const { own: old, others: current, tagKeys } = unions;
    const signature = ({ leaves }: Variant): string =>
      `${leaves.flatMap((leaf) => (leaf.op === "not" && leaf.of.isOverlap ? [] : leaf.id)).sort()}`;
    const [oldSignatures, newSignatures] = [old, current].map((variants) => new Set(variants.map(signature)));
    const unpaired = new Set(current.filter((variant) => !oldSignatures!.has(signature(variant))));
    const nameIn = (variant: Variant, ofArray: string): string =>
      kind === "object" ? nameOf(variant, old.includes(variant) ? old : current, tagKeys) : ofArray;
    function mention(variant: Variant, other: Shape, verb: string): void {
      const name = nameIn(variant, "another kind of array");
      if (exceeds(kind, variant.written, other.accepted))
        say({ stop, tag: tagOf(stop.path, variant, tagKeys) }, `${verb} ${name}`);
    }
    for (const variant of old) {
      if (newSignatures!.has(signature(variant))) continue;
      const overlaps = ({ accepted }: Variant): boolean => exceeds(kind, variant.written, logic.not(accepted));
      const next = counterpartsOf(variant, unions, overlaps).find((other) => unpaired.has(other));
      if (!next) mention(variant, stop.shapes[1], "may no longer be");
      else if (unpaired.delete(next)) {
        const isKept = (one: Variant, others: readonly Variant[], key: string): boolean =>
          listedKeys(one).has(key) &&
          [...listedKeys(one).get(key)!].every((value) =>
            others.some((other) => holds(other.member(key).accepted, value)),
          );
        const movedTags = tagKeys.filter((key) => isKept(variant, current, key) && isKept(next, old, key));
        const at = { stop, tag: tagOf(stop.path, variant, tagKeys), movedTags };
        compareNotes({ stop, tag: at.tag ?? `it is ${nameIn(variant, "one kind of array")}` }, [variant], [next]);
        compare(at, kind, variant, next);
      }
    }
    for (const variant of unpaired) mention(variant, stop.shapes[0], "may now be");
  }

  function compareScalars(stop: Stop, kind: Kind, old: readonly Variant[], current: readonly Variant[]): void {
    const [was, is] = stop.shapes.map(({ accepted }) => accepted) as [Formula, Formula];
    if (!exceeds(kind, was, is) && !exceeds(kind, is, was)) return;
    const [oldOpen, newOpen] = [old, current].map((variants) => variants.filter((one) => !listedIn(one, kind))) as [
      Variant[],
      Variant[],
    ];
    const missing = (variants: readonly Variant[], from: Formula): Json[] => [
      ...new Set(variants.flatMap((variant) => listedIn(variant, kind) ?? []).filter((value) => !holds(from, value))),
    ];
    const [gone, added] = [missing(old, is), missing(current, was)];
    if (gone.length > 0) say({ stop }, `may no longer be ${listOf(gone)}`);
    if (added.length > 0) say({ stop }, `may now be ${listOf(added)}`);
    if (oldOpen.length === 1 && newOpen.length === 1) compareRules({ stop }, kind, oldOpen[0]!, newOpen[0]!);
    else if (oldOpen.length + newOpen.length > 0)
      say({ stop }, `must now ${summary(kind, current)} (had to ${summary(kind, old)})`);
  }

  function visit(stop: Stop): void {
    compareNotes({ stop }, stop.shapes[0].variants(), stop.shapes[1].variants());
    compareMemberFlags(stop);
    const [gone, added]: [string[], string[]] = [[], []];
    for (const kind of KINDS) {
      const unions = unionsOf(stop.shapes, kind);
      const { own: old, others: current } = unions;
      if (old.length === 0 || current.length === 0) {
        const lists = [...old, ...current].map((variant) => listedIn(variant, kind));
        if (lists.length > 0)
          (old.length > 0 ? gone : added).push(lists.every(Boolean) ? listOf(lists.flat() as Json[]) : aKind(kind));
      } else if (kind !== "object" && kind !== "array") compareScalars(stop, kind, old, current);
      else if (old.length === 1 && current.length === 1) compare({ stop }, kind, old[0]!, current[0]!);
      else compareMembers(stop, kind, unions);
    }
    const words = [
      ...(added.length > 0 ? [`may now be ${joined(added, "or")}`] : []),
      ...(gone.length > 0 ? [`may no longer be ${joined(gone, "or")}`] : []),
    ];
    if (words.length > 0) say({ stop }, words.join(", and "));
  }

  tour.enter({ path: "", shapes: [before, after] }, () => before.accepted !== after.accepted);
  for (const stop of tour.stops) if (!isUsedUp()) visit(stop);
  const changes = tour.remarks().map(({ path, message }) => ({ path, message }));
  const differs = (one: Shape, other: Shape): boolean =>
    find(logic.all([one.accepted, logic.not(other.accepted)])).is === "found";
  if (changes.length === 0 && (differs(before, after) || differs(after, before)))
    changes.push({ path: "", message: "has other rules, which accept other values" });
  return isUsedUp() ? [...changes, { path: "", message: `may have more changes: ${OUT_OF_BUDGET}` }] : changes;
}

/** For each listed value and each kind, in words, whether all the variants that have it bear the flag. */
function flaggedMembers(shape: Shape, flag: Formula): Map<string, boolean> {
  const members = new Map<string, boolean>();
  for (const variant of shape.variants())
    for (const name of listedIn(variant)?.map(quoted) ?? kindsIn(variant.accepted).map(aKind))
      members.set(name, members.get(name) !== false && variant.leaves.includes(flag));
  return members;
}

/** What the variants of one kind ask together, to follow "must". */
function summary(kind: Kind, variants: readonly Variant[]): string {
  const demands = variants.map((variant) => {
    const listed = listedIn(variant, kind);
    const rules = ownRules(variant, kind).filter(({ op }) => op !== "not");
    return listed ? `be ${listOf(listed)}` : joined(rules.map(demandOf), "and") || `be ${aKind(kind)}`;
  });
  return [...new Set(demands)].slice(0, 8).join(", or ");
}
