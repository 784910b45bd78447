import {
  CASES,
  CHECK_TAG,
  error,
  findTag,
  isError,
  Refusal,
  tagProblem,
  tagRow,
  warning,
  type Index,
  type Model,
  type ObjectModel,
  type Problem,
  type Property,
  type Tag,
} from "../model/index.js";
import { defaultKey } from "./defaults.js";
import { warningOfProperty } from "./left-out.js";
import type { Lowering } from "./lowering.js";
import { isHidden, leavesOf } from "./resolve.js";
import { statedBy } from "./stated-values.js";

/** One way in which an object's keys may appear on the wire. Flattening a union, or an optional property, makes several. */
export interface Layout {
  readonly fields: readonly Field[];
  readonly indexes: readonly Index[];
  /** The keys of an optional flattened property that this layout is without. */
  readonly absent: readonly string[];
  /** The names and keys of the properties that are not on the wire under those. */
  readonly unwritten: readonly string[];
  /** The constraints that flattened types bring along. */
  readonly tags: readonly Tag[];
  /** What is flattened in this layout: the property, and which of its object types. */
  readonly flattened: readonly Flattened[];
  /** The optional properties that have no JSON form. */
  readonly dropped: readonly { readonly property: Property; readonly problem: Problem }[];
  readonly problems: readonly Problem[];
}

export interface Field {
  readonly property: Property;
  /** The key on the wire. */
  readonly key: string;
  /** Other keys under which it may be read. */
  readonly aliases: readonly string[];
  readonly required: boolean;
}

export interface Flattened {
  readonly property: Property;
  readonly object: ObjectModel;
  readonly layout: Layout;
}

const MAX_LAYOUTS = 1024;
const MAX_FLATTENED_LEVELS = 300;

export const EMPTY_LAYOUT: Layout = {
  fields: [],
  indexes: [],
  absent: [],
  unwritten: [],
  tags: [],
  flattened: [],
  dropped: [],
  problems: [],
};

/** `outer` holds the tags on the way to the object, outermost first. */
export function layoutsOf(
  lowering: Lowering,
  object: ObjectModel,
  outer: readonly Tag[],
  enclosing: readonly ObjectModel[] = [],
): Layout[] {
  const { marks, keysAsDeclared } = lowering.options;
  const withheld = (lowering.options.contract === "serialize" && object.withheld) || [];
  const unwritten = marks ? [...unwrittenKeys(lowering, object, outer), ...withheld] : [];
  const absent = keysAsDeclared
    ? object.properties
        .filter((one) => isSkipped(lowering, one))
        .map(({ name }) => name)
        .concat(withheld)
    : [];
  let layouts: Layout[] = [{ ...EMPTY_LAYOUT, indexes: object.indexes, unwritten, absent }];
  let fields: Field[] = [];
  const flush = (): void => {
    layouts = layouts.map((layout) => ({ ...layout, fields: layout.fields.concat(fields) }));
    fields = [];
  };

  for (const property of object.properties) {
    if (isSkipped(lowering, property)) continue;
    const problem = warningOfProperty(lowering, property);
    if (problem) {
      layouts = layouts.map((layout) => ({ ...layout, dropped: [...layout.dropped, { property, problem }] }));
      continue;
    }
    if (keysAsDeclared || !findTag(property.tags, "flatten")) {
      fields.push(fieldOf(lowering, property, outer));
      continue;
    }
    flush();
    const variants = flatten(lowering, property, [...enclosing, object]);
    if (layouts.length * variants.length > MAX_LAYOUTS) {
      const message = `The flattened properties combine in more than ${MAX_LAYOUTS} ways. Flatten fewer unions and optional properties.`;
      throw new Refusal(error("too-large", message, property.site));
    }
    layouts = layouts.flatMap((layout) => variants.map((variant) => joinLayouts(layout, variant)));
  }
  flush();
  return layouts;
}

function unwrittenKeys(lowering: Lowering, { properties }: ObjectModel, outer: readonly Tag[]): string[] {
  return properties.flatMap((property) => {
    const { key, aliases } = fieldOf(lowering, property, outer);
    if (isLeftOut(lowering, property)) return [property.name, key, ...aliases];
    // Under its name in memory, a property would pass with all that it skips inside.
    return key !== property.name || findTag(property.tags, "flatten") ? [property.name] : [];
  });
}

export function isLeftOut(lowering: Lowering, property: Property): boolean {
  return isSkipped(lowering, property) || warningOfProperty(lowering, property) !== undefined;
}

function isSkipped(lowering: Lowering, { tags, model }: Property): boolean {
  const skip = lowering.options.contract === "serialize" ? "skipSerializing" : "skipDeserializing";
  return findTag(tags, "ignore") !== undefined || findTag(tags, skip) !== undefined || isHidden(lowering, model);
}

export function hasDefault(lowering: Lowering, { tags, model }: Property): boolean {
  const tag = findTag(tags, "default");
  if (!tag || lowering.options.defaults === false || lowering.skippedDefaults.has(defaultKey(lowering, tag, model)))
    return false;
  return statedBy(lowering, tag, model) !== undefined;
}

export function fieldOf(lowering: Lowering, property: Property, outer: readonly Tag[]): Field {
  const { name, tags, renameAll: own } = property;
  if (lowering.options.keysAsDeclared) return { property, key: name, aliases: [], required: !property.optional };
  const isRead = lowering.options.contract !== "serialize";
  // A base type keeps its own style, but an alias of the whole type overrides that type's.
  const styles = outer.filter((tag) => tag.name === "renameAll" && tag.depth === 0);
  const style =
    own && !styles.some(({ site }) => site.start === own.site.start && site.file === own.site.file) ? own : styles[0];
  const key =
    (findTag(tags, "rename")?.value as string | undefined) ?? (style ? CASES.get(style.value as string)!(name) : name);
  const aliases = isRead ? tags.filter((tag) => tag.name === "alias").map(({ value }) => value as string) : [];
  return {
    property,
    key,
    aliases: [...new Set(aliases)].filter((alias) => alias !== key),
    required: !property.optional && !(isRead && hasDefault(lowering, property)),
  };
}

function flatten(lowering: Lowering, property: Property, enclosing: readonly ObjectModel[]): Layout[] {
  const { site } = findTag(property.tags, "flatten")!;
  const fault = (message: string): Layout[] => [
    { ...EMPTY_LAYOUT, problems: [tagProblem("misplaced-tag", message, site)] },
  ];
  if (property.tags.some(({ name }) => name === "rename" || name === "alias") || hasDefault(lowering, property)) {
    return fault(
      "@flatten leaves the property no key of its own, so @rename, @alias and @default do not apply. Remove them.",
    );
  }
  if (enclosing.length > MAX_FLATTENED_LEVELS) {
    const message = `More than ${MAX_FLATTENED_LEVELS} types are flattened into each other. Remove some of the @flatten tags.`;
    throw new Refusal(error("too-large", message, site));
  }
  const variants: Layout[] = [];
  for (const { model: object, tags, problems } of leavesOf(lowering, property.model)) {
    if (object.kind !== "object") {
      return problems.some(isError) ? [{ ...EMPTY_LAYOUT, problems }] : fault(whyNotFlattened(object));
    }
    if (enclosing.includes(object)) return fault("@flatten cannot put a type's keys into itself. Remove the tag.");
    const constraints = tags.filter(
      (tag) => tagRow(tag.name)!.role === "constraint" && tag.name !== "additionalProperties" && tag.name !== CHECK_TAG,
    );
    const lost = constraints.filter(({ name }) => /^(?:m..Properties|propertyNames|unevaluatedProperties)$/.test(name));
    const warnings = lost.map((tag) =>
      warning(
        "widened",
        `@${tag.name} would count the parent's keys too, so it is not checked where the type is flattened.`,
        tag.site,
      ),
    );
    for (const layout of layoutsOf(lowering, object, tags, enclosing)) {
      variants.push({
        ...layout,
        tags: [...layout.tags, ...constraints.filter((tag) => !lost.includes(tag))],
        flattened: [{ property, object, layout }],
        problems: [...layout.problems, ...problems, ...warnings],
      });
    }
  }
  const acceptsNothingGiven = variants.some(
    ({ fields, tags }) => tags.length === 0 && fields.every(({ required }) => !required),
  );
  if (!property.optional || acceptsNothingGiven) return variants;
  const absent = variants.flatMap(({ fields }) => fields.flatMap(({ key, aliases }) => [key, ...aliases]));
  return [...variants, { ...EMPTY_LAYOUT, absent: [...new Set(absent)] }];
}

function whyNotFlattened({ kind }: Model): string {
  if (kind === "map") return "@flatten cannot move the entries of a Map. Use a Record, or remove the tag.";
  if (kind === "schema")
    return "@flatten cannot find the keys of a hand-written schema. Declare them in a type, or remove the tag.";
  const wayOut = kind === "null" ? "Make the property optional in place of null" : "Change the type";
  return `@flatten needs an object type, or a union of them. ${wayOut}, or remove the tag.`;
}

/** A record takes only the keys of its index signatures. Flattened, it is given all that its parent does not name. */
export function flattensRecord({ flattened }: Layout): boolean {
  return flattened.some(
    ({ layout }) => (layout.indexes.length > 0 && layout.fields.length === 0) || flattensRecord(layout),
  );
}

function joinLayouts(a: Layout, b: Layout): Layout {
  return {
    fields: [...a.fields, ...b.fields],
    indexes: [...a.indexes, ...b.indexes],
    absent: [...a.absent, ...b.absent],
    unwritten: [...a.unwritten, ...b.unwritten],
    tags: [...a.tags, ...b.tags],
    flattened: [...a.flattened, ...b.flattened],
    dropped: [...a.dropped, ...b.dropped],
    problems: [...a.problems, ...b.problems],
  };
}
