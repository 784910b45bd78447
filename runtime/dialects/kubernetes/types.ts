import type { JsonType, SchemaObject } from "../../core/index.js";
import { isAnything, isNever, refuse, take, typesOf, warn, widen, type Conversion } from "../toolkit/index.js";
import { setTypes } from "./intersect.js";
import { admitsNull, admittedTypes, isIntOrString, kindsIn } from "./kinds.js";
import { mapValuesOf, nodesOf, propertiesOf, subschemas } from "./nodes.js";
import { INT_OR_STRING, KINDS, PRESERVE, UNIONS } from "./vocabulary.js";

/** The types, null aside, that the server will let through at a node. */
export function enforcedTypes(node: SchemaObject): JsonType[] {
  if (node[INT_OR_STRING]) return ["integer", "string"];
  const types = typesOf(node).filter((type) => type !== "null");
  return types.length === 1 ? types : [...KINDS];
}

export function keepsUndeclaredKeys(node: SchemaObject): boolean {
  return node[PRESERVE] === true || mapValuesOf(node) !== undefined;
}

/**
 * Leaves each node one type, int-or-string, or no type and its value unpruned. Null stays in the list for now. An
 * untyped value that is tagged `@x-kubernetes-preserve-unknown-fields` is left as written, so it is not `nullable`.
 */
export function settleTypes(conversion: Conversion): void {
  for (const node of nodesOf(conversion.root)) {
    if (node.type === undefined && !node.enum && !isNever(node)) {
      if (!node[INT_OR_STRING] && !node[PRESERVE]) untype(node, admitsNull(node));
      continue;
    }
    const types = admittedTypes(node);
    const kinds = kindsIn(types);
    const isNullable = typesOf(node).includes("null") || (node.type === undefined && admitsNull(node));
    const nulls: JsonType[] = isNullable && !isNever(node) && !forbidsNull(node) ? ["null"] : [];
    if (kinds.length === 0 || isNever(node)) {
      // A type that no value reaches: the node needs one.
      take(node, "enum");
      node.not = {};
      setTypes(node, [typesOf(node).find((type) => type !== "null") ?? "string", ...nulls]);
    } else if (node[INT_OR_STRING] || (kinds.join() === "string,number" && !node[PRESERVE] && !hasFraction(node))) {
      settleIntOrString(conversion, node, types);
      setTypes(node, ["integer", "string", ...nulls]);
    } else if (kinds.length === 1) {
      setTypes(node, [types.find((type) => type !== "null")!, ...nulls]);
    } else {
      if (!node.enum && !node[PRESERVE]) widenMixedUnion(conversion, node, kinds);
      untype(node, nulls.length > 0);
    }
  }
}

function hasFraction(node: SchemaObject): boolean {
  return node.enum !== undefined && admittedTypes(node).includes("number");
}

function forbidsNull({ not }: SchemaObject): boolean {
  return typeof not === "object" && (not.type !== undefined || not.enum !== undefined) && admitsNull(not);
}

function untype(node: SchemaObject, isNullable: boolean): void {
  node[PRESERVE] = true;
  // Without a `type` beside it, a format makes the server refuse most values that are not strings.
  take(node, "format");
  setTypes(node, isNullable ? [...KINDS, "null"] : KINDS);
}

function settleIntOrString(conversion: Conversion, node: SchemaObject, types: readonly JsonType[]): void {
  if (kindsIn(types).some((kind) => kind !== "string" && kind !== "number")) {
    refuse(conversion, node, `${INT_OR_STRING} needs a value that is a number or a string. Remove it.`);
  } else if (!node[INT_OR_STRING] && !isIntOrString(types)) {
    const message =
      "Kubernetes has int-or-string but no number-or-string, so fractions are rejected here. Mark the number with @integer, or use one type.";
    warn(conversion, node, message);
  }
  node[INT_OR_STRING] = true;
}

function widenMixedUnion(conversion: Conversion, node: SchemaObject, kinds: readonly string[]): void {
  for (const union of UNIONS) take(node, union);
  const cause = `Kubernetes gives a value one type, but this may be ${kinds.join(" or ")}, so a value of any type is accepted.`;
  widen(conversion, node, cause);
}

/** The server prunes the keys that a node does not declare, and takes either `properties` or a map. */
export function keepValidKeys(conversion: Conversion): void {
  for (const node of nodesOf(conversion.root)) {
    const types = enforcedTypes(node);
    // The server takes only `true`. Here `false` asks that an object without properties be pruned all the same.
    const mustPrune = node[PRESERVE] === false;
    if (mustPrune) take(node, PRESERVE);
    if (types.join() === "array" && !node.items) node.items = { type: [...KINDS, "null"], [PRESERVE]: true };
    if (!types.includes("object")) {
      take(node, "additionalProperties");
      continue;
    }
    const hasProperties = Object.keys(propertiesOf(node)).length > 0;
    const values = mapValuesOf(node);
    if (node.additionalProperties === false) {
      take(node, "additionalProperties");
      if (!hasProperties) node.maxProperties = 0;
      else if (node[PRESERVE]) widen(conversion, node, "Kubernetes cannot close this object, so other keys are kept.");
    } else if (values && (hasProperties || isUnconstrained(values))) {
      take(node, "additionalProperties");
      node[PRESERVE] = true;
      if (isUnconstrained(values)) continue;
      const cause = "Kubernetes has no index signature beside properties, so other keys are kept but not checked.";
      widen(conversion, node, cause);
    } else if (!values && !mustPrune && (!hasProperties || demandsUndeclaredKey(node, node))) {
      node[PRESERVE] = true;
    }
  }
}

/** Whether it is what `settleTypes` makes of `unknown`. */
function isUnconstrained({ type, [PRESERVE]: _, ...rest }: SchemaObject): boolean {
  return Array.isArray(type) && type.length > KINDS.length && isAnything(rest);
}

function demandsUndeclaredKey(schema: SchemaObject, node: SchemaObject): boolean {
  return (
    (schema.required ?? []).some((key) => !Object.hasOwn(propertiesOf(node), key)) ||
    [schema.allOf, schema.anyOf, schema.oneOf].flatMap(subschemas).some((part) => demandsUndeclaredKey(part, node))
  );
}

export function spellTypes(conversion: Conversion): void {
  for (const node of nodesOf(conversion.root)) {
    const [type, ...others] = enforcedTypes(node);
    if (typesOf(node).includes("null")) node.nullable = true;
    if (others.length === 0) node.type = type;
    else take(node, "type");
  }
}
