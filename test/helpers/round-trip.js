import { typesFromSchema } from "schemafor/types";
import { compile } from "./compile.js";

const MAIN = (
  i,
) => `import { schemaFor } from "schemafor"; import { codecFor } from "schemafor/codec"; import type { Root } from "./types${i}.js";
export const schema = schemaFor<Root>(), codec = codecFor<Root>();`;

/** Takes schemas to types and back in one build. Each gives `{ code, losses, errors }`, and without errors `schema` and `codec`. */
export function roundTrips(schemas, options, literals = []) {
  const generated = schemas.map((schema) => {
    try {
      return { ...typesFromSchema(schema, { name: "Root", ...options }), errors: [] };
    } catch (error) {
      if (error.constructor.name !== "UserError") throw error;
      return { code: "export type Root = unknown;", losses: [], errors: [error.message] };
    }
  });
  const build = compile(
    Object.fromEntries(
      generated.flatMap(({ code }, i) => [
        [`types${i}.ts`, code],
        [`main${i}.ts`, MAIN(i)],
        ...(literals[i] ?? []).map((value, n) => [
          `value${i}-${n}.ts`,
          `import type { Root } from "./types${i}.js";\nexport const value: Root = ${JSON.stringify(value)};`,
        ]),
      ]),
    ),
  );
  return generated.map((one, i) => {
    const isOwn = (line) => line.startsWith(`types${i}.ts`) || line.startsWith(`main${i}.ts`);
    const errors = [...one.errors, ...[...build.typeErrors, ...build.errors].filter(isOwn)];
    return {
      ...one,
      errors,
      // For each literal, why it is not assignable to the type, if it is not.
      misfits: literals[i]?.map((_, n) => build.typeErrors.find((line) => line.startsWith(`value${i}-${n}.ts`))),
      warnings: build.warnings.filter(isOwn),
      ...(errors.length === 0 && build.load(`main${i}.js`)),
    };
  });
}
