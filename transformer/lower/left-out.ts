import { isInstalled, warning, type Model, type Problem, type ProblemModel, type Property } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import { hidingTag, isHidden, keptMembers, whyNoJsonForm } from "./resolve.js";
import type { TypePath } from "./type-path.js";

// An options type is worth a schema even if one optional property is a callback or a signal, so such parts are left out.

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

/** A list or a record cannot do without what it holds, so hiding that type hides nothing here. */
export function reportHiddenElement(lowering: Lowering, element: Model, at: TypePath): void {
  const tag = hidingTag(lowering, element);
  if (!tag || isInstalled(tag.site)) return;
  const message =
    "This type is hidden, but a list or a record of it is not. Tag the property that holds the list or the record @ignore.";
  report(lowering, warning("misplaced-tag", message, tag.site), at);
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
