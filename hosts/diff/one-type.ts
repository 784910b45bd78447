import type { JsonSchema } from "../../runtime/core/index.js";
import { didYouMean, UserError } from "../../support/index.js";
import { withPlaces } from "./base/index.js";
import { readSide } from "./read-side.js";
import type { Reading } from "./side.js";
import type { SourceOptions } from "./source.js";

/** Gives `use` the schema of one type, from anything that could be a side of a comparison. */
export async function withType<Result>(
  path: string,
  name: string | undefined,
  { project, options, warn }: Omit<SourceOptions, "types"> & Pick<Reading, "warn">,
  use: (schema: JsonSchema) => Result,
): Promise<Result> {
  const source = { project, options: { contract: "deserialize", ...options } as const, types: name ? [name] : [] };
  const side = await readSide(path, path, source, { warn, relabel: (text) => text });
  if (side.crds)
    throw new UserError(`${path} holds CRDs. Give the type of a spec, from source or from schemafor types.`);
  const types = side.sampled ?? side.types;
  const named = new Map([...(side.definitions ?? []), ...types]);
  const only = types.size === 1 ? [...types.values()][0] : undefined;
  const isRoot = name === undefined || side.root?.names[0] === name;
  const type = side.kind === "source" ? only : isRoot ? (side.root?.type ?? only) : named.get(name);
  if (!type) {
    const [names, more] = [[...named.keys()].slice(0, 10).join(", "), named.size > 10 ? ", …" : ""];
    throw new UserError(
      name === undefined
        ? `${path} has ${named.size} types. Name one with --type: ${names}${more}`
        : `There is no type "${name}" in ${path}. ${didYouMean(name, [...named.keys()])}`,
    );
  }
  const made = type();
  const own = "reads" in made ? made.reads : made;
  return withPlaces({ before: own, after: own }, () => use(own.schema));
}
