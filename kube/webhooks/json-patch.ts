import { isRecord } from "../../runtime/core/index.js";

export interface PatchStep {
  readonly op: "add" | "remove" | "replace";
  readonly path: string;
  readonly value?: unknown;
}

/** The JSON Patch that turns one JSON value into another. */
export function* patchBetween(from: unknown, to: unknown, path = ""): Iterable<PatchStep> {
  if (Array.isArray(from) && Array.isArray(to)) {
    for (let i = from.length - 1; i >= to.length; i--) yield { op: "remove", path: `${path}/${i}` };
    for (const [i, value] of to.entries()) {
      if (i < from.length) yield* patchBetween(from[i], value, `${path}/${i}`);
      else yield { op: "add", path: `${path}/${i}`, value };
    }
  } else if (isRecord(from) && isRecord(to)) {
    for (const key of new Set([...Object.keys(from), ...Object.keys(to)])) {
      const inner = `${path}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;
      if (!Object.hasOwn(to, key)) yield { op: "remove", path: inner };
      else if (!Object.hasOwn(from, key)) yield { op: "add", path: inner, value: to[key] };
      else yield* patchBetween(from[key], to[key], inner);
    }
  } else if (from !== to) {
    yield { op: "replace", path, value: to };
  }
}
