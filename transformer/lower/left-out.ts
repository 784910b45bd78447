import { memoIn } from "../../support/index.js";
import { isInstalled, warning, type Model, type Problem, type ProblemModel, type Property } from "../model/index.js";
import type { Lowering, TypePath } from "./lowering.js";
import { innerModel, isHidden } from "./resolve.js";

// An options type is worth a schema even if one optional property is a callback or a signal, so such parts are left out.

/** The members of a union that its schema has. If none but `null` has a JSON form, all stay, and give their errors. */
export const keptMembers = memoIn((lowering: Lowering, members: readonly Model[]): readonly Model[] => {
  const visible = members.filter((member) => !isHidden(lowering, member));
  const kept = visible.filter((member) => !whyNoJsonForm(lowering, member));
  return kept.length === visible.length || kept.every(({ kind }) => kind === "null" || kind === "never")
    ? visible
    : kept;
});

export function warningsOfUnion(lowering: Lowering, members: readonly Model[]): Problem[] {
  const kept = new Set(keptMembers(lowering, members));
  return members.flatMap((member) => {
    const cause = kept.has(member) || isHidden(lowering, member) ? undefined : whyNoJsonForm(lowering, member);
    return cause
      ? warning(
          "no-json-form",
          `${cause} has no JSON form and is left out of the union. Say what JSON holds here with @with.`,
        )
      : [];
  });
}

/** Set if the property is left out for want of a JSON form. */
export function warningOfProperty(lowering: Lowering, { optional, model, name, site }: Property): Problem | undefined {
  const cause = optional ? whyNoJsonForm(lowering, model) : undefined;
  if (!cause) return undefined;
  const message = `${cause} has no JSON form, so the optional property ${name} is left out. Tag it @ignore to say so, or give its JSON with @with.`;
  return warning("no-json-form", message, site);
}

/** Lists and records may hold themselves, or be endless. */
const MAX_CONTAINERS = 3;

/** What it is that has no JSON form, if that is all that a type, or a list or record of it, can be. */
export function whyNoJsonForm(lowering: Lowering, root: Model, containers = 0): string | undefined {
  let model = root;
  for (let inner: Model | undefined = root; inner; inner = innerModel(lowering, model)) {
    model = inner;
    if (model.kind === "problem" && model.formless) return model.formless;
  }
  const inside = (part: Model): string | undefined =>
    containers < MAX_CONTAINERS ? whyNoJsonForm(lowering, part, containers + 1) : undefined;
  switch (model.kind) {
    case "union": {
      let first: string | undefined;
      for (const member of model.members) {
        if (member.kind === "null" || member.kind === "never") continue;
        const cause = whyNoJsonForm(lowering, member, containers);
        if (!cause) return undefined;
        first ??= cause;
      }
      return first;
    }
    case "intersection":
      return whyNoJsonForm(lowering, model.members[0]!, containers);
    case "array":
    case "set":
      return inside(model.element);
    case "map":
      return inside(model.value) ?? inside(model.key);
    case "tuple":
      return model.leading.slice(0, model.required).map(inside).find(Boolean);
    case "object":
      return model.properties.length === 0 && model.indexes.length === 1 ? inside(model.indexes[0]!.value) : undefined;
    default:
      return undefined;
  }
}

/** Nobody can tag a property in a package, but its type can be given a schema from outside. */
export function withWayOut(
  lowering: Lowering,
  { problem, formless }: ProblemModel,
  { site, ownerOfSite: owner }: TypePath,
): Problem {
  if (!formless || !site || !isInstalled(site) || !owner) return problem;
  const key = `${lowering.source.packageOf(owner.site.file) ?? ""}#${owner.name}`;
  const message = `${formless} has no JSON form. It is declared in a package, so give ${owner.name} a schema with the option overrides: { "${key}": { … } }, or leave the property out with Omit<…>.`;
  return { ...problem, message };
}
