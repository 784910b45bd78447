import { membersOf, type Type } from "../compiler/index.js";
import { formOfType, UNKNOWN, type Form } from "../forms/index.js";
import type { Model } from "../model/index.js";
import { withDoc } from "./annotate.js";
import type { Certainty } from "./claims.js";
import { warnOfLostConstraints } from "./lost-constraints.js";
import type { Reader } from "./reader.js";
import { readUnion } from "./union.js";

export function readType(reader: Reader, type: Type, form: Form = UNKNOWN): Model {
  return readMembers(reader, type, membersOf(reader.checker, type), form, "whole");
}

/** Reads some of a type's members. Where `form` says nothing, the checker may remember how the type was written. */
export function readMembers(
  reader: Reader,
  type: Type,
  members: readonly Type[],
  form: Form,
  certainty: Certainty,
): Model {
  // A parameter with an initialiser has a comment, but no written type to claim its members.
  if (form.kind === "documented" && form.inner.kind === "unknown") {
    const inner = readMembers(reader, type, members, form.inner, certainty);
    return withDoc(reader, inner, form.doc, form.node, certainty === "maybe");
  }
  if (form.kind !== "unknown") return readUnion(reader, members, form, certainty);
  const model = readUnion(reader, members, formOfType(reader.checker, type), certainty);
  return warnOfLostConstraints(reader.checker, model, form, members);
}
