import { isInstalled, warning, type Model, type Problem, type ProblemModel, type Property } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { isHidden, keptMembers, whyNoJsonForm } from "./resolve.js";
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
