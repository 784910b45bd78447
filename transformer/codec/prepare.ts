import { hasType, variantsOf } from "../../runtime/codec/general/index.js";
import { jsonEqual, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { visitDocument } from "../../runtime/values/index.js";
import { cached } from "../../support/index.js";
import { defaultKey, lower, lowerAll, type LoweringOptions, type Root, type Source } from "../lower/index.js";
import { findTag, isError, type Model, type Problem } from "../model/index.js";
import type { Direction } from "./direction.js";
import type { Validators } from "./document.js";
import { childrenOf, type Plan } from "./plan.js";
import { planCodec, type PlanOptions } from "./planner.js";

/** How the schemas are lowered that code is made from. */
export const FOR_CODE: LoweringOptions = { inline: false, descriptions: false, marks: true };

export interface Prepared {
  /** The root's comes first. */
  readonly plans: readonly Plan[];
  readonly direction: Direction;
  readonly problems: readonly Problem[];
}

export function twinsIn({ plans, direction }: Prepared): Direction["twinOf"] {
  const byModel = new Map<Model | undefined, Plan[]>();
  for (const plan of plans) cached(byModel, plan.origin?.model, () => []).push(plan);
  return ({ origin }) => {
    const plan = origin && byModel.get(origin.model)?.find((one) => one.origin!.key === origin.key);
    return plan && { direction, plan };
  };
}

export interface Setting extends Pick<Validators, "script" | "hasParams"> {
  /** Whether any part of a value may be decoded or verified by itself. */
  readonly audits: boolean;
}

/** Plans one direction, and lowers every schema that its code will check. `other`'s validators are shared if they fit. */
export function prepare(
  source: Source,
  root: Root,
  options: PlanOptions,
  { audits, ...shared }: Setting,
  other?: Direction,
): Prepared {
  const lowered = lowerAll(source, { ...options, ...FOR_CODE }, (lowering) => {
    const plans = planCodec(lowering, root.model, { step: root.label, depth: 0 }, options);
    const needed = new Set([
      ...(audits ? plans : [plans[0]!]),
      ...plans
        .filter(({ isInspected }) => isInspected)
        .flatMap((plan) => [...(plan.isConstrained || plan.shape.kind === "own" ? [plan] : []), ...childrenOf(plan)]),
    ]);
    // A member of a tagged union that is plain is still told from the others by its fields.
    for (const plan of Array.from(needed))
      if (plan.shape.kind === "object") for (const child of childrenOf(plan)) needed.add(child);
    const schemaOf = ({ shape, model, at }: Plan): SchemaObject =>
      (shape.kind === "object" && shape.lowerLayout?.()) || lower(lowering, model, [], at);
    const schemas = new Map([...needed].map((plan) => [plan, schemaOf(plan)]));
    return { schemas: [...schemas.values()], result: { plans, schemas, lowering } };
  });
  const { plans, schemas, lowering } = lowered.result;
  const own = { $defs: lowered.definitions };
  const skips = plans.some(({ shape }) => shape.kind === "object" && shape.skipped.length > 0);
  const hides = skips && hasRivalMembers({ ...own, allOf: [schemas.get(plans[0]!)!] });
  const direction: Direction = {
    validators:
      other?.validators.hides === hides && jsonEqual(other.validators.root, own)
        ? other.validators
        : { ...shared, root: own, hides },
    schemaOf: (one) => schemas.get(one)!,
    defaultOf({ tags, model }) {
      const tag = findTag(tags, "default");
      return tag && lowered.defaults.get(defaultKey(lowering, tag, model));
    },
  };
  return {
    plans,
    direction,
    problems: lowered.problems.filter((problem) => isError(problem) || problem.code === "fills-default"),
  };
}

/** Whether some union has two members that may hold keys. */
function hasRivalMembers(document: SchemaObject): boolean {
  let found = false;
  const holdsKeys = (branch: JsonSchema): boolean =>
    variantsOf(document, branch).some((variant) => hasType(variant, {}) || hasType(variant, []));
  visitDocument(document, (schema) => {
    if (typeof schema === "object")
      found ||= [schema.anyOf, schema.oneOf].some((all = []) => all.filter(holdsKeys).length > 1);
  });
  return found;
}
