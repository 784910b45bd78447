import type { Json } from "../core/index.js";
import {
  having,
  holds,
  kindsIn,
  listedIn,
  OUT_OF_BUDGET,
  aKind,
  conditionOf,
  demandOf,
  joined,
  listOf,
  ownRules,
  quoted,
  pathToItem,
  pathToKey,
  pathToOthers,
  type Answer,
  type Formula,
  type Kind,
  type Shape,
  type Variant,
} from "../sets/index.js";
import { allowanceIn, FOR_BREAKS, type Context } from "./budget.js";
import { Tour, type Stop } from "./tour.js";
import type { Remark } from "./types.js";
import { counterpartsOf, listedKeys, nameOf, tagOf, unionsOf, variantsOf, type Unions } from "./unions.js";

export interface Finding extends Remark {
  readonly answer: Answer;
}

/** Its shapes are the writer's and the reader's. */
interface Place extends Stop {
  /** The whole values that break, and that have one of these values here. */
  whole(values: Formula): Formula;
}

/** Some of the values that the writer has at a place, and that the reader refuses. */
interface Loss {
  readonly place: Place;
  readonly values: Formula;
  readonly tag?: string;
}

/**
 * The places at which the reader refuses what the writer writes. Layout only suggests where to look: each finding is a
 * whole value from the solver, so a place that another member of some union makes up for is not reported.
 */
export function breaksBetween(context: Context, writer: Shape, reader: Shape): Finding[] {
  const { logic, shapeOf, isStrict } = context;
  const { find, isUsedUp } = allowanceIn(context, FOR_BREAKS);
  const tour = new Tour<Place, Answer>();
  const writtenBy = ({ accepted, written }: Shape | Variant): Formula => (isStrict ? accepted : written);
  const narrowed = (loss: Loss, ...more: Formula[]): Loss => ({ ...loss, values: logic.all([...more, loss.values]) });
  const isReal = ({ values }: Loss): boolean => find(values).is !== "none";
  const overlap = (kind: Kind, mine: Variant, theirs: Variant): boolean =>
    find(logic.all([logic.kind(kind), mine.written, theirs.accepted])).is !== "none";
  /** Counts what has been reported or left for a later stop, to see whether a loss is explained. */
  let leads = 0;

  function report(loss: Loss, message: string, path = loss.place.path): void {
    const stands = tour.remark(loss.place, loss.tag, path, message, () => {
      const answer = isReal(loss) && find(loss.place.whole(loss.values));
      return !answer || answer.is === "none" || isUsedUp() ? undefined : answer;
    });
    if (stands) leads++;
  }

  /** `around` gives the values here that have one of the given values at the inner place. */
  function descend(loss: Loss, path: string, mine: Shape, theirs: Shape, around: (inner: Formula) => Formula): void {
    const lost = logic.all([writtenBy(mine), logic.not(theirs.accepted)]);
    if (find(lost).is === "none") return;
    if (theirs.accepted === logic.nothing) return report(narrowed(loss, around(lost)), "is not allowed", path);
    const whole = (inner: Formula): Formula => loss.place.whole(narrowed(loss, around(inner)).values);
    const place: Place = { path, shapes: [mine, theirs], outer: loss.place, tag: loss.tag, whole };
    if (tour.enter(place, () => find(whole(lost)).is !== "none")) leads++;
  }

  function compareObjects(loss: Loss, mine: Variant, theirs: Variant): void {
    const { path } = loss.place;
    const names = [...new Set([...mine.names, ...theirs.names])];
    for (const name of names) {
      const inner = pathToKey(path, name);
      if (theirs.required.has(name) && !mine.required.has(name))
        report(narrowed(loss, logic.without(name)), "is required, but may be missing", inner);
      descend(loss, inner, mine.member(name), theirs.member(name), (values) => logic.withMember(name, values));
    }
    const unnamed = logic.not(logic.values(names));
    const withKey = (keys: Formula[], values: Formula): Formula =>
      logic.not(logic.members(logic.all([...keys, unnamed]), logic.not(values)));
    for (const { keys, of } of having("members", theirs.leaves)) {
      if (of === logic.nothing)
        report(narrowed(loss, withKey([keys], logic.anything)), "is not an allowed key", pathToOthers(path));
    }
    for (const { keys, shape } of theirs.families)
      for (const own of mine.families)
        descend(loss, pathToOthers(path), own.shape, shape, (values) => withKey([keys, own.keys], values));
    for (const { keys, shape } of mine.families.length > 0 ? [] : theirs.families)
      report(
        narrowed(loss, withKey([keys], logic.not(shape.accepted))),
        "may not hold just any value",
        pathToOthers(path),
      );
  }

  function compareArrays(loss: Loss, mine: Variant, theirs: Variant): void {
    const prefix = Math.max(mine.prefix, theirs.prefix);
    for (let i = 0; i <= prefix; i++) {
      const around = (values: Formula): Formula =>
        i < prefix ? logic.withItem(i, values) : logic.contains(i, 1, values);
      descend(loss, pathToItem(loss.place.path, i, prefix), mine.item(i), theirs.item(i), around);
    }
  }

  function compare(loss: Loss, kind: Kind, mine: Variant, theirs: Variant): void {
    const before = leads;
    if (kind === "object") compareObjects(loss, mine, theirs);
    if (kind === "array") compareArrays(loss, mine, theirs);
    for (const rule of ownRules(theirs, kind)) {
      const broken = narrowed(loss, logic.not(rule));
      if (rule.condition && rule.condition.when.op !== "kind") compareOutcomes(broken, kind, mine, rule);
      else if (rule.op !== "not" || leads === before) report(broken, `must ${demandOf(rule)}`);
      // A negation may have failed only because something else did.
      else report(narrowed(broken, ...theirs.leaves.filter((leaf) => leaf !== rule)), `must ${demandOf(rule)}`);
    }
    if (leads === before) report(loss, "is refused");
  }

  function compareOutcomes(loss: Loss, kind: Kind, mine: Variant, rule: Formula): void {
    const { when, then, otherwise } = rule.condition!;
    const words = conditionOf(loss.place.path, when);
    for (const [guard, outcome, tag] of [
      [when, then, words],
      [logic.not(when), otherwise, `it is not so that ${words}`],
    ] as const) {
      const share = { ...narrowed(loss, guard), tag: loss.tag ? `${loss.tag} and ${tag}` : tag };
      if (!isReal(share)) continue;
      const [only, other] = shapeOf(logic.all([logic.kind(kind), outcome])).variants();
      if (only && !other) compare(share, kind, mine, only);
      else report({ ...share, tag: loss.tag }, `must ${demandOf(rule)}`);
    }
  }

  /** Each counterpart answers for the values that have its tag. */
  function compareMembers(loss: Loss, mine: Variant, unions: Unions): void {
    const { others, tagKeys } = unions;
    const tag = tagOf(loss.place.path, mine, tagKeys);
    let rest = loss;
    for (const theirs of counterpartsOf(mine, unions, (other) => overlap("object", mine, other))) {
      const tags = [...listedKeys(theirs)].filter(([key]) => tagKeys.includes(key) && listedKeys(mine).has(key));
      const tagged = logic.properties(tags.map(([key, values]) => [key, logic.values([...values])]));
      // Where it has the same tag, there is nothing left to ask.
      if (
        tags.every(
          ([key, values]) =>
            [...listedKeys(mine).get(key)!].every((value) => values.has(value)) && mine.required.has(key),
        )
      )
        return compare({ ...rest, tag }, "object", mine, theirs);
      const share = { ...narrowed(rest, tagged), tag };
      if (isReal(share)) compare(share, "object", mine, theirs);
      if (!isReal((rest = narrowed(rest, logic.not(tagged))))) return;
    }
    const sample = find(rest.values);
    const isUnknownTag = (key: string, value?: Json): boolean =>
      value !== undefined && !others.some((other) => holds(other.member(key).accepted, value));
    const object = (sample.is === "found" ? sample.value : {}) as Record<string, Json>;
    const key = tagKeys.find((one) => Object.hasOwn(object, one) && isUnknownTag(one, object[one]));
    if (key === undefined) return report({ ...rest, tag }, `may not be ${nameOf(mine, unions.own, tagKeys)}`);
    const values = [...(listedKeys(mine).get(key) ?? [object[key]!])].filter((value) => isUnknownTag(key, value));
    const chosen = narrowed(rest, logic.withMember(key, logic.values(values)));
    report(chosen, `may not be ${listOf(values)}`, pathToKey(loss.place.path, key));
  }

  function visit(place: Place, kind: Kind): void {
    const unions = unionsOf(place.shapes, kind);
    const { own, others } = unions;
    const refusal = place.shapes[1].accepted;
    for (const mine of own) {
      const loss: Loss = { place, values: logic.all([logic.kind(kind), writtenBy(mine), logic.not(refusal)]) };
      if (isUsedUp() || !isReal(loss)) continue;
      const listed = listedIn(mine, kind);
      const allowed = others.map((other) => listedIn(other, kind));
      if (listed) report(loss, `may not be ${listOf(listed.filter((value) => !holds(refusal, value)))}`);
      else if (allowed.every(Boolean)) report(loss, `must be ${listOf(allowed.flat() as Json[])}`);
      else if (kind === "object" && (others.length > 1 || own.length > 1)) compareMembers(loss, mine, unions);
      else if (others.length === 1) compare(loss, kind, mine, others[0]!);
      else {
        const near = others.filter((other, i) => !allowed[i] && overlap(kind, mine, other));
        const sample = find(loss.values);
        if (near.length === 1) compare(loss, kind, mine, near[0]!);
        else report(loss, sample.is === "found" ? `may not be ${quoted(sample.value)}` : "is refused");
      }
    }
  }

  tour.enter({ path: "", shapes: [writer, reader], whole: (values) => values }, () => true);
  for (const place of tour.stops) {
    const [mine, theirs] = place.shapes;
    const isListed = (kind: Kind): boolean => variantsOf(mine, kind).every((one) => listedIn(one, kind));
    const ofKinds = (kinds: Kind[]): Loss => ({
      place,
      values: logic.all([
        logic.any(kinds.map((kind) => logic.kind(kind))),
        writtenBy(mine),
        logic.not(theirs.accepted),
      ]),
    });
    const kinds = isUsedUp() ? [] : kindsIn(mine.accepted);
    const gone = kinds.filter((kind) => variantsOf(theirs, kind).length === 0 && !isListed(kind));
    const lost = gone.filter((kind) => isReal(ofKinds([kind])));
    if (lost.length > 0) report(ofKinds(lost), `may not be ${joined(lost.map(aKind), "or")}`);
    for (const kind of kinds) if (!gone.includes(kind)) visit(place, kind);
  }
  const findings = tour.remarks().map(({ path, message, extra }): Finding => ({ path, message, answer: extra }));
  if (isUsedUp())
    findings.push({
      path: "",
      message: "",
      answer: { is: "unknown", why: `${OUT_OF_BUDGET}, so places may be missing` },
    });
  return findings;
}
