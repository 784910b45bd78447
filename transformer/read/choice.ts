import { shapeOf, type Type } from "../compiler/index.js";
import { constraintsIn, mergedForm, sortMembers, type Form } from "../forms/index.js";
import { isBinding, NEVER, tagLabel, type Model } from "../model/index.js";
import { joinClaims, type Claim, type Search } from "./claims.js";
import { readMember } from "./member.js";
import type { Reader } from "./reader.js";
import { readUnwritten, unionOf } from "./union.js";

/** Claims by branches that only may have been taken. A branch is believed as far as no other contradicts it. */
export function claimChoice(
  search: Search,
  form: Form & { kind: "choice" },
  claimPart: (part: Form) => Claim | undefined,
): Claim | undefined {
  const { reader, met } = search;
  const { checker } = reader;
  const cutsBefore = met.cuts;
  const isScalar = (member: Type): boolean => /^(?:string|number)$/.test(shapeOf(checker, member));
  const claims = form.parts.flatMap((part) => claimPart(part) ?? []).filter(({ members }) => members.length > 0);
  // A branch that was not worked out might have made the same scalar without the tags.
  const isDoubtful = ({ model, members }: Claim): boolean =>
    met.cuts > cutsBefore && form.parts.length > 1 && members.some(isScalar) && tagsOn(reader, model) !== "";

  const readings = new Map<Type, string>();
  const disputed = new Set(claims.filter(isDoubtful).flatMap(({ members }) => members));
  const kept = claims.filter(({ model, members }) => {
    if (claims.length === 1) return true;
    // Under whatever names, a scalar with the same tags is the same.
    const tags = members.length === 1 && isScalar(members[0]!) ? tagsOn(reader, model) : "";
    if (tags !== "" && readings.get(members[0]!) === tags) return false;
    const reading =
      tags || JSON.stringify(model, (key, value: unknown) => (key === "site" || key === "foreign" ? undefined : value));
    for (const member of members) {
      if ((readings.get(member) ?? reading) !== reading) disputed.add(member);
      readings.set(member, reading);
    }
    return true;
  });
  const believed = kept.filter(({ members }) => !members.some((member) => disputed.has(member)));
  const merged =
    disputed.size > 0 && constraintsIn(checker, form).length > 0 ? sortMembers(checker, [...disputed]) : [];
  const joined = joinClaims([
    ...believed,
    ...merged.flatMap((member): Claim | [] => {
      const written = mergedForm(checker, member, form);
      if (written) return { model: readMember(reader, member, written), members: [member] };
      // Left unclaimed, a scalar could go to another part of a union, whose constraints would then bind these values too.
      return isScalar(member) ? { model: readUnwritten(reader, [member], form), members: [member] } : [];
    }),
  ]);
  if (!joined || checker.strictNullChecks || !form.without?.includes("null")) return joined;
  return { ...joined, model: withoutNull(reader, joined.model) };
}

/** Text that is equal for scalars with the same constraints, and empty if there are none. */
function tagsOn(reader: Reader, root: Model): string {
  const models = new Set([root]);
  const tags = new Set<string>();
  for (const model of models) {
    if (model.kind === "annotated")
      for (const tag of model.doc.tags.filter(isBinding)) tags.add(`${tagLabel(tag)} ${JSON.stringify(tag.value)}`);
    if (model.kind === "ref") models.add(reader.bodyOf(model.id));
    else if ("inner" in model) models.add(model.inner);
    else if (model.kind === "union") for (const member of model.members) models.add(member);
  }
  return [...tags].sort().join();
}

/** The same model if it has no `null`. */
function withoutNull(reader: Reader, model: Model): Model {
  if (model.kind === "null") return NEVER;
  if (model.kind === "union") {
    const members = model.members.map((member) => withoutNull(reader, member));
    return members.every((member, i) => member === model.members[i])
      ? model
      : unionOf(members.filter((m) => m !== NEVER));
  }
  if (model.kind !== "annotated" && model.kind !== "ref") return model;
  const before = model.kind === "ref" ? reader.bodyOf(model.id) : model.inner;
  const inner = withoutNull(reader, before);
  return inner === before ? model : model.kind === "ref" ? inner : { ...model, inner };
}
