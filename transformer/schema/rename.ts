import { cloneJson, setOwn, type JsonSchema, type Options, type SchemaObject } from "../../runtime/core/index.js";
import { pointer, walkSubschemas } from "../../runtime/values/index.js";
import { cached } from "../../support/index.js";
import { error, Refusal, type Definition } from "../model/index.js";
import { definitionsPathOf } from "./dialect.js";

/** Names a definition, or leaves it the name that `"typescript"` gives. */
export type Namer = (
  name: string,
  type: { readonly plain: string; readonly file: string | undefined },
) => string | undefined;

/**
 * Gives the definitions the names that the option `names` asks for, and returns each one's new name. It comes after the
 * dialect's passes, which can then count on names that need no escapes.
 */
export function renameDefinitions(
  document: SchemaObject,
  origins: ReadonlyMap<string, Definition>,
  options: Options,
): Map<string, string> {
  const path = definitionsPathOf(options);
  const definitions = (pointer(document, path) ?? {}) as Record<string, JsonSchema>;
  const present = [...new Set([...origins.keys(), ...Object.keys(definitions)])].filter((name) =>
    Object.hasOwn(definitions, name),
  );
  const wanted = new Map(present.map((name) => [name, wantedName(name, origins.get(name), options)]));
  const relink = (schema: JsonSchema, nameOf: (name: string) => string): JsonSchema => {
    const moved = (ref: string): string => {
      const name = ref.startsWith(`#${path}/`) ? ref.slice(path.length + 2).split("/")[0]! : "";
      return wanted.has(name) ? `#${path}/${escaped(nameOf(name))}${ref.slice(path.length + 2 + name.length)}` : ref;
    };
    walkSubschemas(schema, {
      skip: (inner) => inner !== schema && typeof inner === "object" && inner.$id !== undefined,
      enter(inner) {
        if (typeof inner === "boolean") return;
        if (inner.$ref !== undefined) inner.$ref = moved(inner.$ref);
        const mapping = (inner.discriminator?.mapping ?? {}) as Record<string, string>;
        for (const [value, ref] of Object.entries(mapping)) setOwn(mapping, value, moved(ref));
      },
    });
    return schema;
  };

  // One type may have been read twice, by two ways. Namesakes are one definition unless their schemas come to differ.
  let classes = wanted;
  const hasNamesakes = new Set(wanted.values()).size < wanted.size;
  for (let count = 0; hasNamesakes && count !== (count = new Set(classes.values()).size);) {
    const [before, numbers] = [classes, new Map<string, string>()];
    const textOf = (name: string): string =>
      before.get(name) + JSON.stringify(relink(cloneJson(definitions[name]!), (one) => before.get(one)!));
    classes = new Map(present.map((name) => [name, cached(numbers, textOf(name), () => `${numbers.size} `)]));
  }
  const names = numbered(wanted, classes);

  const entries = present.map((name) => [names.get(name)!, definitions[name]!] as const);
  for (const name of present) delete definitions[name];
  relink(document, (name) => names.get(name)!);
  for (const [name, schema] of [...new Map(entries)].sort(([a], [b]) => (a < b ? -1 : 1)))
    setOwn(
      definitions,
      name,
      relink(schema, (one) => names.get(one)!),
    );
  return names;
}

function wantedName(plain: string, origin: Definition | undefined, { names, dialect }: Options): string {
  const spelling = origin && origin.naming !== "anonymous" ? origin.written!.spelling : plain;
  const name: unknown =
    (typeof names === "function" && (names as Namer)(spelling, { plain, file: origin?.declared?.site.file })) ||
    spelling;
  const isAllowed =
    typeof name === "string" && name !== "__proto__" && (!dialect?.startsWith("openapi") || /^[\w.-]+$/.test(name));
  if (isAllowed) return name.replace(/\p{Cs}/gu, "\uFFFD");
  const rule = dialect?.startsWith("openapi") ? ' OpenAPI allows only letters, digits, "_", "." and "-".' : "";
  throw new Refusal(
    error(
      "bad-option",
      `${JSON.stringify(name)} cannot name a definition.${rule} Remove the option names, or give generate() a function for it.`,
    ),
  );
}

/** The first class of a name keeps it. A later one is numbered, but never takes a name that another wants. */
function numbered(wanted: ReadonlyMap<string, string>, classes: ReadonlyMap<string, string>): Map<string, string> {
  const [reserved, taken, ofClass] = [new Set(wanted.values()), new Set<string>(), new Map<string, string>()];
  const free = (name: string): string => {
    let candidate = name;
    for (let n = 2; taken.has(candidate) || (candidate !== name && reserved.has(candidate)); n++) candidate = name + n;
    taken.add(candidate);
    return candidate;
  };
  return new Map([...wanted].map(([plain, name]) => [plain, cached(ofClass, classes.get(plain)!, () => free(name))]));
}

const escaped = (name: string): string => encodeURIComponent(name.replaceAll("~", "~0").replaceAll("/", "~1"));
