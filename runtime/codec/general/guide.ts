import { getOwn, isRecord, MESSAGE_MARK, SKIPS_MARK, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { entryOf, keysOf, matcherOf, target, type Issue } from "../base/index.js";
import { hasType, possibleBranches, tagsReader, variantsOf } from "./branches.js";
import { holds } from "./interpret.js";
import { itemAt, itemsOf } from "./items.js";

// Follows a schema through a value, for the work that is not checking: choosing keys, and finding messages.

/** The schemas that apply at one place of a value. */
export interface Guide {
  readonly schemas: readonly JsonSchema[];
  /** What other members of a union have here, if the value could be mistaken for one of those. */
  readonly rivals: readonly JsonSchema[];
  /** For an object and for an array, where all of that kind get the same view. */
  readonly fixed: (View | undefined)[];
  /** For the plain objects whose tags alone decide their view. */
  tagged?: { readonly tagsOf: (value: SchemaObject) => string; readonly views: Map<string, View> };
}

/** What those schemas say together of one value, once the members of their unions are chosen. */
export interface View {
  readonly parts: readonly SchemaObject[];
  /** Whether anything goes, as for `unknown`. */
  readonly isOpen: boolean;
  readonly names: readonly string[];
  readonly required: readonly string[];
  /** Whether a value here may hold a key that a rival skips. */
  readonly hasRivals: boolean;
  /** What to do with a key, or with an index in a list of that length. */
  at(key: string | number, length?: number): Member;
}

export interface Member {
  readonly guide: Guide;
  readonly isNamed: boolean;
  /** Whether a property or an index signature covers it. */
  readonly isDeclared: boolean;
  readonly isHidden: boolean;
}

/** A stranger may try every combination of several tags. */
const MAX_TAGGED = 1000;

/** Guides and views are made once, when a value first needs them. */
export function guideOf(root: SchemaObject, hides: boolean, start: JsonSchema = root): Guides {
  const numbers = new Map<JsonSchema, number>();
  const guides = new Map<string, Guide>();
  const views = new Map<string, View>();
  const keyOf = (...lists: (readonly JsonSchema[])[]): string =>
    lists.map((list) => list.map((schema) => entryOf(numbers, schema, () => numbers.size))).join(" ");
  const guideFor = (schemas: JsonSchema[], rivals: JsonSchema[]): Guide =>
    entryOf(guides, keyOf(schemas, rivals), () => ({ schemas, rivals, fixed: [] }));

  /** The schemas and all that they apply to the same value. `choose` picks among a union's members. */
  function expand(schemas: readonly JsonSchema[], choose = (all: JsonSchema[]) => all): SchemaObject[] {
    const parts = new Set(schemas);
    for (const part of parts) {
      if (!isRecord(part)) continue;
      const { $ref, allOf = [], anyOf, oneOf, dependentSchemas = {} } = part as SchemaObject;
      const inner = [$ref && target(root, $ref), part.then, part.else, ...allOf, ...Object.values(dependentSchemas)];
      for (const one of [...inner, ...(anyOf ? choose(anyOf) : []), ...(oneOf ? choose(oneOf) : [])])
        if (one) parts.add(one as JsonSchema);
    }
    return [...parts].filter(isRecord);
  }

  function viewOf(guide: Guide, value: unknown): View {
    const kind = Array.isArray(value) ? 1 : isRecord(value) ? 0 : 2;
    if (guide.fixed[kind]) return guide.fixed[kind];
    const isPlain = kind === 0 && (value as object).constructor === Object;
    const tags = isPlain ? guide.tagged?.tagsOf(value as SchemaObject) : undefined;
    const known = tags !== undefined && guide.tagged!.views.get(tags);
    if (known) return known;

    const sample = [{}, [], value][kind];
    const others: JsonSchema[] = [];
    const rivals = [...guide.rivals];
    let isFixed = kind < 2;
    let isByTags = true;
    let isOpen = false;
    const parts = expand(guide.schemas, (all) => {
      // `object` is the only union with an array that says nothing of its items.
      isOpen ||= all.some((one) => isRecord(one) && one.type === "array" && keysOf(one).length === 1);
      const typed = all.filter((one) => variantsOf(root, one).some((variant) => hasType(variant, sample)));
      if (typed.length < 2) return typed.length > 0 || kind < 2 ? typed : all;
      isFixed = false;
      const possible = possibleBranches(root, typed, value);
      if (hides) others.push(...typed);
      if (possible.length < 2) return possible.length > 0 ? possible : typed;
      isByTags = false;
      if (hides) rivals.push(...possible);
      const hasKeys = ({ required = [] }: SchemaObject): boolean =>
        required.every((key) => (value as SchemaObject | undefined)?.[key] !== undefined);
      // A value may be valid only once its unknown keys are gone, or its getters are read.
      const valid = possible.filter((one) => holds(root, one, value));
      const likely = valid.length > 0 ? valid : possible.filter((one) => variantsOf(root, one).some(hasKeys));
      return likely.length > 0 ? likely : possible;
    });
    const view = entryOf(views, keyOf(parts, others, rivals), () =>
      createView(parts, expand(others), expand(rivals), isOpen),
    );
    if (isFixed) guide.fixed[kind] = view;
    else guide.tagged ??= { tagsOf: tagsReader(root, expand(guide.schemas)), views: new Map() };
    if (tags !== undefined && isByTags && guide.tagged!.views.size < MAX_TAGGED) guide.tagged!.views.set(tags, view);
    return view;
  }

  function createView(parts: SchemaObject[], others: SchemaObject[], rivals: SchemaObject[], isOpen: boolean): View {
    const namesIn = (some: SchemaObject[]): string[] =>
      some.flatMap(({ properties = {}, required = [] }) => [...Object.keys(properties), ...required]);
    const skippedBy = (some: SchemaObject[]): string[] => some.flatMap((part) => (part[SKIPS_MARK] ?? []) as string[]);
    const names = [...new Set(namesIn(parts))];
    const all = [...parts, ...others, ...rivals];
    const known = new Set([...namesIn(all), ...skippedBy([...others, ...rivals])]);
    const patterns = all.flatMap(({ patternProperties = {} }) => Object.keys(patternProperties).map(matcherOf));
    const leading = Math.max(0, ...all.map(({ prefixItems = [] }) => prefixItems.length));
    const trailing = Math.max(0, ...all.map((part) => itemsOf(part).trailing.length));
    const members = new Map<unknown, Member>();
    const unnamed = new Map<unknown, Member>();
    function memberAt(key: string | number, length?: number): Member {
      const schemas = schemasAt(parts, key, length);
      const isNamed = names.includes(key as string);
      const isDeclared = isNamed || schemas.length > 0;
      const contending = isDeclared ? rivals : [...others, ...rivals];
      const isHidden = !isNamed && skippedBy(contending).includes(key as string);
      return { guide: guideFor(schemas, schemasAt(contending, key, length)), isNamed, isDeclared, isHidden };
    }
    function findMember(key: string): Member {
      if (known.has(key)) return entryOf(members, key, () => memberAt(key));
      // Keys that no schema names differ only in the patterns that they match.
      const id = patterns.reduce((text, matches) => text + +matches(key), "");
      return entryOf(unnamed, id, () => memberAt(key));
    }
    return {
      parts,
      isOpen: isOpen || parts.every(({ type, properties, items }) => !type && !properties && !items),
      names,
      required: parts.flatMap(({ required = [] }) => required),
      hasRivals: rivals.length > 0,
      at(key, length = Infinity) {
        if (typeof key === "string") return members.get(key) ?? findMember(key);
        // Items differ only near the start and near the end.
        const place = Math.min(key, leading) + (leading + 1) * Math.max(0, key - length + trailing + 1);
        return members.get(place) ?? entryOf(members, place, () => memberAt(key, length));
      },
    };
  }

  return { root: guideFor([start], []), viewOf };
}

export interface Guides {
  readonly root: Guide;
  viewOf(guide: Guide, value: unknown): View;
}

/** The schemas that some schemas apply to one key or index. */
export function schemasAt(parts: readonly SchemaObject[], key: string | number, length = Infinity): JsonSchema[] {
  const found = parts.flatMap((part): unknown[] => {
    if (typeof key === "number") return [itemAt(itemsOf(part), key, length)];
    const patterned = Object.entries(part.patternProperties ?? {}).filter(([pattern]) => matcherOf(pattern)(key));
    const named = getOwn(part.properties ?? {}, key);
    const other = patterned.length > 0 ? undefined : (part.additionalProperties ?? part.unevaluatedProperties);
    return [named ?? other, ...patterned.map(([, schema]) => schema)];
  });
  return [...new Set(found.filter(Boolean))] as JsonSchema[];
}

/** The `@message` that is nearest to the end of a path. */
export function messageAt({ root, viewOf }: Guides, json: unknown, path: Issue["path"]): string | undefined {
  let [guide, value] = [root, json];
  let message: string | undefined;
  for (let i = 0; ; i++) {
    const view = viewOf(guide, value);
    message = (view.parts.find((part) => part[MESSAGE_MARK])?.[MESSAGE_MARK] as string | undefined) ?? message;
    if (i === path.length) return message;
    guide = view.at(path[i]!, (value as unknown[] | undefined)?.length).guide;
    value = (value as Record<string, unknown> | undefined)?.[path[i]!];
  }
}
