import { isRecord, type SchemaObject } from "../../runtime/core/index.js";
import { memberOf, parsePointer } from "../../runtime/values/index.js";
import type { Definition, Model, Site } from "../model/index.js";
import { layoutsOf, type Layout } from "./layout.js";
import type { Lowering } from "./lowering.js";
import { leavesOf } from "./resolve.js";

export interface Made {
  readonly schema: SchemaObject;
  /** Absent where the schema only holds definitions. */
  readonly model?: Model;
  readonly origins: ReadonlyMap<string, Definition>;
}

/** The innermost property on the way to a place in a lowered schema, or else the declaration that the place is in. */
export function siteAt(lowering: Lowering, { schema, model, origins }: Made, pointer: string): Site | undefined {
  const tokens = parsePointer(pointer);
  let [models, site, node] = [model ? [model] : [], undefined as Site | undefined, schema as unknown];
  for (let i = 0; i < tokens.length; i++) {
    const [keyword, name = ""] = [tokens[i]!, tokens[i + 1]];
    const leaves = models.flatMap((one) => leavesOf(lowering, one));
    const layouts = (): Layout[] =>
      leaves.flatMap((leaf) => (leaf.model.kind === "object" ? layoutsOf(lowering, leaf.model, leaf.tags) : []));
    if (keyword === "$defs") {
      const definition = origins.get(name);
      [models, site] = [definition ? [definition.body] : [], definition?.declared?.site];
    } else if (keyword === "properties") {
      const candidates = layouts().flatMap((layout) =>
        layout.fields.flatMap((field) => (field.key === name ? { field, layout } : [])),
      );
      const { field } = candidates.find(({ layout }) => isLayoutOf(lowering, layout, node)) ?? candidates[0] ?? {};
      [models, site] = [field ? [field.property.model] : [], field?.property.site ?? site];
    } else if (keyword === "additionalProperties" || keyword === "patternProperties") {
      models = [
        ...layouts().flatMap(({ indexes }) => indexes.map(({ value }) => value)),
        ...leaves.flatMap((leaf) => innerOf(leaf.model)),
      ];
    } else if (keyword === "items" || keyword === "prefixItems") {
      models = leaves.flatMap((leaf) => innerOf(leaf.model));
    }
    node = memberOf(node, keyword);
    if (/^(?:\$defs|properties|patternProperties|prefixItems|(?:any|one|all)Of)$/.test(keyword))
      node = memberOf(node, tokens[++i] ?? "");
  }
  return site;
}

function innerOf(model: Model): Model[] {
  if (model.kind === "array" || model.kind === "set") return [model.element];
  if (model.kind === "map") return [model.value];
  return model.kind === "tuple" ? [...model.leading, ...(model.rest ? [model.rest] : []), ...model.trailing] : [];
}

/** Tells the members of a union apart by their keys and tags. */
function isLayoutOf(lowering: Lowering, { fields }: Layout, schema: unknown): boolean {
  const properties = memberOf(schema, "properties");
  return fields.every(({ key, property }) => {
    const own = memberOf(properties, key);
    const isTag = ({ model }: { model: Model }): boolean =>
      model.kind === "literal" && model.value === memberOf(own, "const");
    return isRecord(own) && (own.const === undefined || leavesOf(lowering, property.model).some(isTag));
  });
}
