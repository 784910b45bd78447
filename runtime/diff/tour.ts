import { entryOf } from "../codec/base/index.js";
import type { Shape } from "../sets/index.js";

/** One place in a value, with its shape on each side. */
export interface Stop {
  readonly path: string;
  readonly shapes: readonly [Shape, Shape];
  readonly outer?: Stop;
  /** The tag of the outer union's member, such as `pay.by is "card"`. */
  readonly tag?: string;
  /** The tags of a few other members of that union which lead here too. */
  otherTags?: string[];
  /** Whether there are more ways here than can be named. */
  isShared?: boolean;
}

/** A part that many places share is entered this often, at its nearest places. Its paths can be countless. */
const MAX_VISITS = 20;
const MAX_REPEATS = 500;

const MAX_TAGS = 4;

function share(stop: Stop, outer: Stop | undefined, tag: string | undefined): true {
  const tags = [stop.tag, ...(stop.otherTags ?? [])];
  if (outer === stop.outer && tags.includes(tag)) return true;
  if (outer === stop.outer && tag && stop.tag && tags.length < MAX_TAGS) (stop.otherTags ??= []).push(tag);
  else stop.isShared = true;
  return true;
}

/** Goes through two shapes side by side, nearest places first, and collects remarks. */
export class Tour<Own extends Stop, Extra> {
  readonly #queue: Own[] = [];
  readonly #visits = new Map<Shape, Map<Shape, Own[]>>();
  readonly #remarks = new Map<string, { stop: Stop; message: string; extra: Extra }>();
  #repeats = 0;

  /** It grows as it is read. */
  get stops(): Iterable<Own> {
    return this.#queue;
  }

  /** Adds a stop if it is new, and if `matters` then says so. Gives false only if it did not matter. */
  enter(stop: Own, matters: () => boolean): boolean {
    const [left, right] = stop.shapes;
    const earlier = entryOf(
      entryOf(this.#visits, left, () => new Map<Shape, Own[]>()),
      right,
      () => [],
    );
    const twin = earlier.find(({ path }) => path === stop.path);
    if (twin) return share(twin, stop.outer, stop.tag);
    if (earlier.length > 0 && (earlier.length >= MAX_VISITS || this.#repeats >= MAX_REPEATS)) return true;
    for (let outer = stop.outer; outer; outer = outer.outer) if (earlier.includes(outer as Own)) return true;
    if (!matters()) return false;
    if (earlier.push(stop) > 1) this.#repeats++;
    this.#queue.push(stop);
    return true;
  }

  /** A remark is made once for a path. `make` gives what goes with it, or `undefined` if it does not hold after all. */
  remark(outer: Stop, tag: string | undefined, path: string, message: string, make: () => Extra | undefined): boolean {
    const key = JSON.stringify([path, message]);
    const earlier = this.#remarks.get(key);
    if (earlier) return share(earlier.stop, outer, tag);
    const extra = make();
    if (extra === undefined) return false;
    this.#remarks.set(key, { stop: { path, shapes: outer.shapes, outer, tag }, message, extra });
    return true;
  }

  remarks(): { path: string; message: string; extra: Extra }[] {
    return [...this.#remarks.values()].map(({ stop, message, extra }) => {
      const tags: string[] = [];
      for (let at: Stop | undefined = stop; at && !at.isShared; at = at.outer)
        if (at.tag) tags.unshift([at.tag, ...(at.otherTags ?? [])].join(", or "));
      return { path: stop.path, message: tags.length > 0 ? `${message}, where ${tags.join(" and ")}` : message, extra };
    });
  }
}
