// The compiler as the oracle for tags. A source is written with markers: `/** @maximum 101 */ id: 101` and
// `/** @maxLength 102 */ name: "m102"`. schemafor gets it with `number` and `string` in their place. Wherever the compiler
// finds a marker in a type, the schema must have that limit, or the call a warning. "m199" marks what is never written.
import { pathToFileURL } from "node:url";
import { tsconfig } from "./cli.js";
import { ts } from "./typescript.js";

const HIDDEN = 199;
const MAX_DEPTH = 6;
const OPTIONS = { module: "esnext", moduleResolution: "bundler" };

const withoutMarkers = (text) => text.replace(/"m1\d\d"/g, "string").replace(/(?<!@\w+ )\b1\d\d\b/g, "number");

/** Each marker in each of `types`, with the keys that lead to it. `null` is any element of an array. */
function markersIn(project, source, types) {
  const file = `${project.folder}/twins.ts`;
  project.write({ "twins.ts": `${source}\nexport type All = [${types.join(",\n")}];` });
  const { options } = ts.convertCompilerOptionsFromJson(tsconfig(OPTIONS).compilerOptions, project.folder);
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  const search = (type, path) => {
    if (type.isLiteral()) return /^m?1\d\d$/.test(type.value) ? [{ path, id: Number(/\d+/.exec(type.value)) }] : [];
    const isBranded = type.isIntersection() && type.types.some((part) => !(part.flags & ts.TypeFlags.Object));
    if (type.isUnion() || isBranded) return type.types.flatMap((part) => search(part, path));
    if (path.length === MAX_DEPTH || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
    if (checker.isArrayType(type)) return search(checker.getTypeArguments(type)[0], [...path, null]);
    return type
      .getProperties()
      .filter(({ name }) => (checker.isTupleType(type) ? /^\d+$/.test(name) : !name.startsWith("__@")))
      .flatMap((property) => search(checker.getTypeOfSymbol(property), [...path, property.name]));
  };
  const nodes = program.getSourceFile(file).statements.at(-1).type.elements;
  return nodes.map((node) => search(checker.getTypeFromTypeNode(node), []));
}

/** The subschemas that speak of the value at `path`. */
function schemasAt(root, path) {
  const opened = (schemas) => {
    const all = new Set(schemas.filter(Boolean));
    for (const { $ref, anyOf = [], oneOf = [], allOf = [] } of all) {
      const target = $ref === "#" ? root : root.$defs?.[$ref?.split("/").at(-1)];
      for (const next of [...anyOf, ...oneOf, ...allOf, ...(target ? [target] : [])]) all.add(next);
    }
    return [...all];
  };
  const step = (schema, key) => (key === null ? schema.items : (schema.properties ?? schema.prefixItems)?.[key]);
  return path.reduce((schemas, key) => opened(schemas.map((schema) => step(schema, key))), opened([root]));
}

/** Builds `types` in `project`. Returns `{ type, schema, warning, markers, faults }` for each. */
export async function followMarkers(project, source, types, markers = markersIn(project, source, types)) {
  const calls = types.map((type) => `schemaFor<${withoutMarkers(type)}>({ contract: "serialize" }),\n`).join("");
  project.write({
    "tsconfig.json": tsconfig(OPTIONS),
    "src/main.ts": `import { schemaFor } from "schemafor"; export const schemas = () => [\n${calls}];\n${withoutMarkers(source)}`,
  });
  const { status, text } = project.attempt("schemafor", "build");
  if (status !== 0) throw new Error(text.replace(/^.*warning.*\n.*\n/gm, ""));
  // The rest of the source may need packages that are installed only for their types.
  const built = project.read("out/main.js");
  project.write({ "out/schemas.js": built.slice(built.indexOf("export const"), built.search(/^\];/m) + 2) });
  const schemas = (await import(pathToFileURL(`${project.folder}/out/schemas.js`))).schemas();

  return types.map((type, i) => {
    const warning = text.match(new RegExp(`^src/main.ts\\(${i + 2},.*cannot be followed.*`, "gm"))?.join("\n");
    const faults = markers[i].flatMap(({ path, id }) => {
      const here = schemasAt(schemas[i], path).filter((schema) => !schema.not);
      const limits = here.flatMap(({ maximum, maxLength }) => maximum ?? maxLength ?? []);
      const ids = markers[i].filter((other) => `${other.path}` === `${path}`).map((other) => other.id);
      const stray = limits.find((limit) => !ids.includes(limit));
      if (stray && !warning) return `${type} has the tag of ${stray} at /${path.join("/")}`;
      const isFollowed = id === HIDDEN ? here.length === 0 : limits.includes(id);
      const isNamed = id === HIDDEN ? warning?.includes("@skipSerializing") : warning;
      // A property that may be the hidden one is hidden.
      return isFollowed || isNamed || (ids.includes(HIDDEN) && here.length === 0)
        ? []
        : `${type} loses ${id} at /${path.join("/")}`;
    });
    return { type, schema: schemas[i], warning, markers: markers[i], faults };
  });
}
