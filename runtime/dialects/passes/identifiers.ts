import type { SchemaObject } from "../../core/index.js";
import { isResource } from "../../values/index.js";
import { eachSchema, linkTo, refuse, renameKeyword, take, type Conversion } from "../toolkit/index.js";

/**
 * Turns `$dynamicRef` into `$ref` where the document settles its target, and refuses the rest.
 * For every dialect older than 2020-12, and the model APIs.
 */
export function resolveDynamicRefs(conversion: Conversion): void {
  const anchors = new Map<string, SchemaObject[]>();
  const embedded = new Set<SchemaObject>();
  const holders: SchemaObject[] = [];
  let leavesDocument = false;
  eachSchema(conversion, (schema, { parent }) => {
    if (parent && (embedded.has(parent) || isResource(schema, "$id"))) embedded.add(schema);
    const { $dynamicAnchor, $dynamicRef, $ref } = schema as SchemaObject;
    if ($dynamicAnchor) anchors.set($dynamicAnchor, [...(anchors.get($dynamicAnchor) ?? []), schema]);
    if ($dynamicRef !== undefined) holders.push(schema);
    leavesDocument ||= $ref !== undefined && !conversion.links.has(schema);
  });

  for (const holder of holders) {
    const name = String(take(holder, "$dynamicRef")).split("#")[1];
    let target = conversion.dynamicLinks.get(holder)?.target;
    if (name && target?.$dynamicAnchor === name) {
      // The outermost anchor wins, and no resource is further out than the root.
      const rivals = anchors.get(name)!;
      const only = rivals.length === 1 && !leavesDocument ? target : undefined;
      target = rivals.find((rival) => !embedded.has(rival)) ?? only;
    }
    if (!target) {
      const message = `${conversion.label} has no $dynamicRef, and this one has no fixed target in the document. Use a $ref.`;
      refuse(conversion, holder, message);
    } else if (holder.$ref === undefined) linkTo(conversion, target, holder);
    else (holder.allOf ??= []).push(linkTo(conversion, target));
  }
  conversion.dynamicLinks.clear();
}

/**
 * Makes the document one resource, whose references are all pointers from the root.
 * For every dialect but 2020-12 and OpenAPI 3.1: each has its own rules for anchors and inner `$id`s, or none.
 */
export function flattenIdentifiers(conversion: Conversion): void {
  for (const [holder, { target }] of conversion.links) linkTo(conversion, target, holder);
  for (const [holder, ref] of conversion.externalRefs) holder.$ref = ref;
  eachSchema(conversion, (schema) => {
    for (const keyword of ["$anchor", "$dynamicAnchor", "$vocabulary", "$schema"]) take(schema, keyword);
    if (schema !== conversion.root) take(schema, "$id");
  });
}

/** For draft-04. */
export function spellIdWithoutDollar({ root }: Conversion): void {
  renameKeyword(root, "$id", "id");
}
