import { perContext } from "../../support/index.js";
import { warning, type ForeignConstraint, type Model, type Tag } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { report } from "./report.js";
import { leavesOf, type Leaf } from "./resolve.js";
import type { TypePath } from "./type-path.js";

const reported = perContext(() => new Set<string>());

/** Warns once for each kind of constraint that another library states and none of our tags does. */
export function reportForeign(
  lowering: Lowering,
  constraints: readonly ForeignConstraint[],
  model: Model,
  pending: readonly Tag[],
  at: TypePath,
): void {
  const leaves = leavesOf(lowering, model).filter((leaf) => leaf.model.kind !== "null");
  for (const { name, library, tag: wanted, site } of constraints) {
    const says = (tag: Tag): boolean => tag.name === wanted || (wanted === "integer" && tag.value === "integer");
    const isStated = ({ model: leaf, tags }: Leaf): boolean =>
      tags.some(says) || leaf.kind === "schema" || (leaf.kind === "literal" && wanted !== undefined);
    if (pending.some(says) || leaves.every(isStated)) continue;
    // A definition that is kept for later calls would take the warning's absence with it.
    lowering.dependencies.isFinal = false;
    if (reported(lowering).has(name)) continue;
    reported(lowering).add(name);
    const wayOut = wanted ? `Say it with @${wanted} too.` : "Say it with a tag too, such as @pattern.";
    const message = `${name} of ${library} is not read, here or elsewhere in this schema, which therefore accepts more. ${wayOut}`;
    report(lowering, warning("foreign-constraint", message, site), at);
  }
}
