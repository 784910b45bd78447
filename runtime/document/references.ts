import type { JsonSchema } from "../core/index.js";
import {
  formatPointer,
  ignoresRefSiblings,
  isResource,
  resolveLocalRef,
  valueAt,
  walkSubschemas,
  type Draft,
} from "../values/index.js";
import { SchemaError } from "./malformed.js";

export interface Target {
  readonly schema: JsonSchema;
  readonly pointer: string;
  /** The URL that references in it are relative to. */
  readonly base: string;
}

export interface References {
  readonly root: Target;
  baseIn(schema: JsonSchema, outer: string): string;
  resolve(ref: string, base: string, place: string): Target;
  /** Whether a `$dynamicRef` or `$recursiveRef` has more than one schema that it may mean. */
  isDynamic(ref: string): boolean;
}

/** Follows references within one document, which may bundle others under their `$id`. */
export function referencesIn(source: JsonSchema, draft: Draft): References {
  const idKeyword = draft === "draft-04" ? "id" : "$id";
  const urlOf = (ref: string, base: string): string =>
    ref === "" ? base : URL.canParse(ref, base) ? new URL(ref, base).href : ref;
  const baseIn = (schema: JsonSchema, outer: string): string =>
    isResource(schema, idKeyword) && (schema === source || !schema.$ref || !ignoresRefSiblings(draft))
      ? urlOf((schema[idKeyword] as string).split("#")[0]!, outer)
      : outer;
  const root: Target = { schema: source, pointer: "", base: baseIn(source, "schemafor:/root") };

  // Most documents never need this walk over all that they hold.
  let index: { resources: Map<string, Target>; anchors: string[] } | undefined;
  function indexed(): NonNullable<typeof index> {
    if (index) return index;
    const { resources, anchors } = (index = { resources: new Map<string, Target>(), anchors: [] as string[] });
    const bases = [root.base];
    walkSubschemas(source, {
      enter(schema, { pointer }) {
        const base = pointer ? baseIn(schema, bases.at(-1)!) : root.base;
        bases.push(base);
        if (!resources.has(base)) resources.set(base, { schema, pointer, base });
        if (typeof schema === "boolean") return;
        if (schema.$recursiveAnchor === true) anchors.push("");
        if (typeof schema.$dynamicAnchor === "string") anchors.push(schema.$dynamicAnchor);
      },
      leave: () => void bases.pop(),
    });
    return index;
  }

  function resolve(ref: string, base: string, place: string): Target {
    const [address, fragment = ""] = ref.split(/#(.*)/s) as [string, string?];
    const url = urlOf(address, base);
    const resource = url === root.base ? root : indexed().resources.get(url);
    if (!resource)
      throw new SchemaError(
        place,
        `${JSON.stringify(ref)} leads out of the schema. Put what it refers to under $defs.`,
      );
    let found;
    try {
      found = resolveLocalRef(resource.schema, `#${fragment}`, idKeyword);
    } catch (cause) {
      throw new SchemaError(place, (cause as Error).message);
    }
    if (!found)
      throw new SchemaError(place, `${JSON.stringify(ref)} points to no schema. Correct it, or add that schema.`);
    const { schema, tokens } = found;
    const way = tokens.map((_, i) => valueAt(resource.schema, tokens.slice(0, i + 1)) as JsonSchema);
    return {
      schema,
      pointer: resource.pointer + formatPointer(tokens),
      base: way.reduce<string>((outer, step) => baseIn(step, outer), resource.base),
    };
  }

  const isDynamic = (ref: string): boolean => indexed().anchors.filter((name) => name === ref.split("#")[1]).length > 1;
  return { root, baseIn, resolve, isDynamic };
}
