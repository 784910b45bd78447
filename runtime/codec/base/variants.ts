import { cloneJson, setOwn, type Json, type SchemaObject } from "../../core/index.js";

/** Sets the value at a path, or without one removes it. */
export type Change = readonly [path: readonly string[], value?: Json];

/** A schema as its differences from the codec's base schema; or why there is none. */
export type Variant = readonly [changes: readonly Change[], definitionsPath?: string] | string;

/** Makes a fresh schema from its differences. Keeping only those spares a bundle six literals, or the dialect passes. */
export function applyVariant(base: SchemaObject, variant: Variant): SchemaObject {
  if (typeof variant === "string") throw new Error(variant);
  const [changes, definitionsPath = "/$defs"] = variant;
  const { $defs, ...schema } = JSON.parse(
    JSON.stringify(base).replaceAll('"#/$defs/', () => `"#${definitionsPath}/`),
  ) as SchemaObject;
  const moved = $defs ? [[definitionsPath.split("/").slice(1), $defs] as const] : [];
  for (const [path, value] of [...moved, ...changes]) {
    const holder = path.slice(0, -1).reduce<SchemaObject>((object, key) => (object[key] ??= {}), schema);
    if (value === undefined) delete holder[path.at(-1)!];
    else setOwn(holder, path.at(-1)!, cloneJson(value));
  }
  return schema;
}
