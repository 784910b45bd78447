import type { Options } from "../../runtime/core/index.js";
import { cached } from "../../support/index.js";
import {
  concernedTypes,
  concerns,
  fieldOf,
  hasDefault,
  inside,
  isLeftOut,
  isObjectKey,
  jsonTypes,
  keySchemas,
  layoutsOf,
  leavesOf,
  lowerLayout,
  propertyStep,
  report,
  wireModel,
  withElementTags,
  type Layout,
  type Leaf,
  type Lowering,
  type TypePath,
} from "../lower/index.js";
import {
  ANY,
  CHECK_TAG,
  error,
  findTag,
  isBinding,
  tagLabel,
  warning,
  type Model,
  type ObjectModel,
  type Tag,
} from "../model/index.js";
import { isAmbiguous, orderMembers } from "./ambiguity.js";
import { untagged, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { MIXED_INTERSECTION, partsThatMoveKeys, whyNotPassedThrough } from "./replaced.js";
import { spreadConversion } from "./spread.js";
import { taggedAmong } from "./tagged.js";

export type PlanOptions = Options & Partial<Pick<Planner, "isAfterToJson">>;

interface Planner {
  readonly lowering: Lowering;
  /** Whether the plans are for decoding. */
  readonly reads: boolean;
  /** Whether unknown keys are dropped before a closed object could refuse them. */
  readonly strips: boolean;
  /** Whether a value comes with what its `toJSON()` gives in its place. */
  readonly isAfterToJson: boolean;
  readonly all: Plan[];
  readonly byLeaf: Map<Model, Map<string, Plan>>;
  readonly unfinished: (() => void)[];
}

/** Plans one direction: decoding under the `deserialize` contract, encoding under `serialize`. Returns the root's plan first. */
export function planCodec(lowering: Lowering, root: Model, at: TypePath, options: PlanOptions): Plan[] {
  const planner: Planner = {
    lowering,
    reads: lowering.options.contract !== "serialize",
    strips: options.unknownKeys === "strip",
    isAfterToJson: options.isAfterToJson === true,
    all: [],
    byLeaf: new Map(),
    unfinished: [],
  };
  const first = planOf(planner, root, at);
  for (let next = planner.unfinished.pop(); next; next = planner.unfinished.pop()) next();
  spreadConversion(lowering, planner.all);
  for (const plan of planner.all) {
    const { shape } = plan;
    if (!(plan.isInspected || plan.isChecked) || shape.kind !== "union") continue;
    shape.tagged = taggedAmong(lowering, shape.members, planner.reads);
    if (!plan.converts && !plan.isChecked) continue;
    const others = untagged(shape);
    shape.isAmbiguous = planner.reads && isAmbiguous(lowering, plan, others, options.ambiguous === "first");
    shape.members = [
      ...(shape.isAmbiguous ? others : orderMembers(others, planner.reads)),
      ...(shape.tagged?.tags.keys() ?? []),
    ];
  }
  return [first, ...planner.all.filter((plan) => plan !== first)];
}

function add(
  planner: Planner,
  model: Model,
  at: TypePath,
  shape: Shape,
  ofLeaf?: Pick<Plan, "isConstrained" | "origin" | "checks">,
): Plan {
  const flags = { converts: false, transforms: false, isInspected: false, isChecked: false, isConstrained: false };
  const plan = { shape, model, at, checks: [], ...flags, ...ofLeaf };
  planner.all.push(plan);
  return plan;
}

function planOf(planner: Planner, model: Model, at: TypePath): Plan {
  const { lowering } = planner;
  const isOpaque = (part: Model): boolean =>
    (part.kind === "toJSON" && !part.isBuffer && (part.conversion !== undefined || !planner.isAfterToJson)) ||
    (part.kind === "annotated" && wireModel(lowering, part) !== part.inner);
  const members = leavesOf(lowering, model, isOpaque).map((leaf) => planOfLeaf(planner, leaf, at));
  // Even a single member gets a plan around it, whose schema is the type as written and so shares definitions.
  return add(planner, model, at, { kind: "union", members });
}

function planOfLeaf(planner: Planner, { model, tags: outer }: Leaf, at: TypePath): Plan {
  const { lowering } = planner;
  const types = jsonTypes(lowering, model);
  const tags = outer.filter(
    (tag) =>
      isBinding(tag) &&
      concerns(tag, types) &&
      !/^(?:nullable|discriminator|with|schema|rule|x-.*)$/.test(tag.name) &&
      tag.name !== CHECK_TAG,
  );
  const own = model.kind === "annotated" ? model.doc.tags : [];
  const checks = [
    ...new Set([...outer, ...own].flatMap(({ name, value }) => (name === CHECK_TAG ? (value as number) : []))),
  ].sort((a, b) => a - b);
  const key = tags.map((tag) => `${tagLabel(tag)} ${JSON.stringify(tag.value)}`).join() + ` ${checks}`;
  return cached(
    cached(planner.byLeaf, model, () => new Map<string, Plan>()),
    key,
    () => {
      const tagged: Model =
        tags.length === 0 ? model : { kind: "annotated", inner: model, doc: { tags, problems: [] }, inherited: true };
      const isConstrained =
        model.kind === "intersection" ||
        tags.some(({ name, depth }) => depth === 0 && name !== "renameAll" && name !== "additionalProperties");
      const plan = add(planner, tagged, at, { kind: "plain" }, { isConstrained, origin: { model, key }, checks });
      planner.unfinished.push(() => (plan.shape = shapeOf(planner, plan, model, tags)));
      return plan;
    },
  );
}

function refuse(planner: Planner, message: string, at: TypePath): Shape {
  if (planner.reads) report(planner.lowering, error("not-decodable", message), at);
  return { kind: "plain" };
}

function shapeOf(planner: Planner, plan: Plan, model: Model, tags: readonly Tag[]): Shape {
  const { lowering } = planner;
  const { at } = plan;
  const element = (inner: Model, step: string): Plan => planOf(planner, withElementTags(inner, tags), inside(at, step));
  const isUnique = findTag(tags, "uniqueItems")?.value === true;
  switch (model.kind) {
    case "builtin":
      return {
        kind: "builtin",
        name: model.name,
        literal: model.literal,
        isDay: findTag(tags, "format")?.value === "date",
      };
    case "array":
    case "set":
      return {
        kind: "list",
        leading: [],
        rest: element(model.element, "[]"),
        trailing: [],
        required: 0,
        isSet: model.kind === "set",
        isUnique: model.kind === "set" || isUnique,
      };
    case "tuple": {
      const { leading, rest, trailing, required } = model;
      return {
        kind: "list",
        leading: leading.map((inner, i) => element(inner, `[${i}]`)),
        rest: rest && element(rest, "[]"),
        trailing: trailing.map((inner) => element(inner, "[]")),
        required: required + trailing.length,
        isSet: false,
        isUnique,
      };
    }
    case "map": {
      const types = jsonTypes(lowering, model.key);
      const keys = !isObjectKey(lowering, model.key) ? "pairs" : types.has("number") ? "number" : "string";
      if (keys === "number" && types.has("string")) {
        return refuse(
          planner,
          'A Map with string and number keys cannot be decoded, because "1" could be either. Use one kind of key.',
          at,
        );
      }
      return {
        kind: "map",
        keys,
        hasScalarKeys: !types.has("object") && !types.has("array"),
        key: planOf(planner, model.key, inside(at, "[key]")),
        value: planOf(planner, model.value, inside(at, "[key]")),
      };
    }
    case "object":
      return objectShape(planner, plan, model, tags);
    case "toJSON":
      if (model.conversion !== undefined) {
        const wire: Model = { kind: "annotated", inner: model.inner, doc: { tags, problems: [] }, inherited: true };
        return {
          kind: "own",
          index: model.conversion,
          wire: planOf(planner, tags.length > 0 ? wire : model.inner, at),
        };
      }
      return refuse(
        planner,
        "A type with toJSON(), or a subclass of a built-in, can be written but not read back. Give the codec a conversion for it, or use a plain data type.",
        at,
      );
    case "annotated":
    case "intersection": {
      const reason = whyNotPassedThrough(lowering, model);
      const [part, other] = model.kind === "intersection" ? partsThatMoveKeys(lowering, model.members) : [];
      if (reason || other) return refuse(planner, reason ?? MIXED_INTERSECTION, at);
      return part ? shapeOf(planner, plan, part.model, [...tags, ...part.tags]) : { kind: "plain" };
    }
    default:
      return { kind: "plain" };
  }
}

function objectShape(planner: Planner, plan: Plan, object: ObjectModel, tags: readonly Tag[]): Shape {
  const layouts = layoutsOf(planner.lowering, object, tags);
  if (!planner.reads || layouts.length === 1) return layoutShape(planner, object, layouts[0]!, tags, plan.at);
  const members = layouts.map((layout) => {
    const lowerOne = () => lowerLayout(planner.lowering, layout, tags.filter(concernedTypes), plan.at);
    return add(planner, plan.model, plan.at, {
      ...layoutShape(planner, object, layout, tags, plan.at),
      lowerLayout: lowerOne,
    });
  });
  return { kind: "union", members };
}

const FILLS_DEFAULT =
  "The key was made optional, as by Partial, and its @default is filled in where it is absent, so a PATCH would overwrite what is stored. Give the codec `defaults: false`, or `defaults: true` if that is meant.";

function layoutShape(
  planner: Planner,
  object: ObjectModel,
  layout: Layout,
  tags: readonly Tag[],
  at: TypePath,
): ObjectShape {
  const { lowering, reads } = planner;
  if (object.behaviour !== undefined) {
    const isFile = ["size", "type"].every((key) => object.properties.some(({ name }) => name === key));
    refuse(
      planner,
      `Decoded JSON would lack ${object.behaviour}, which is a method or otherwise no public data. Give the codec ${isFile ? '`coerce: "form"` if it is an upload, or ' : ""}a conversion for it, or use a plain data type.`,
      at,
    );
  }
  const atProperty = ({ name, site }: ObjectModel["properties"][number]): TypePath =>
    inside(at, propertyStep(name), site);
  const fields = layout.fields
    .filter(({ property }) => object.properties.includes(property))
    .map((field) => ({ ...field, plan: planOf(planner, field.property.model, atProperty(field.property)) }));
  for (const { property } of reads && lowering.options.defaults === undefined ? fields : []) {
    if (property.isMadeOptional && hasDefault(lowering, property))
      report(lowering, warning("fills-default", FILLS_DEFAULT), atProperty(property));
  }

  // A value has its flattened parts by name, so only reading depends on the layout.
  const flattened = reads
    ? layout.flattened.map(({ property, object: inner, layout: innerLayout }) => ({
        property,
        plan: add(
          planner,
          inner,
          atProperty(property),
          layoutShape(planner, inner, innerLayout, [], atProperty(property)),
        ),
      }))
    : object.properties
        .filter((property) => findTag(property.tags, "flatten") && !isLeftOut(lowering, property))
        .map((property) => ({ property, plan: planOf(planner, property.model, atProperty(property)) }));

  const skipped = object.properties
    .filter((property) => isLeftOut(lowering, property))
    .map((property) => {
      const isNeeded = reads ? hasDefault(lowering, property) : findTag(property.tags, "skipSerializing") !== undefined;
      if (!isNeeded && !property.optional) {
        refuse(
          planner,
          `The property is never read, so a decoded value would lack it. ${lowering.options.defaults === false ? "Make" : "Give it a @default, or make"} it optional.`,
          atProperty(property),
        );
      }
      return {
        property,
        key: fieldOf(lowering, property, tags).key,
        plan: isNeeded ? planOf(planner, property.model, atProperty(property)) : undefined,
      };
    });

  const values = object.indexes.map(({ value }) => value);
  const rest =
    values.length === 0
      ? undefined
      : planOf(planner, values.length === 1 ? values[0]! : { kind: "union", members: values }, inside(at, "[key]"));
  const indexes = object.indexes
    .map(({ key, value }) => {
      const keys = keySchemas(lowering, key, at);
      const plan = values.length === 1 ? rest! : planOf(planner, value, inside(at, "[key]"));
      return { keys: keys.some((one) => Object.keys(one).length === 1) ? undefined : keys, plan };
    })
    .sort((a, b) => Number(!a.keys) - Number(!b.keys));
  const isExclusive = rest !== undefined && layout.fields.length === 0;
  const isClosed =
    (isExclusive ||
      (findTag(tags, "additionalProperties")?.value ?? lowering.options.additionalProperties) === false) &&
    !planner.strips;
  for (const name of (!reads && (!isClosed || rest) && object.withheld) || [])
    skipped.push({ property: { name, optional: true, model: ANY, tags: [] }, key: name, plan: undefined });
  return { kind: "object", fields, flattened, skipped, rest, indexes, isClosed };
}
