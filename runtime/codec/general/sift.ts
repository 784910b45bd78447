import { setOwn } from "../../core/index.js";
import { isCopyable, isWritten, MAX_DEPTH, tooDeep } from "../base/index.js";
import type { Guide, Guides } from "./guide.js";

export interface Sifting {
  /** Drops the keys that the type does not declare. */
  readonly strips?: boolean;
  /** Copies even what needs no change, so that no getter can answer differently later. */
  readonly copies?: boolean;
}

/**
 * Makes a value into the plain data that its schema describes, so that what is checked is what JSON writes. It reads
 * inherited getters, ignores `toJSON`, and drops hidden keys. What needs no change is returned as it is.
 */
export function sift({ root, viewOf }: Guides, json: unknown, { strips, copies }: Sifting, start = 0): unknown {
  /** Whether JSON would leave out a key that has this value. `toJSON` counts only where the type says nothing. */
  function vanishes(guide: Guide, item: unknown): boolean {
    if (typeof item !== "object") return typeof item === "function" || typeof item === "symbol";
    return !!copies && item !== null && "toJSON" in item && viewOf(guide, item).isOpen && !isWritten(item);
  }

  function visit(guide: Guide, value: unknown, depth: number): unknown {
    if (!value || typeof value !== "object") return value;
    const view = viewOf(guide, value);
    if (view.isOpen && !view.hasRivals) return value;
    if (depth > MAX_DEPTH) tooDeep();
    const object = value as Record<string, unknown>;
    const hasToJson = typeof object.toJSON === "function";
    if (view.isOpen && hasToJson) return value;
    let isChanged = copies || hasToJson;

    if (Array.isArray(value)) {
      const items: unknown[] = [];
      for (let i = 0; i < value.length; i++) {
        const item: unknown = value[i];
        const sifted = item && typeof item === "object" ? visit(view.at(i, value.length).guide, item, depth + 1) : item;
        isChanged ||= sifted !== item;
        items.push(sifted);
      }
      return isChanged ? items : value;
    }
    // A Map or a Date is left to fail its check, unless the type asks it for a property.
    if (view.required.length === 0 && !isCopyable(value)) return value;

    const copy: Record<string, unknown> = {};
    // `toJSON` may be all that keeps an object's other keys private.
    const keepsUnknown = view.isOpen || !(strips || hasToJson);
    let named = 0;
    for (const key of Object.keys(object)) {
      const { guide: inner, isNamed, isDeclared, isHidden } = view.at(key);
      const item = object[key];
      if (isNamed) named++;
      const isUnwritten = (key === "toJSON" || view.required.includes(key)) && vanishes(inner, item);
      if (isHidden || isUnwritten || !(isDeclared || keepsUnknown)) {
        isChanged = true;
        continue;
      }
      const sifted = typeof item === "object" ? visit(inner, item, depth + 1) : item;
      isChanged ||= !Object.is(sifted, item);
      setOwn(copy, key, sifted);
    }
    for (const name of named < view.names.length ? view.names : []) {
      const item = name in copy ? undefined : object[name];
      if (item === undefined || vanishes(view.at(name).guide, item)) continue;
      copy[name] = visit(view.at(name).guide, item, depth + 1);
      isChanged = true;
    }
    return isChanged ? copy : value;
  }
  return visit(root, json, start);
}
