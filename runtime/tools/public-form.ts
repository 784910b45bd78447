import {
  at,
  copy,
  inconvertible,
  inSession,
  isA,
  isOwn,
  MAX_DEPTH,
  tooDeep,
  type Conversion,
} from "../codec/base/index.js";
import { setOwn } from "../core/index.js";
import type { Form, ObjectForm, Outline } from "./base/index.js";

// Comes before a result is encoded, and follows all members of a union at once. The encoder picks one member, and
// would pass on as it is what only another one knows to be private.

type Keyed = Record<string, unknown>;
type Of<Kind> = Extract<Form, { kind: Kind }>;

/** A value with the result of each declared `toJSON()` in its place, and without private fields. The value is not changed. */
export function publicForm(
  outline: Outline,
  root: unknown,
  conversions?: readonly Conversion<unknown, unknown>[],
): unknown {
  const formsAt = (places: readonly number[]): Form[] => [...new Set(places)].flatMap((place) => outline[place]!);

  function visit(forms: readonly Form[], value: unknown, key: string, depth: number): unknown {
    if (Object(value) !== value || forms.length === 0 || forms.some((form) => isLeftToEncoder(form, value)))
      return value;
    if (depth > MAX_DEPTH) tooDeep();
    const all = <Kind extends Form["kind"]>(kind: Kind) => forms.filter((form): form is Of<Kind> => form.kind === kind);
    const inner = (places: readonly number[], item: unknown, step: string | number): unknown =>
      at(step, () => visit(formsAt(places), item, `${step}`, depth + 1), item, depth);

    const given = formsAt(all("toJSON").map(({ gives }) => gives));
    const { toJSON } = value as Keyed;
    if (all("toJSON").length > 0) {
      if (typeof toJSON === "function" && !given.some((form) => isLeftToEncoder(form, value)))
        return visit(given, toJSON.call(value, key), key, depth);
      return visit([...forms.filter(({ kind }) => kind !== "toJSON"), ...given], value, key, depth);
    }

    if (Array.isArray(value) || isA(value, "Set")) {
      const lists = all("list");
      if (lists.length > 0) {
        const items = Array.from(value as Iterable<unknown>, (item, i) =>
          inner(
            lists.flatMap(({ leading, others }) => leading[i] ?? others),
            item,
            i,
          ),
        );
        return Array.isArray(value) ? items : new Set(items);
      }
    }
    const maps = all("map");
    if (maps.length > 0 && isA(value, "Map")) {
      const [keys, values] = [maps.map((map) => map.key), maps.map((map) => map.value)];
      const entries = Array.from(value as Map<unknown, unknown>, ([name, item], i): [unknown, unknown] => {
        const step = typeof name === "string" || typeof name === "number" ? name : i;
        return [inner(keys, name, step), inner(values, item, step)];
      });
      const written = new Map(entries);
      if (written.size < entries.length) inconvertible(value, "must not have two keys that are written alike");
      return written;
    }
    const objects = all("object").filter((form) => hasTags(form, value as Keyed));
    return objects.length === 0 || Array.isArray(value) ? value : publicObject(objects, value as Keyed, inner);
  }

  return inSession(() => visit(outline[0]!, root, "", 0), root, conversions);
}

function isLeftToEncoder(form: Form, value: unknown): boolean {
  return form.kind === "builtin" ? isA(value, form.name) : form.kind === "conversion" && isOwn(form.index, value);
}

/** What needs no change is returned as it is, since it may be of a type that has no form here, such as `object`. */
function publicObject(
  forms: readonly ObjectForm[],
  object: Keyed,
  inner: (places: readonly number[], item: unknown, key: string) => unknown,
): Keyed {
  const names = forms.flatMap(({ properties }) =>
    properties.flatMap(({ name, place }) => (place === undefined ? [] : name)),
  );
  const result = copy(object, names) as Keyed;
  let isChanged = false;
  for (const [key, item] of Object.entries(result)) {
    const places = forms.flatMap((form) => {
      const property = propertyOf(form, key);
      return property ? (property.place ?? []) : form.others;
    });
    if (forms.some((form) => isPrivate(form, forms, object, key))) delete result[key];
    else setOwn(result, key, inner(places, item, key));
    isChanged ||= !Object.hasOwn(result, key) || !Object.is(result[key], item);
  }
  if (!isChanged) return object;
  // The encoder tells a union's members by the properties that it skips, too.
  for (const { name, optional, place } of forms.flatMap(({ properties }) => properties))
    if (place === undefined && !optional && !Object.hasOwn(object, name) && name in object)
      setOwn(result, name, object[name]);
  // Where the type says nothing, JSON calls it, and it may be all that keeps the other keys private.
  if (typeof object.toJSON === "function") result.toJSON = object.toJSON.bind(object);
  return result;
}

const propertyOf = ({ properties }: ObjectForm, key: string) => properties.find(({ name }) => name === key);

function hasTags({ properties }: ObjectForm, object: Keyed): boolean {
  return properties.every(({ name, tags }) => !tags || object[name] === undefined || tags.includes(object[name]));
}

/** No class exists at run time to compare with, so an object counts as one of `form` unless its keys speak against it. */
function isPrivate(form: ObjectForm, all: readonly ObjectForm[], object: Keyed, key: string): boolean {
  if (!form.privates?.includes(key)) return false;
  const required = ({ properties }: ObjectForm): string[] =>
    properties.flatMap(({ name, optional }) => (optional ? [] : name));
  const fits = (one: ObjectForm): boolean => required(one).every((name) => object[name] !== undefined);
  const prototype: unknown = Object.getPrototypeOf(object);
  const isInstance = prototype !== null && Object.getPrototypeOf(prototype) !== null;
  const rivals = all.filter((other) => propertyOf(other, key) && fits(other));
  if (rivals.length === 0) return isInstance || fits(form);
  const isForeign = (name: string): boolean => !propertyOf(form, name) && !form.privates!.includes(name);
  return isInstance && fits(form) && !rivals.some((rival) => required(rival).some(isForeign));
}
