import { isRecord, type JsonSchema } from "../../../runtime/core/index.js";
import { KEYWORDS, memberOf } from "../../../runtime/values/index.js";
import { cached, UserError } from "../../../support/index.js";
import { descend, placeOf, type Located, type Resolver } from "../../../typegen/documents/index.js";

/** A schema that refers to nothing outside itself. */
export interface Standalone {
  readonly schema: JsonSchema;
  /** Where the user wrote it. */
  readonly place: string;
  /** The same for each entry of `$defs`, if those were gathered from elsewhere. */
  readonly places?: ReadonlyMap<string, string>;
}

export function standalone(schema: unknown, place: string): Standalone {
  return { schema: schema as JsonSchema, place };
}

/** Where the user wrote what a pointer leads to. */
export function placeIn({ place, places }: Standalone, pointer: string): string {
  const [, name = "", rest] = /^\/\$defs\/([^/]+)(.*)$/s.exec(pointer) ?? [];
  if (places?.has(name)) return `${places.get(name)}${rest}`;
  return `${place}${place.includes("#") ? "" : "#"}${pointer}`;
}

/** Gives a schema with all that it reaches, in whatever file. */
export type Bundle = (at: Located) => Standalone;

/** What is left out of all the schemas that describe one value. */
export interface Omitted {
  readonly properties: readonly string[];
  /** By their places. */
  readonly unions: readonly string[];
  /** The discriminating keys whose value is already chosen. */
  readonly tags?: readonly string[];
}

const NOTHING: Omitted = { properties: [], unions: [] };

/** Rewrites one schema as it is copied. What it omits is handed on, through `$ref`, `allOf` and the like. */
export type Edit = (at: Located, inherited: Omitted) => { value: object; omitted: Omitted };

/** `undefined` inside a condition, where an edit would change which values match. */
type Handed = Omitted | undefined;

interface Definition {
  readonly name: string;
  readonly at: Located;
  readonly omitted: Handed;
  copied?: Copied;
}

interface Copied {
  readonly schema: unknown;
  readonly reaches: ReadonlySet<Definition>;
}

export function follow(resolver: Resolver, ref: string, from: Located): Located {
  const target = resolver.resolve(ref, from);
  if (target) return target;
  throw new UserError(
    `${placeOf(from)}: error: the $ref "${ref}" leads to a document that is not fetched. Download it, and refer to the file.`,
  );
}

/** Each target of a `$ref` is copied once, and is shared by all the bundles that reach it. */
export function createBundler(resolver: Resolver, edit?: Edit): Bundle {
  const definitions = new Map<string, Definition>();
  const places = new Map<string, string>();

  function define(at: Located, omitted: Handed): Definition {
    return cached(definitions, JSON.stringify([placeOf(at), omitted]), () => {
      const stem = (at.pointer || at.document.label).replace(/^.*\//s, "").replace(/^_*|[^\w-]/g, "") || "schema";
      let name = stem;
      for (let count = 2; places.has(name); count++) name = `${stem}-${count}`;
      places.set(name, placeOf(at));
      return { name, at, omitted };
    });
  }

  function targetOf(keyword: string, ref: string, from: Located): Located {
    if (keyword !== "$ref" && resolver.isContested(ref.replace(/^[^#]*#?/, "")))
      throw new UserError(
        `${placeOf(from)}: error: this ${keyword} has several possible targets. Use $ref, or put the schemas in one file.`,
      );
    return follow(resolver, ref, from);
  }

  function copy(original: Located, inherited: Handed, reaches: Set<Definition>): unknown {
    if (!isRecord(original.value)) return original.value;
    const { value, omitted } = inherited && edit ? edit(original, inherited) : { ...original, omitted: inherited };
    const at = { ...original, value };
    const refs: object[] = [];
    const entries = Object.entries(value as object).flatMap(([keyword, member]: [string, unknown]) => {
      const { role, holds, judges } = KEYWORDS.get(keyword) ?? {};
      if (role === "structure") return [];
      if (role === "reference" && typeof member === "string") {
        const definition = define(targetOf(keyword, member, at), omitted);
        reaches.add(definition);
        refs.push({ $ref: `#/$defs/${definition.name}` });
        return [];
      }
      if (!holds || typeof member !== "object" || member === null) return [[keyword, member]];
      const handed =
        keyword === "not" || keyword === "if" ? undefined : judges === "self" ? omitted : omitted && NOTHING;
      const inner = (...path: string[]): unknown => copy(descend(at, [keyword, ...path]), handed, reaches);
      if (Array.isArray(member)) return [[keyword, member.map((_, i) => inner(`${i}`))]];
      if (holds !== "map") return [[keyword, inner()]];
      return [[keyword, Object.fromEntries(Object.keys(member).map((key) => [key, inner(key)]))]];
    });
    const own: object = Object.fromEntries(entries);
    return refs.length > 1 ? { allOf: [...refs, own] } : { ...refs[0], ...own };
  }

  function copyOf(at: Located, omitted: Handed): Copied {
    const reaches = new Set<Definition>();
    return { schema: copy(at, omitted, reaches), reaches };
  }

  function withDefinitions(at: Located, { schema, reaches }: Copied): JsonSchema {
    if (!isRecord(schema)) return schema as JsonSchema;
    const reached = new Set(reaches);
    const $defs: Record<string, unknown> = {};
    for (const definition of reached) {
      definition.copied ??= copyOf(definition.at, definition.omitted);
      $defs[definition.name] = definition.copied.schema;
      for (const next of definition.copied.reaches) reached.add(next);
    }
    // With no `$schema` the keywords of every draft count, as files of different drafts need.
    const isOneDraft = [...reached].every((definition) => definition.at.draft === at.draft);
    const $schema = isOneDraft ? dialectOf(at) : undefined;
    return { ...($schema !== undefined && { $schema }), ...schema, ...(reached.size > 0 && { $defs }) } as JsonSchema;
  }

  // Equal schemas become one object, by which a comparison knows that it has met them before.
  const wholes = new Map<string, JsonSchema>();
  return (at) => {
    const copied = copyOf(at, NOTHING);
    const schema = cached(wholes, JSON.stringify([at.draft, dialectOf(at), copied.schema]), () =>
      withDefinitions(at, copied),
    );
    return { schema, place: placeOf(at), places };
  };
}

function dialectOf({ top, draft }: Located): unknown {
  if (draft === "openapi") return undefined;
  return memberOf(top, "openapi") ? "https://json-schema.org/draft/2020-12/schema" : memberOf(top, "$schema");
}
