import { isRecord, jsonEqual, setOwn, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import {
  isNullable,
  upgrade,
  ignoresRefSiblings,
  isSchema,
  KEYWORDS,
  keywordsWhere,
  memberOf,
  subschemaShape,
  portablePattern,
} from "../runtime/values/index.js";
import { UserError } from "../support/index.js";
import { VALUE_RULES } from "../transformer/comments/index.js";
import { JSON_TYPES, keywordRow } from "../transformer/model/index.js";
import { referencesIn, type Definitions } from "./analysis.js";
import { componentKey, readDiscriminator, type Discriminator } from "./discriminators.js";
import { pascalCase, type Names } from "./names.js";
import { descend, placeOf, type Located, type Resolver } from "./documents/index.js";

/** Something in a source that the types do not carry. */
export interface Loss {
  /** The document, `#` and a JSON pointer. */
  readonly place: string;
  readonly message: string;
}

/** The schemas that become named types: all in 2020-12, with each `$ref` as `#/$defs/Name`. */
export interface Catalog {
  readonly definitions: Map<string, JsonSchema>;
  readonly places: Map<string, string>;
  /** For a definition that a document lists by name, that name. */
  readonly components: Map<string, string>;
  /** By the schema that has it. They are known once `finish` returns. */
  readonly discriminators: Map<SchemaObject, Discriminator>;
  readonly names: Names;
  readonly losses: Loss[];
  /** Sets the name that a schema will have if it is needed. */
  suggest(located: Located, wish: string): void;
  /** Names a schema, and reads it and all that it refers to by the time `finish` returns. */
  add(located: Located, wish?: string): string;
  /** A definition that none of `roots` needs may be faulty. */
  finish(roots: readonly string[]): void;
}

export function define({ definitions }: Catalog, root: Definitions, name: string, schema: JsonSchema): void {
  definitions.set(name, schema);
  root.$defs[name] = schema;
}

/** These only organise a document, or are notes for other tools. */
const STRUCTURAL: ReadonlySet<string> = new Set([
  ...keywordsWhere(({ role, from }) => role === "structure" && from !== "openapi"),
  "discriminator",
  "externalDocs",
  "xml",
]);

const KEYWORD_TAGS = /^(?!(?:integer|extend|rule|example)$)/;

export function createCatalog(resolver: Resolver, names: Names, { refSiblings = false, variants = false }): Catalog {
  const definitions = new Map<string, JsonSchema>();
  const places = new Map<string, string>();
  const components = new Map<string, string>();
  const discriminators = new Map<SchemaObject, Discriminator>();
  const discriminated: [SchemaObject, unknown, Located][] = [];
  // Authors mark a reference as `readOnly` whatever the draft says, and a request must not demand that property.
  const keptBesideRef = variants ? /^(?:\$ref|description|x-.*|readOnly|writeOnly)$/ : /^(?:\$ref|description|x-.*)$/;
  const losses: Loss[] = [];
  const named = new Map<unknown, Map<string, string>>();
  const wishes = new Map<string, string>();
  const pending: [string, Located][] = [];
  const droppedKeywords = new Set<string>();

  function add(located: Located, wish?: string): string {
    const inDocument = named.get(located.top) ?? new Map<string, string>();
    named.set(located.top, inDocument);
    let name = inDocument.get(located.pointer);
    if (name === undefined) {
      name = names.claim(wish ?? wishes.get(placeOf(located)) ?? defaultName(located));
      inDocument.set(located.pointer, name);
      definitions.set(name, true);
      places.set(name, placeOf(located));
      const key = componentKey(located);
      if (key !== undefined) components.set(name, key);
      pending.push([name, located]);
    }
    return name;
  }

  function read(located: Located): JsonSchema {
    const { value, draft } = located;
    const invalid = (cause: string): UserError => new UserError(`${placeOf(located)}: error: ${cause}`);
    if (!isSchema(value)) throw invalid("a schema must be an object, true or false. Correct it.");
    if (typeof value === "boolean") return value;
    const lose = (message: string): void => void losses.push({ place: placeOf(located), message });
    const drop = (keyword: string): void => {
      if (!droppedKeywords.has(keyword))
        lose(`"${keyword}" is no keyword of this draft, and is left out here and wherever else it stands.`);
      droppedKeywords.add(keyword);
    };

    const isBareRef = typeof value.$ref === "string" && ignoresRefSiblings(draft) && !refSiblings;
    const ignored = isBareRef ? constraintsBesideRef(located, value) : [];
    if (ignored.length > 0)
      lose(
        `This draft ignores keywords beside $ref, so ${ignored.join(", ")} is left out. Many validators apply them; --ref-siblings does too.`,
      );
    const own = isBareRef
      ? Object.fromEntries(Object.entries(value).filter(([keyword]) => keptBesideRef.test(keyword)))
      : value;
    const upgraded = upgrade(own, draft, drop);
    if (isNullable(own, draft) && Array.isArray(upgraded.enum) && !upgraded.enum.includes(null))
      lose(
        "nullable has no effect beside an enum without null, so null is rejected. Add null to the enum to allow it.",
      );
    // Subschemas are found by identity, since upgrading may have moved them.
    const locate = (inner: unknown, path: readonly string[]): Located => ({
      ...descend(located, originalPath(value, path)),
      value: inner,
    });

    const schema: SchemaObject = {};
    for (const [keyword, content] of Object.entries(upgraded)) {
      if (content === undefined || STRUCTURAL.has(keyword)) continue;
      const shape = subschemaShape(keyword);
      if (KEYWORDS.get(keyword)?.role === "reference") {
        if (typeof content !== "string") throw invalid(`${keyword} must be a string. Correct it.`);
        const ref = readRef(keyword, content, located, lose);
        if (ref !== undefined && schema.$ref !== undefined) (schema.allOf ??= []).push({ $ref: ref });
        else if (ref !== undefined) schema.$ref = ref;
      } else if (shape === "list") {
        if (!Array.isArray(content)) throw invalid(`${keyword} must be an array of schemas. Correct it.`);
        schema[keyword] = [
          ...(schema[keyword] ?? []),
          ...content.map((inner, i) => read(locate(inner, [keyword, `${i}`]))),
        ];
      } else if (shape === "map") {
        if (!isRecord(content)) throw invalid(`${keyword} must be an object of schemas. Correct it.`);
        const entries = Object.entries(content).map(([key, inner]) => [
          keyword === "patternProperties" ? (portablePattern(key) ?? key) : key,
          read(locate(inner, [keyword, key])),
        ]);
        const bad = keyword === "patternProperties" && entries.find(([key]) => !portablePattern(key as string));
        if (bad) throw invalid(`the pattern /${bad[0] as string}/ is no JavaScript regular expression. Correct it.`);
        schema[keyword] = Object.fromEntries(entries);
      } else if (shape === "one" || shape === "one-or-list") {
        schema[keyword] = read(locate(content, [keyword]));
      } else if (keyword === "type") {
        if (![content].flat().every((type) => JSON_TYPES.includes(type as string)))
          throw invalid(`the type ${JSON.stringify(content)} is none of ${JSON_TYPES.join(", ")}. Correct it.`);
        schema.type = content as SchemaObject["type"];
      } else if (keyword === "pattern" && typeof content === "string") {
        const pattern = portablePattern(content);
        if (pattern === undefined)
          lose(`The pattern /${content}/ is no JavaScript regular expression, and is left out.`);
        else schema.pattern = pattern;
      } else {
        const row = KEYWORD_TAGS.test(keyword) ? keywordRow(keyword) : undefined;
        if (!row || (row.role !== "constraint" && row.role !== "annotation")) drop(keyword);
        else if (VALUE_RULES[row.value].accepts(content) || (row.value === "list" && Array.isArray(content)))
          setOwn(schema, keyword, keyword === "required" ? [...new Set(content as string[])] : content);
        else if (row.role === "annotation" || keyword === "required" || keyword === "format")
          lose(
            `${keyword} must be ${/^(?:flag|note)$/.test(row.value) ? "true or false" : VALUE_RULES[row.value].expected}, and is left out.`,
          );
        else
          throw invalid(
            `${keyword} needs ${VALUE_RULES[row.value].expected}, not ${JSON.stringify(content).slice(0, 80)}. Correct it.`,
          );
      }
    }
    // OpenAPI documents often leave out the type of what is plainly an object.
    const isPlainlyObject = draft === "openapi" && schema.type === undefined && schema.properties !== undefined;
    const result: SchemaObject = isPlainlyObject ? { type: "object", ...schema } : schema;
    if (upgraded.discriminator !== undefined) discriminated.push([result, upgraded.discriminator, located]);
    return result;
  }

  function constraintsBesideRef(located: Located, schema: SchemaObject): string[] {
    const target = resolver.resolve(schema.$ref!, located)?.value;
    const limits = (keyword: string): boolean =>
      keyword === "nullable" ||
      KEYWORDS.get(keyword)?.role === "constraint" ||
      (keywordRow(keyword)?.role === "constraint" && !keyword.startsWith("x-"));
    return Object.keys(schema).filter(
      (keyword) => limits(keyword) && !jsonEqual(schema[keyword], memberOf(target, keyword)),
    );
  }

  function readRef(keyword: string, ref: string, from: Located, lose: (message: string) => void): string | undefined {
    const target = resolver.resolve(ref, from);
    if (!target)
      return void lose(
        `The $ref "${ref}" is on another origin and is not fetched, so anything is accepted there. Name it as a source too.`,
      );
    const anchor = keyword === "$recursiveRef" ? "" : ref.split("#")[1];
    const isDynamic =
      keyword !== "$ref" &&
      (anchor === ""
        ? (target.value as SchemaObject).$recursiveAnchor
        : (target.value as SchemaObject).$dynamicAnchor === anchor);
    if (isDynamic && resolver.isContested(anchor!))
      lose(`${keyword} depends on the way to it, which a type cannot. It is taken as a plain $ref.`);
    return `#/$defs/${add(target)}`;
  }

  return {
    definitions,
    places,
    components,
    discriminators,
    names,
    losses,
    add,
    suggest: (located, wish) => void wishes.set(placeOf(located), wish),
    finish(roots) {
      const faults = new Map<string, UserError>();
      for (const [name, located] of pending) {
        try {
          definitions.set(name, read(located));
        } catch (failure) {
          if (!(failure instanceof UserError)) throw failure;
          faults.set(name, failure);
        }
      }
      pending.length = 0;
      for (const [schema, written, located] of discriminated.splice(0)) {
        const found = readDiscriminator(written, located, resolver, ({ top, pointer }) => named.get(top)?.get(pointer));
        if (found) discriminators.set(schema, found);
      }
      const used = new Set(faults.size > 0 ? roots : []);
      for (const name of used) for (const next of referencesIn(definitions.get(name)!)) used.add(next);
      for (const [name, fault] of faults) {
        if (used.has(name) || roots.length === 0) throw fault;
        losses.push({
          place: places.get(name)!,
          message: `Nothing needs this, and it is no valid schema, so its type is unknown. ${fault.message.replace(": error:", ":")}`,
        });
      }
    },
  };
}

/** Where a subschema stood before its keyword was upgraded. */
function originalPath(original: SchemaObject, [keyword, ...rest]: readonly string[]): string[] {
  if (Array.isArray(original.items) && /^(?:items|prefixItems)$/.test(keyword!))
    return [keyword === "items" ? "additionalItems" : "items", ...rest];
  if (keyword === "dependentSchemas" && original.dependencies) return ["dependencies", ...rest];
  return keyword! in original ? [keyword!, ...rest] : [];
}

function defaultName({ value, pointer, document }: Located): string {
  const title = isRecord(value) && typeof value.title === "string" ? pascalCase(value.title) : "";
  const file = document.label.replace(/^.*\//, "").replace(/(?:\.(?:schema|json[c5]?|ya?ml|gz))+$/i, "");
  if (pointer === "") return title || pascalCase(file === "stdin" ? "" : file) || "Schema";
  const key = pointer.replace(/^.*\//, "").replace(/~[01]/g, " ");
  return (/^\d*$/.test(key) ? title : pascalCase(key)) || "Type";
}
