import type { KubernetesObject } from "../resources/index.js";

/** For each index, the values under which an object is found. */
export type Indexers<T> = Readonly<Record<string, (object: T) => string | readonly string[] | undefined>>;

export interface Indexes<T> {
  add(object: T): void;
  remove(object: T): void;
  find(index: string, value: string, namespace?: string): T[];
}

export function createIndexes<T extends KubernetesObject>(
  indexers: Indexers<T>,
  objects: Iterable<T> = [],
): Indexes<T> {
  const all = Object.entries(indexers).map(([name, valuesOf]) => ({
    name,
    valuesOf,
    entries: new Map<string, Set<T>>(),
  }));
  const indexes: Indexes<T> = {
    add(object) {
      for (const { valuesOf, entries } of all)
        for (const value of [valuesOf(object) ?? []].flat())
          entries.set(value, (entries.get(value) ?? new Set<T>()).add(object));
    },
    remove(object) {
      for (const { valuesOf, entries } of all)
        for (const value of [valuesOf(object) ?? []].flat())
          if (entries.get(value)?.delete(object) && entries.get(value)!.size === 0) entries.delete(value);
    },
    find(index, value, namespace) {
      const { entries } = all.find(({ name }) => name === index) ?? {};
      if (!entries) throw new RangeError(`The store has no index "${index}". Declare it in the option \`indexes\`.`);
      const found = [...(entries.get(value) ?? [])];
      return namespace === undefined ? found : found.filter(({ metadata }) => metadata?.namespace === namespace);
    },
  };
  if (all.length > 0) for (const object of objects) indexes.add(object);
  return indexes;
}
