import { cloneJson, getOwn, isRecord, jsonEqual, setOwn } from "../../runtime/core/index.js";

/** A list whose items are told apart by these keys. Each has the value that its absence stands for, or null. */
interface KeyedList {
  readonly keys: Readonly<Record<string, unknown>>;
  readonly items?: string;
}

/** How a property merges: as the type of this name, as `"set"` or `"atomic"`, by keys, or as a map of one type. */
export type MergeRule = string | KeyedList | { readonly values: string };

/** By type and property. Without a rule, an object merges key by key, and any other value is replaced. */
export type MergeRules = Readonly<Record<string, Readonly<Record<string, MergeRule>>>>;

/** A part of a `T`. The items of a list are whole, since they may be added as they are. */
export type Overlay<T> = T extends readonly unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: Overlay<T[Key]> }
    : T;

export type DeepMerge<Types> = <Name extends keyof Types & string>(
  type: Name,
  base: Types[Name],
  ...overlays: (Overlay<Types[Name]> | undefined)[]
) => Types[Name];

/** For the code that `schemafor types --builtin` writes. */
export function deepMergeBy<Types>(rules: MergeRules): DeepMerge<Types> {
  /** `base` is ours to change, and `overlay` is the caller's. */
  function merge(base: unknown, overlay: unknown, rule: MergeRule | undefined): unknown {
    if (overlay === undefined || overlay === null) return base;
    if (Array.isArray(base) && Array.isArray(overlay)) {
      if (typeof rule === "object" && "keys" in rule) return mergeItems(base, overlay, rule);
      if (rule !== "set") return cloneJson(overlay);
      for (const item of overlay) if (!base.some((one) => jsonEqual(one, item))) base.push(cloneJson(item));
      return base;
    }
    if (!isRecord(base) || !isRecord(overlay) || rule === "atomic") return cloneJson(overlay);
    const own = (typeof rule === "string" && getOwn(rules, rule)) || {};
    for (const [key, value] of Object.entries(overlay)) {
      const inner = typeof rule === "object" && "values" in rule ? rule.values : getOwn(own, key);
      const merged = merge(getOwn(base, key), value, inner);
      if (merged !== undefined) setOwn(base, key, merged);
    }
    return base;
  }

  function mergeItems(base: unknown[], overlay: readonly unknown[], { keys, items }: KeyedList): unknown[] {
    const idOf = (item: unknown): string =>
      JSON.stringify(Object.entries(keys).map(([key, absent]) => (isRecord(item) ? item[key] : null) ?? absent));
    // Of two items with one key the last counts, as it does among a container's variables.
    const places = new Map(base.map((item, i) => [idOf(item), i]));
    for (const item of overlay) {
      const id = idOf(item);
      const place = places.get(id) ?? base.length;
      places.set(id, place);
      base[place] = merge(base[place], item, items);
    }
    return base;
  }

  return (type, base, ...overlays) => {
    if (typeof type !== "string")
      throw new TypeError('deepMerge: the first argument is the name of a type. Pass one, such as "PodSpec".');
    return overlays.reduce<unknown>((merged, overlay) => merge(merged, overlay, type), cloneJson(base)) as typeof base;
  };
}
