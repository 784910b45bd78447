import { isDeepStrictEqual } from "node:util";
import type { KubernetesObject } from "../resources/index.js";
import { createIndexes, type Indexers } from "./indexes.js";
import type { WatcherEvent } from "./watcher.js";

/** The last known state of some objects. They are shared, so copy one before changing it. */
export interface Store<T> {
  /** The namespace may be left out if the kind has none, or if only one namespace is watched. */
  get(name: string, namespace?: string): T | undefined;
  list(namespace?: string): T[];
  readonly size: number;
}

export interface IndexedStore<T> extends Store<T> {
  /** The objects that one of the `indexes` finds under a value. */
  byIndex(index: string, value: string, namespace?: string): T[];
}

export type StoreChange<T> =
  | { readonly type: "apply"; readonly object: T; readonly previous?: T }
  | { readonly type: "delete"; readonly object: T; readonly previous?: undefined };

export interface StoreHooks<T> {
  /**
   * Gives what is to be kept of an object. It may change its argument, and must keep the `name`, `namespace`, `uid` and
   * `resourceVersion` in `metadata`.
   */
  readonly trim?: (object: T) => T;
  /** Each gives the values under which `byIndex` finds an object. It sees the trimmed object. */
  readonly indexes?: Indexers<T>;
  /** Called once the store shows the change. After a relist it is called for each difference, deletions included. */
  readonly onChange?: (change: StoreChange<T>) => void;
}

export interface StoreWriter<T> {
  readonly store: IndexedStore<T>;
  write(event: WatcherEvent<T>): void;
}

/** By namespace, and then by name, so that no key has to be built or kept. */
type Objects<T> = Map<string, Map<string, T>>;

export function createStore<T extends KubernetesObject>(
  onlyNamespace: string | undefined,
  { trim = (object) => object, indexes: indexers = {}, onChange }: StoreHooks<T>,
): StoreWriter<T> {
  let objects: Objects<T> = new Map();
  let incoming: Objects<T> = new Map();
  let indexes = createIndexes(indexers);

  function swap(): void {
    const outgoing = objects;
    objects = incoming;
    incoming = new Map();
    indexes = createIndexes(indexers, all(objects));
    if (!onChange) return;
    for (const object of all(outgoing)) if (!sameObjectIn(objects, object)) onChange({ type: "delete", object });
    for (const object of all(objects)) {
      const previous = sameObjectIn(outgoing, object);
      if (previous !== object) onChange({ type: "apply", object, previous });
    }
  }

  /** A map keeps its first key, so a later revision shares that text in place of holding a copy. */
  function kept(object: T): T {
    const name = namesakeIn(objects, object)?.metadata?.name;
    if (name) object.metadata!.name = name;
    return trim(object);
  }

  function write(event: WatcherEvent<T>): void {
    switch (event.type) {
      case "init":
        return incoming.clear();
      case "initApply": {
        // Sharing what has not changed keeps a relist from doubling the memory.
        const known = sameObjectIn(objects, event.object);
        const version = known?.metadata?.resourceVersion;
        const object = kept(event.object);
        // A restored etcd gives out the same versions again, for other contents.
        const isUnchanged = known && version && isDeepStrictEqual(known, object);
        insert(incoming, isUnchanged ? known : object);
        return;
      }
      case "initDone":
        return swap();
      case "apply": {
        const object = kept(event.object);
        const previous = insert(objects, object);
        if (previous) indexes.remove(previous);
        indexes.add(object);
        return onChange?.({ type: "apply", object, previous });
      }
      case "delete": {
        const stored = namesakeIn(objects, event.object);
        if (stored) indexes.remove(stored);
        remove(objects, event.object);
        return onChange?.({ type: "delete", object: trim(event.object) });
      }
    }
  }

  const store: IndexedStore<T> = {
    byIndex: (index, value, namespace) => indexes.find(index, value, namespace),
    get: (name, namespace = onlyNamespace ?? "") => (objects.get(namespace) ?? objects.get(""))?.get(name),
    list: (namespace) => [...(namespace === undefined ? all(objects) : (objects.get(namespace)?.values() ?? []))],
    get size(): number {
      return [...objects.values()].reduce((sum, byName) => sum + byName.size, 0);
    },
  };
  return { store, write };
}

/** A `trim` for children, of which only the owners matter. */
export function withOwnersOnly<T extends KubernetesObject>({ metadata }: T): T {
  const { name, namespace, uid, resourceVersion, ownerReferences } = metadata ?? {};
  return { metadata: { name, namespace, uid, resourceVersion, ownerReferences } } as T;
}

function* all<T>(objects: Objects<T>): Generator<T> {
  for (const byName of objects.values()) yield* byName.values();
}

function namesakeIn<T extends KubernetesObject>(objects: Objects<T>, { metadata }: T): T | undefined {
  return objects.get(metadata?.namespace ?? "")?.get(metadata?.name ?? "");
}

/** An object that was deleted and made again has its old name, but is another object. */
function sameObjectIn<T extends KubernetesObject>(objects: Objects<T>, object: T): T | undefined {
  const found = namesakeIn(objects, object);
  return found?.metadata?.uid === object.metadata?.uid ? found : undefined;
}

/** Gives the object that was replaced. */
function insert<T extends KubernetesObject>(objects: Objects<T>, object: T): T | undefined {
  const { name, namespace = "" } = object?.metadata ?? {};
  if (!name) throw new TypeError("A stored object needs its metadata.name. Does `trim` return the object, with it?");
  const byName = objects.get(namespace);
  const replaced = byName?.get(name);
  if (byName) byName.set(name, object);
  else objects.set(namespace, new Map([[name, object]]));
  return replaced;
}

function remove<T extends KubernetesObject>(objects: Objects<T>, { metadata }: T): void {
  const { name = "", namespace = "" } = metadata ?? {};
  const byName = objects.get(namespace);
  if (byName?.delete(name) && byName.size === 0) objects.delete(namespace);
}
