import { setOwn, type SchemaObject } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";
import type { Model, Tag } from "../model/index.js";
import { layoutsOf } from "./layout.js";
import type { Lowering } from "./lowering.js";
import { reportTag } from "./report.js";
import { innerModel, keptMembers, leavesOf } from "./resolve.js";
import type { TypePath } from "./type-path.js";

export type TagValue = string | number | boolean | null;

/** The required keys whose values tell a union's members apart, with each member's values. */
export function tagsOfUnion(lowering: Lowering, members: readonly Model[]): Map<string, TagValue[][]> {
  const tags = new Map<string, TagValue[][]>();
  for (const key of constantKeys(lowering, members[0]!).keys()) {
    const values = members.map((member) => constantKeys(lowering, member).get(key));
    const all = values.flat();
    if (!values.includes(undefined) && new Set(all).size === all.length) tags.set(key, values as TagValue[][]);
  }
  return tags;
}

/** The keys that every value of the model has, and that can only hold one of some literals. */
const constantKeys = memoIn((lowering: Lowering, model: Model): ReadonlyMap<string, TagValue[]> => {
  let common: Map<string, TagValue[]> | undefined;
  for (const leaf of leavesOf(lowering, model)) {
    if (leaf.model.kind !== "object") return new Map();
    for (const { fields } of layoutsOf(lowering, leaf.model, leaf.tags)) {
      const own = new Map<string, TagValue[]>();
      for (const { key, required, aliases, property } of fields) {
        if (!required || aliases.length > 0 || (common && !common.has(key))) continue;
        const values = literalValues(lowering, property.model);
        if (values) own.set(key, [...new Set([...(common?.get(key) ?? []), ...values])]);
      }
      common = own;
    }
  }
  return common ?? new Map();
});

function literalValues(lowering: Lowering, model: Model): TagValue[] | undefined {
  const values = leavesOf(lowering, model).map(({ model: leaf }) =>
    leaf.kind === "literal" ? leaf.value : leaf.kind === "null" ? null : undefined,
  );
  return values.length > 0 && !values.includes(undefined) ? (values as TagValue[]) : undefined;
}

/** Checks that `@discriminator` names a tag. Only OpenAPI has a keyword for it; elsewhere `oneOf` says it all. */
export function applyDiscriminator(
  lowering: Lowering,
  schema: SchemaObject,
  inner: Model,
  tag: Tag,
  at: TypePath,
): void {
  const members = unionMembers(lowering, inner);
  const tags = members.length > 0 ? tagsOfUnion(lowering, members) : new Map<string, TagValue[][]>();
  const written = tag.value as string;
  const propertyName = tags.has(written) ? written : wireKey(lowering, members[0], written);
  const values = propertyName === undefined ? undefined : tags.get(propertyName);
  if (!values) {
    const wayOut =
      tags.size > 0 ? `Use ${[...tags.keys()].join(" or ")}.` : "Give each member its own literal, or remove the tag.";
    const message = `@discriminator ${written} needs a union of objects that all require "${written}", with different literal values. ${wayOut}`;
    return reportTag(lowering, "misplaced-tag", tag, message, at);
  }
  if (!schema.oneOf || !lowering.options.writesDiscriminators) return;
  const mapping: Record<string, string> = {};
  values.forEach((ofMember, i) => {
    const { $ref } = schema.oneOf![i] as SchemaObject;
    if ($ref) for (const value of ofMember) setOwn(mapping, String(value), $ref);
  });
  schema.discriminator = Object.keys(mapping).length > 0 ? { propertyName, mapping } : { propertyName };
}

function unionMembers(lowering: Lowering, model: Model): readonly Model[] {
  if (model.kind === "union") {
    const members = keptMembers(lowering, model.members).filter(({ kind }) => kind !== "null");
    return members.length === 1 ? unionMembers(lowering, members[0]!) : members;
  }
  const inner = innerModel(lowering, model);
  return inner ? unionMembers(lowering, inner) : [];
}

function wireKey(lowering: Lowering, member: Model | undefined, name: string): string | undefined {
  const leaf = member && leavesOf(lowering, member)[0];
  if (leaf?.model.kind !== "object") return undefined;
  return layoutsOf(lowering, leaf.model, leaf.tags)[0]?.fields.find(({ property }) => property.name === name)?.key;
}
