import { cloneJson, getOwn, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { keywordsWhere, walkSubschemas, type Place } from "../../runtime/values/index.js";
import { DEFINITIONS } from "../lower/index.js";

/** These apply to another value than their parent, so a validator takes nothing from the parent's keywords. */
const OF_MEMBERS: ReadonlySet<string> = new Set(keywordsWhere(({ judges }) => judges === "members"));

/** A copy of a 2020-12 document in which a subschema that repeats is written once, wherever that makes it shorter. */
export function compact(original: SchemaObject): SchemaObject {
  const root = cloneJson(original);
  const fixed = referredInto(root);
  const isFixed = (schema: JsonSchema): boolean =>
    fixed.has(schema) || (schema !== root && typeof schema === "object" && "$id" in schema);
  const textOf = (schema: JsonSchema, place: Place): string | undefined => {
    if (!mayMove(schema, place)) return undefined;
    const text = JSON.stringify(schema);
    // Validators that fill in defaults treat those behind a `$ref` differently.
    return text.includes('"default":') || text.includes('"$id":') ? undefined : text;
  };

  const uses = new Map<string, number>();
  walkSubschemas(root, {
    skip(schema, place) {
      const text = textOf(schema, place);
      if (text === undefined) return isFixed(schema);
      uses.set(text, (uses.get(text) ?? 0) + 1);
      return uses.get(text)! > 1;
    },
  });

  const added = new Map<string, { readonly name: string; readonly schema: JsonSchema }>();
  let count = 0;
  const nextName = (): string => {
    while (Object.hasOwn(root.$defs ?? {}, `_${count.toString(36)}`)) count++;
    return `_${count.toString(36)}`;
  };
  const enter = (schema: JsonSchema, place: Place): JsonSchema | undefined => {
    const text = textOf(schema, place);
    if (text === undefined) return undefined;
    if (!added.has(text)) {
      const name = nextName();
      if (!isShorter(text, uses.get(text)!, name)) return undefined;
      added.set(text, { name, schema });
      count++;
    }
    return { $ref: DEFINITIONS + added.get(text)!.name };
  };
  walkSubschemas(root, { skip: isFixed, enter });
  // The loop also meets the entries that it adds.
  for (const { schema } of added.values()) walkSubschemas(schema, { enter });
  for (const { name, schema } of added.values()) (root.$defs ??= {})[name] = schema;
  return root;
}

function mayMove(schema: JsonSchema, { keyword = "" }: Place): boolean {
  // A union's tags stay where tools look for them.
  if (typeof schema === "boolean" || "const" in schema) return false;
  return OF_MEMBERS.has(keyword) || ((keyword === "anyOf" || keyword === "oneOf") && schema.type !== undefined);
}

function isShorter(text: string, uses: number, name: string): boolean {
  const reference = JSON.stringify({ $ref: DEFINITIONS + name });
  return uses * text.length > `"${name}":,`.length + text.length + uses * reference.length;
}

/**
 * A hand-written schema may refer to a part of itself, which must then stay where it is. Gives the definitions that
 * are referred into, and the root if that may be.
 */
function referredInto(root: SchemaObject): Set<JsonSchema | undefined> {
  const found = new Set<JsonSchema | undefined>();
  walkSubschemas(root, {
    enter(schema) {
      for (const ref of typeof schema === "boolean" ? [] : [schema.$ref, schema.$dynamicRef]) {
        if (!ref?.includes("#/") || (!ref.startsWith("#") && root.$id === undefined)) continue;
        const [, name, rest] = /^#\/\$defs\/([\w.-]+)(\/.*)?$/.exec(ref) ?? [];
        if (name === undefined) found.add(root);
        else if (rest) found.add(getOwn(root.$defs ?? {}, name));
      }
    },
  });
  return found;
}
