import { getOwn, type JsonSchema, type JsonType } from "../../runtime/core/index.js";
import { cached, memoIn, perContext } from "../../support/index.js";
import { findTag, type AnnotatedModel, type Definition, type Model, type Problem, type Tag } from "../model/index.js";
import type { Lowering } from "./lowering.js";

// Questions about a model that see through references, overrides and the tags that replace a type.

export function definitionOf(lowering: Lowering, id: number): Definition {
  return lowering.options.overrides ? overridden(lowering, id) : lowering.source.definitions(id);
}

const overridden = memoIn((lowering: Lowering, id: number): Definition => {
  const definition = lowering.source.definitions(id);
  const { overrides = {} } = lowering.options;
  const { declared } = definition;
  if (!declared || !Object.keys(overrides).some((key) => key.endsWith(`#${declared.name}`))) return definition;

  const owner = lowering.source.packageOf(declared.site.file) ?? "";
  // Types that come from @types/scope__name are known by the package that they describe.
  const described = owner.replace(/^@types\/(?:(.+)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ""));
  for (const key of [`${owner}#${declared.name}`, `${described}#${declared.name}`]) {
    const schema = getOwn(overrides as Record<string, JsonSchema>, key);
    if (schema === undefined) continue;
    lowering.usedOverrides.add(key);
    const doc = { tags: [], problems: [] };
    return {
      ...definition,
      body: { kind: "annotated", inner: definition.body, doc, replacement: { kind: "schema", schema } },
    };
  }
  return definition;
});

/** The model whose JSON form an annotated one has. */
export function wireModel(lowering: Lowering, model: AnnotatedModel): Model {
  if (model.replacement) return model.replacement;
  for (const { name, value, depth, types } of model.doc.tags) {
    if (depth > 0) continue;
    if (name === "schema") return { kind: "schema", schema: value as JsonSchema, types };
    if (name === "$ref") return { kind: "schema", schema: { $ref: value as string } };
    if (name !== "asType") continue;
    const own = jsonTypes(lowering, model.inner);
    const restates = own.has(value === "integer" ? "number" : (value as JsonType)) && own !== ALL_TYPES;
    if (!restates) return { kind: "schema", schema: { type: value as JsonType } };
  }
  return model.inner;
}

const BUFFER: Model = { kind: "builtin", name: "Buffer" };

/** One step inwards, past a reference, comment, conversion or warning; `undefined` at a model with a shape of its own. */
export function innerModel(lowering: Lowering, model: Model): Model | undefined {
  switch (model.kind) {
    case "ref":
      return definitionOf(lowering, model.id).body;
    case "annotated":
      return wireModel(lowering, model);
    case "toJSON":
      return model.isBuffer && lowering.options.isOfCodec ? BUFFER : model.inner;
    case "problem":
      return model.inner;
    default:
      return undefined;
  }
}

export interface Leaf {
  readonly model: Model;
  /** The tags on the way to it, outermost first. */
  readonly tags: readonly Tag[];
  readonly problems: readonly Problem[];
}

function problemsAt(model: Model): readonly Problem[] {
  if (model.kind === "ref") return model.warnings ?? [];
  return model.kind === "annotated" ? model.doc.problems : model.kind === "problem" ? [model.problem] : [];
}

/** The members of a model's unions, however deeply they are nested and named. */
export function leavesOf(lowering: Lowering, root: Model, isLeaf?: (model: Model) => boolean): Leaf[] {
  const leaves: Leaf[] = [];
  const seen = new Set<Model>();
  const stack: Leaf[] = [{ model: root, tags: [], problems: [] }];
  for (let leaf = stack.pop(); leaf; leaf = stack.pop()) {
    const { model } = leaf;
    if (model.kind === "ref" && seen.has(model)) continue;
    seen.add(model);
    if (isLeaf?.(model)) {
      leaves.push(leaf);
      continue;
    }
    const own = model.kind === "annotated" ? model.doc.tags : [];
    const tags = [...leaf.tags, ...own];
    const problems = [...leaf.problems, ...problemsAt(model)];
    if (findTag(own, "nullable")) stack.push({ model: { kind: "null" }, tags, problems });
    const inner = innerModel(lowering, model);
    if (inner) stack.push({ model: inner, tags, problems });
    else if (model.kind !== "union") leaves.push(leaf);
    else
      for (const member of keptMembers(lowering, model.members).toReversed())
        stack.push({ model: member, tags, problems });
  }
  return leaves;
}

export function holdsFile(lowering: Lowering, model: Model): boolean {
  return leavesOf(lowering, model).some((leaf) => leaf.model.kind === "file");
}

/** Whether a union member, or a type that it is another name for, is tagged `@ignore` or `@hidden`. */
export function isHidden(lowering: Lowering, member: Model): boolean {
  return hidingTag(lowering, member) !== undefined;
}

export function hidingTag(lowering: Lowering, member: Model): Tag | undefined {
  for (let model = member; ;) {
    if (model.kind === "ref") model = definitionOf(lowering, model.id).body;
    else if (model.kind !== "annotated") return undefined;
    else {
      const tag = findTag(model.doc.tags, "ignore");
      if (tag || model.replacement || findTag(model.doc.tags, "schema")) return tag;
      model = model.inner;
    }
  }
}

const ALL_TYPES: ReadonlySet<JsonType> = new Set(["null", "boolean", "number", "string", "array", "object"]);

const typesOfRefs = perContext(() => new Map<Model, ReadonlySet<JsonType>>());

/** The kinds of JSON value that a model may have. Integers count as numbers. */
export function jsonTypes(lowering: Lowering, model: Model): ReadonlySet<JsonType> {
  return cached(typesOfRefs(lowering), model, () => {
    const types = new Set<JsonType>();
    for (const leaf of leavesOf(lowering, model)) {
      const own = leafTypes(lowering, leaf.model);
      if (own === undefined) return ALL_TYPES;
      for (const type of own) types.add(type === "integer" ? "number" : type);
    }
    return types;
  });
}

function leafTypes(lowering: Lowering, model: Model): readonly JsonType[] | undefined {
  switch (model.kind) {
    case "never":
      return [];
    case "null":
    case "boolean":
    case "number":
    case "string":
    case "object":
      return [model.kind];
    case "nonPrimitive":
      return ["object", "array"];
    case "literal":
      return [typeof model.value as JsonType];
    case "builtin":
    case "file":
      return ["string"];
    case "array":
    case "tuple":
    case "set":
      return ["array"];
    case "map":
      return [isObjectKey(lowering, model.key) ? "object" : "array"];
    case "intersection":
      return [...jsonTypes(lowering, model.members[0]!)];
    case "schema":
      return typeof model.schema === "object" && model.schema.type ? [model.schema.type].flat() : undefined;
    default:
      return undefined;
  }
}

/** Whether a `Map` with such keys is written as an object, and not as pairs. */
export function isObjectKey(lowering: Lowering, key: Model): boolean {
  return leavesOf(lowering, key).every(({ model }) => {
    if (model.kind === "intersection") return isObjectKey(lowering, model.members[0]!);
    return (
      model.kind === "string" ||
      model.kind === "number" ||
      (model.kind === "literal" && typeof model.value !== "boolean")
    );
  });
}

/** The members of a union that its schema has. If none but `null` has a JSON form, all stay, and give their errors. */
export const keptMembers = memoIn((lowering: Lowering, members: readonly Model[]): readonly Model[] => {
  const visible = members.filter((member) => !isHidden(lowering, member));
  const kept = visible.filter((member) => !whyNoJsonForm(lowering, member));
  return kept.length === visible.length || kept.every(({ kind }) => kind === "null" || kind === "never")
    ? visible
    : kept;
});

/** Lists and records may hold themselves, or be endless. */
const MAX_CONTAINERS = 3;

/** What it is that has no JSON form, if that is all that a type, or a list or record of it, can be. */
export function whyNoJsonForm(lowering: Lowering, root: Model, containers = 0): string | undefined {
  if (lowering.options.notJson === "accept") return undefined;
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

/** Whether the user says which types get a definition, so that none may be lost or added for a shorter schema. */
export function exposesTypes({ options: { expose = "named" } }: Lowering): boolean {
  return expose !== "named";
}
