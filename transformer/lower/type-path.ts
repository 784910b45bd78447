import type { Definition, Site } from "../model/index.js";

/** A place inside the type. */
export interface TypePath {
  readonly parent?: TypePath;
  /** A property's name is put into words only if a message needs it. */
  readonly step: string | { readonly name: string };
  readonly site?: Site;
  readonly isRoot?: boolean;
  /** The nearest named type around it. */
  readonly owner?: Definition["declared"];
  /** The same for the property at `site`. */
  readonly ownerOfSite?: Definition["declared"];
  /** How many definitions are written in place around it. */
  readonly depth: number;
  /** The generic and unnamed types since the last plain named one. */
  readonly chain?: GenericChain;
}

export interface GenericChain {
  readonly parent: GenericChain | undefined;
  readonly lineage: string | undefined;
  readonly name: string | undefined;
  readonly length: number;
  readonly breadth: number;
}

export function inside(at: TypePath, step: TypePath["step"], site?: Site): TypePath {
  return {
    parent: at,
    step,
    site: site ?? at.site,
    owner: at.owner,
    ownerOfSite: site ? at.owner : at.ownerOfSite,
    depth: at.depth,
    chain: at.chain,
  };
}

export function propertyStep(name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

export function pathOf(at: TypePath): string {
  const steps: string[] = [];
  for (let place: TypePath | undefined = at; place; place = place.parent) {
    const { step } = place;
    if (step) steps.push(typeof step === "string" ? step : propertyStep(step.name));
  }
  steps.reverse();
  return (steps.length > 16 ? [...steps.slice(0, 8), " … ", ...steps.slice(-6)] : steps).join("");
}
