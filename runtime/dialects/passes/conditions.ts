import { getOwn, setOwn, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { copySchema, demand, eachSchema, take, type Conversion } from "../toolkit/index.js";

type Dependency = JsonSchema | string[];

function asSchema(dependency: Dependency): JsonSchema {
  return Array.isArray(dependency) ? { required: dependency } : dependency;
}

/** Joins `dependentRequired` and `dependentSchemas` as `dependencies`. For draft-07 and older. */
export function joinDependencies(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    for (const keyword of ["dependentRequired", "dependentSchemas"]) {
      for (const [key, added] of Object.entries<Dependency>(take(schema, keyword) ?? {})) {
        // Draft-04 refuses an empty list.
        if (Array.isArray(added) && added.length === 0) continue;
        const present = getOwn<Dependency>((schema.dependencies ??= {}), key);
        setOwn(schema.dependencies, key, present === undefined ? added : { allOf: [present, added].map(asSchema) });
      }
    }
  });
}

/** Either the key is absent or its dependency holds. For OpenAPI 3.0. */
export function spellDependenciesWithAnyOf(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    for (const [key, dependency] of Object.entries<Dependency>(take(schema, "dependencies") ?? {})) {
      demand(schema, { anyOf: [{ not: { type: "object", required: [key] } }, asSchema(dependency)] });
    }
  });
}

/** Writes `if`, `then` and `else` as the implications that they are. For draft-04 and OpenAPI 3.0. */
export function spellIfWithAnyOf(conversion: Conversion): void {
  eachSchema(conversion, (schema: SchemaObject) => {
    const condition: JsonSchema | undefined = take(schema, "if");
    const whenMet: JsonSchema | undefined = take(schema, "then");
    const otherwise: JsonSchema | undefined = take(schema, "else");
    if (condition === undefined) return;
    if (whenMet !== undefined) demand(schema, { anyOf: [{ not: condition }, whenMet] });
    if (otherwise !== undefined) demand(schema, { anyOf: [copySchema(conversion, condition), otherwise] });
  });
}
