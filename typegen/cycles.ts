import { inPlaceRefs, type Definitions } from "./analysis.js";
import { define, type Catalog } from "./catalog.js";

/** A schema that is its own part, with no property or item in between, has no meaning and no type. */
export function breakCycles(catalog: Catalog, root: Definitions): void {
  const { definitions, places, losses } = catalog;
  const states = new Map<string, "open" | "done">();
  for (const start of definitions.keys()) {
    const stack = [start];
    while (stack.length > 0) {
      const name = stack.at(-1)!;
      const parts = states.has(name) ? [] : inPlaceRefs(definitions.get(name)!);
      if (states.has(name)) states.set(stack.pop()!, "done");
      else states.set(name, "open");
      if (!parts.some((part) => states.get(part) === "open")) stack.push(...parts.filter((part) => !states.has(part)));
      else {
        define(catalog, root, name, true);
        losses.push({
          place: places.get(name)!,
          message: "The schema is a part of itself, which no validator could finish, so anything is accepted.",
        });
      }
    }
  }
}
