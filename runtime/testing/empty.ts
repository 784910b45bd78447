import {
  demandOf,
  kindsIn,
  ownRules,
  pathToItem,
  pathToKey,
  sizeRange,
  type Answer,
  type Formula,
  type Shape,
} from "../sets/index.js";

/** A schema has no value, or none that could be found. */
export class NoValueError extends Error {
  override readonly name = "NoValueError";
}

/** The message for a schema of which no value was found. It follows what is required, down to the cause. */
export function whyEmpty(root: Shape, find: (goal: Formula) => Answer): string {
  const answer = find(root.accepted);
  const isCause = ({ accepted }: Shape): boolean => find(accepted).is === answer.is;
  const seen = new Set<Shape>();
  let [shape, path] = [root, ""];
  for (; !seen.has(shape);) {
    seen.add(shape);
    const [only, other] = shape.variants();
    const [kind, second] = only && !other ? kindsIn(only.accepted) : [];
    const key =
      kind === "object" && !second ? [...only!.required].find((name) => isCause(only!.member(name))) : undefined;
    const needsItem = kind === "array" && !second && sizeRange(ownRules(only!, kind))[0] > 0;
    if (key !== undefined) [shape, path] = [only!.member(key), pathToKey(path, key)];
    else if (needsItem && isCause(only!.item(0))) [shape, path] = [only!.item(0), pathToItem(path, 0, only!.prefix)];
    else {
      const place = path || "it";
      if (answer.is === "unknown")
        return `No value of the schema was found for ${place}: ${answer.why}. Give that place an example or a default.`;
      const demands = kind && !second ? ownRules(only!, kind).map(demandOf) : [];
      const cause = demands.length > 0 ? `must ${demands.join(", and ")}` : "has rules that nothing meets";
      return `The schema has no value: ${place} ${cause}. Loosen one of those rules.`;
    }
  }
  return `The schema has no value: ${path} requires itself, without end. Make a key on the way optional, or let it be null.`;
}
