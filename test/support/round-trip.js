import { typesFromSchema } from "schemafor/types";
import { compile } from "./compile.js";

const MAIN = (
  i,
) => `import { schemaFor } from "schemafor"; import { codecFor } from "schemafor/codec"; import type { Root } from "./types${i}.js";
export const schema = schemaFor<Root>(), codec = codecFor<Root>();`;

/** Takes schemas to types and back in one build. Each gives `{ code, losses, errors }`, and without errors `schema` and `codec`. */
export function roundTrips(schemas, options) {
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
      ]),
    ),
  );
  return generated.map((one, i) => {
    const isOwn = (line) => line.startsWith(`types${i}.ts`) || line.startsWith(`main${i}.ts`);
    const errors = [...one.errors, ...[...build.typeErrors, ...build.errors].filter(isOwn)];
    return {
      ...one,
      errors,
      warnings: build.warnings.filter(isOwn),
      ...(errors.length === 0 && build.load(`main${i}.js`)),
    };
  });
}
