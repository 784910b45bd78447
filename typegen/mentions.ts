import { getOwn, type JsonSchema, type SchemaObject } from "../runtime/core/index.js";
import { isDescriptive } from "../transformer/lower/index.js";
import { constraintsOf, nameOfRef } from "./analysis.js";
import { NO_NOTE } from "./comment.js";
import { pascalCase } from "./names.js";
import { wordsOf } from "./parts.js";
import { named, type Typed, type Writer } from "./writer.js";

/** About the length of a reference to a name. */
const MAX_REPEATED = 50;

/**
 * For a part that both the type and a tag need: the tag refers to the type by name, unless the schema is as short as
 * that. With `isBare`, the type that is returned needs no comment beside it.
 */
export function mentioned(
  writer: Writer,
  schema: JsonSchema,
  typed: Typed,
  wish: string,
  isBare = false,
): { typed: Typed; schema: JsonSchema } {
  const isName = writer.parts.isPart(typed.code) || Object.hasOwn(writer.root.$defs, typed.code);
  const onlyDescribes = typed.note.tags.every(([tag]) => isDescriptive(tag) || tag.startsWith("x-"));
  const kept = isBare ? { ...typed, note: NO_NOTE } : typed;
  if (isName && onlyDescribes) return { typed: kept, schema: { $ref: `#/$defs/${typed.code}` } };
  const brief =
    typeof schema === "boolean"
      ? schema
      : Object.fromEntries(constraintsOf(schema).map((keyword) => [keyword, schema[keyword]]));
  if (JSON.stringify(brief).length <= MAX_REPEATED) return { typed: kept, schema: brief };
  const declared = named(writer, wish, () => typed);
  return { typed: declared, schema: { $ref: `#/$defs/${declared.code}` } };
}

/** A name for one member of a union or intersection: by its tag, or by a key that sets it apart. */
export function memberName({ style }: Writer, branches: readonly JsonSchema[], name: string, index: number): string {
  const asObject = (branch: JsonSchema): SchemaObject => (typeof branch === "object" ? branch : {});
  const { properties = {}, required = [], title = "", type, items } = asObject(branches[index]!);
  const others = branches.filter((_, i) => i !== index).map(asObject);
  const tagOf = (one: JsonSchema | undefined): unknown =>
    typeof one === "object" ? (one.const ?? (one.enum?.length === 1 ? one.enum[0] : undefined)) : undefined;
  const isShared = (key: string): boolean =>
    style > 1 &&
    others.length > 0 &&
    others.every((other) => tagOf(getOwn(other.properties ?? {}, key)) === tagOf(properties[key]));
  const tag = Object.keys(properties)
    .filter((key) => !isShared(key))
    .map((key) => tagOf(properties[key]))
    .find((value) => typeof value === "string");
  const tagged = pascalCase(tag ?? "");
  if (style === 1) return name + (tagged || `${index + 1}`);
  if (pascalCase(title) && others.every((other) => other.title !== title)) return pascalCase(title);
  if (tagged) return name + tagged.replace(/^_/, "");
  const bases = (one: SchemaObject): string[] => (one.allOf ?? []).flatMap((part) => asObject(part).$ref ?? []);
  const base = bases(asObject(branches[index]!)).find((ref) => others.every((other) => !bases(other).includes(ref)));
  if (base) return name + withoutSharedStart(nameOfRef(base), name);

  const keys = [...required, ...Object.keys(properties)];
  const key =
    keys.find((one) => others.every((other) => !Object.hasOwn(other.properties ?? {}, one))) ??
    required.find((one) => others.every((other) => !other.required?.includes(one)));
  const kind = typeof type === "string" && others.every((other) => other.type !== type) ? type : undefined;
  if (kind) return name + (kind === "array" ? "List" : pascalCase(kind));
  const word = pascalCase(key ?? keys[0] ?? "").replace(/^_/, "");
  return word ? `${name}With${word}` : name + (items ? "List" : "Variant");
}

/** `RuleCreation` inside `RuleDetailed` is told apart by `Creation`. */
function withoutSharedStart(name: string, outer: string): string {
  const [words, outerWords] = [wordsOf(name), wordsOf(outer)];
  return words.slice(words.findIndex((word, i) => word !== outerWords[i])).join("");
}
