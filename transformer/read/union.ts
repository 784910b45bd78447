import type { Type } from "../compiler/index.js";
import {
  constraintsIn,
  formOfType,
  literalsOf,
  sortMembers,
  structureOfType,
  type AliasForm,
  type Form,
} from "../forms/index.js";
import { NEVER, type Model } from "../model/index.js";
import { defineAlias, isTransparent } from "./alias.js";
import { claim, type Certainty, type Claim, type Search } from "./claims.js";
import { readEnum, wholeEnums } from "./enums.js";
import { warnOfLostConstraints } from "./lost-constraints.js";
import { readMember } from "./member.js";
import { warnOfNamesakes } from "./namesakes.js";
import type { Reader } from "./reader.js";

// Every type is read as a union of members, often of one. The checker says which members there are. Each part of
// the written form then claims the members that it stands for, which gives them their names, tags and order. What
// nothing claims is read from the checker alone.

export function readUnion(
  reader: Reader,
  members: readonly Type[],
  form: Form,
  certainty: Certainty,
  within?: AliasForm,
): Model {
  const search: Search = {
    reader,
    members,
    present: new Set(members),
    within,
    met: { cuts: 0, lost: [], claiming: [] },
  };
  const claimed = warnIfIncomplete(search, claim(search, form, certainty));
  const taken = new Set(claimed?.members);
  const rest = members.filter((member) => !taken.has(member));
  const unwritten = rest.length > 0 ? readUnwritten(reader, rest, form, within) : undefined;
  const model = claimed && unwritten ? unionOf([claimed.model, unwritten]) : (claimed?.model ?? unwritten ?? NEVER);
  return warnOfNamesakes(reader, model, form, members);
}

/** A branch that cannot be followed may have made the same members as another, with tags that the other lacks. */
function warnIfIncomplete({ reader: { checker }, met }: Search, claimed: Claim | undefined): Claim | undefined {
  if (!claimed || met.lost.length === 0) return claimed;
  const kept = new Set(met.claiming.flatMap((form) => constraintsIn(checker, form)).map(({ node }) => node));
  const lost = met.lost.filter(({ node }) => !kept.has(node));
  return {
    ...claimed,
    model: warnOfLostConstraints(checker, claimed.model, { kind: "unknown", lost }, claimed.members),
  };
}

/** Reads members from the checker alone. `form` gives at most the order of literals. */
export function readUnwritten(reader: Reader, members: readonly Type[], form: Form, within?: AliasForm): Model {
  const { checker } = reader;
  const enums = wholeEnums(checker, members);
  const models = sortMembers(checker, members, literalsOf(checker, form)).map((member) => {
    const whole = enums.get(member);
    if (whole) return readEnum(reader, whole);
    const recovered = formOfType(checker, member);
    if (recovered.kind !== "alias" || recovered.symbol === within?.symbol) {
      return readMember(reader, member, structureOfType(checker, member));
    }
    if (!isTransparent(checker, recovered)) return defineAlias(reader, [member], recovered);
    return readUnion(reader, [member], recovered, "whole", recovered);
  });
  return warnOfLostConstraints(checker, unionOf(models), form, members);
}

export function unionOf(models: readonly Model[]): Model {
  const members = [...new Set(models.flatMap((model) => (model.kind === "union" ? model.members : model)))];
  return members.length === 1 ? members[0]! : members.length === 0 ? NEVER : { kind: "union", members };
}
