import type { JsonSchema, SchemaObject, SchemaProblem } from "../../core/index.js";
import { walkSubschemas, type Place } from "../../values/index.js";

export interface Link {
  readonly target: SchemaObject;
  /** The part of the reference before `#`, and the resource that it names unless that is the root. */
  readonly uri?: string;
  readonly resource?: SchemaObject;
  /** A reference to an anchor holds wherever its target goes. */
  readonly isByAnchor?: boolean;
}

/**
 * A schema on its way to a dialect. References are held by identity and only written out at the end, so a pass may
 * move or rename anything. Until then the definitions stay in the root's `$defs`.
 */
export interface Conversion {
  root: SchemaObject;
  /** How messages name the dialect. */
  readonly label: string;
  /** Where each subschema stood in the input. */
  readonly origins: Map<SchemaObject, string>;
  /** By the schema that holds the `$ref`. One that leaves the document has no link. */
  readonly links: Map<SchemaObject, Link>;
  /** The absolute form of each `$ref` that leaves the document. */
  readonly externalRefs: Map<SchemaObject, string>;
  readonly dynamicLinks: Map<SchemaObject, Link>;
  /** By the text of a `discriminator.mapping` value. */
  readonly mappingLinks: Map<string, Link>;
  /** The subschemas that now accept more than they did. */
  readonly widened: Set<SchemaObject>;
  readonly problems: Map<string, SchemaProblem>;
}

export type Pass = (conversion: Conversion) => void;

export function startConversion(root: SchemaObject, label: string): Conversion {
  return {
    root,
    label,
    origins: new Map(),
    links: new Map(),
    externalRefs: new Map(),
    dynamicLinks: new Map(),
    mappingLinks: new Map(),
    widened: new Set(),
    problems: new Map(),
  };
}

export function originOf(conversion: Conversion, schema: SchemaObject): string {
  return conversion.origins.get(schema) ?? "";
}

function report(
  conversion: Conversion,
  severity: SchemaProblem["severity"],
  schema: SchemaObject,
  message: string,
): void {
  const pointer = originOf(conversion, schema);
  // Copies of a subschema share its origin, and would repeat its problems.
  conversion.problems.set(`${pointer} ${message}`, { severity, pointer, message });
}

export function refuse(conversion: Conversion, schema: SchemaObject, message: string): void {
  report(conversion, "error", schema, message);
}

export function warn(conversion: Conversion, schema: SchemaObject, message: string): void {
  report(conversion, "warning", schema, message);
}

/** Records that a pass has made `schema` accept more. */
export function widen(conversion: Conversion, schema: SchemaObject, cause: string): void {
  conversion.widened.add(schema);
  warn(conversion, schema, `${cause} Check the value against the draft-2020-12 schema where that matters.`);
}

/** Visits each subschema once, parents first, and then the targets of references that no keyword holds. */
export function eachSubschema(
  conversion: Conversion,
  visit: (schema: JsonSchema, place: Place) => JsonSchema | void,
): void {
  const { origins, links } = conversion;
  const visited = new Set<JsonSchema>();
  const tops = [conversion.root];
  for (const top of tops) {
    if (visited.has(top)) continue;
    walkSubschemas(top, {
      skip: (schema) => visited.has(schema),
      enter(original, place) {
        if (typeof original === "object" && place.parent && !origins.has(original)) {
          origins.set(original, originOf(conversion, place.parent));
        }
        const schema = visit(original, place) ?? original;
        if (typeof schema === "boolean") return schema;
        visited.add(schema);
        const link = links.get(schema);
        if (link) tops.push(link.target);
        return schema;
      },
    });
  }
}

export function eachSchema(
  conversion: Conversion,
  visit: (schema: SchemaObject, place: Place) => JsonSchema | void,
): void {
  eachSubschema(conversion, (schema, place) => (typeof schema === "object" ? visit(schema, place) : undefined));
}
