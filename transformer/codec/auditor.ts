import { unpackingMends, variantsOf } from "../../runtime/codec/general/index.js";
import { printLiteral } from "../emit/index.js";
import { builderOf, type Builder } from "./builder.js";
import { coerceCode, mendedCode } from "./coercion.js";
import { typeCode } from "./conditions.js";
import { decoderOf } from "./decoder.js";
import { walkTupleCode, type Direction } from "./direction.js";
import { childrenOf, untagged, wireFields, type ObjectShape, type Plan, type Shape, type UnionShape } from "./plan.js";
import { memberCode } from "./script.js";
import { switchCode } from "./tagged.js";
import { itemsCode, otherKeysCode, verifierOf, withinCode } from "./verifier.js";

// Conversions and checks run on a valid value. So that one refusal lists all that is wrong, these functions run them on
// each valid part of a value that was refused. In them, `_d` is the report.

export interface Auditor {
  readonly builder: Builder;
  /** It has `twinOf`. */
  readonly reading: Direction;
  readonly writing: Direction;
  /** Whether a part is worth decoding even if it has no check. */
  readonly triesConversions: boolean;
}

/** `plan` reads a type, and `twin` writes it. Both are the unions that stand around every type. */
export function auditorOf(auditor: Auditor, plan: Plan | undefined, twin: Plan | undefined): string | undefined {
  const { builder, reading, writing, triesConversions } = auditor;
  if (!plan || !twin || !(twin.isChecked || (triesConversions && plan.transforms))) return undefined;
  const { script } = reading.validators;
  const makeBody = (): string => {
    const descent = unionBody(auditor, plan.shape as UnionShape);
    const steps = [
      builderOf(builder, reading.schemaOf(plan)),
      decoderOf(reading, plan),
      verifierOf(writing, twin),
      descent && script.define(descent),
    ];
    return `if(_v!==void 0)${script.support("audit")}(_v,_d,${steps.map((step) => step || "void 0")})`;
  };
  return script.defer(plan, makeBody, "audit");
}

/** Goes into a member only if the value can have been meant as no other. */
function unionBody(auditor: Auditor, union: UnionShape): string {
  const { script } = auditor.reading.validators;
  const callOf = (member: Plan): string => {
    const body = partsBody(auditor, member);
    return body && `${script.define(body)}(_v,_d)`;
  };
  const containers = untagged(union).filter((member) => childrenOf(member).length > 0);
  const lists = containers.filter(({ shape }) => shape.kind === "list");
  const objects = containers.filter((member) => !lists.includes(member));
  const alone = [lists, objects].filter(({ length }) => length === 1).flat();
  const calls = [...alone.map(callOf), objects.length > 1 && byKeysCode(auditor, objects)].filter(Boolean);
  return calls.map((call) => `${call};`).join("") + (union.tagged ? switchCode(script, union.tagged, callOf) : "");
}

/** For objects that have no tag. One that takes any key cannot be ruled out. */
function byKeysCode(auditor: Auditor, members: readonly Plan[]): string {
  const { builder, reading } = auditor;
  const { script, root } = reading.validators;
  if (members.some(({ shape }) => shape.kind !== "object" || shape.rest)) return "";
  const bodies = members.map((member) => partsBody(auditor, member));
  if (!bodies.some(Boolean)) return "";
  const rows = members.map(({ shape }, i) => {
    const fields = wireFields(shape as ObjectShape);
    const keys = fields.flatMap(({ key, aliases }) => [key, ...aliases]);
    const required = fields.filter((field) => field.required).map(({ key }) => key);
    return `[${[keys, required].map(printLiteral)},${bodies[i] && script.define(bodies[i])}]`;
  });
  const variants = members.flatMap((member) => variantsOf(root, reading.schemaOf(member)));
  const value = mendedCode(script, unpackingMends(root, variants, builder.coercion ?? "none"), "_v");
  return `${script.support("auditMeant")}(${value},_d,${rows})`;
}

function partsBody(auditor: Auditor, member: Plan): string {
  const { builder, reading } = auditor;
  const { script } = reading.validators;
  const [own, other] = [member.shape, reading.twinOf!(member)?.plan.shape];
  const start = (type: "array" | "object"): string =>
    `${coerceCode(builder, reading.schemaOf(member), "_v")}if(!${typeCode(type, "_v")})return;`;
  if (own.kind === "list" && other?.kind === "list") {
    const leading = own.leading.map((plan, i) => auditorOf(auditor, plan, other.leading[i]));
    const rest = auditorOf(auditor, own.rest, other.rest);
    const trailing = own.trailing.map((plan, i) => auditorOf(auditor, plan, other.trailing[i]));
    if (![...leading, rest, ...trailing].some(Boolean)) return "";
    if (trailing.length === 0) return start("array") + itemsCode(script, "_v", [...leading, rest]);
    return start("array") + walkTupleCode(script, { leading, rest, trailing }, (walk) => walk);
  }
  if (own.kind !== "object" || other?.kind !== "object") return "";

  const twins = new Map(twinFields(other).map(({ property, plan }) => [property, plan]));
  const fields = wireFields(own).flatMap(({ key, aliases, property, plan }) =>
    [key, ...aliases].map((spelling) => ({ spelling, walk: auditorOf(auditor, plan, twins.get(property)) })),
  );
  const walks = own.indexes.map(({ plan }, i) => auditorOf(auditor, plan, other.indexes[i]?.plan));
  const code =
    fields
      .map(({ spelling, walk }) => withinCode(script, printLiteral(spelling), walk, memberCode(script, "_v", spelling)))
      .join("") +
    otherKeysCode(
      reading,
      own,
      fields.map(({ spelling }) => spelling),
      walks,
    );
  return code && start("object") + code;
}

/** The properties of an object as it is written, with those that it skips or takes from a flattened one. */
function twinFields(shape: Shape): ObjectShape["skipped"] {
  if (shape.kind === "union") return shape.members.flatMap((member) => twinFields(member.shape));
  if (shape.kind !== "object") return [];
  return [...shape.fields, ...shape.skipped, ...shape.flattened.flatMap(({ plan }) => twinFields(plan.shape))];
}
