import { getOwn, jsonEqual, setOwn } from "../../json.js";
import type { SchemaObject } from "../../schema-object.js";
import { originOf, warn, type Conversion } from "../conversion.js";
import { copySchema, isAnything, isNever, splitOff, take } from "../edit.js";
import { distinct, setTypes } from "./intersect.js";
import {
  admittedTypes,
  EMBEDDED,
  INT_OR_STRING,
  isIntOrString,
  itemsOf,
  KEYWORDS_BY_KIND,
  kindsIn,
  LIST_MAP_KEYS,
  LIST_TYPE,
  MAP_TYPE,
  mapValuesOf,
  PRESERVE,
  propertiesOf,
  RULES,
  tidyTypes,
  type Kind,
} from "./vocabulary.js";

/**
 * One schema without a union that admits, and keeps from pruning, the values of all `members`. What they agree on
 * moves out of them into it, so that they are left with what tells them apart. `outer` is where it is going.
 */
export function hullOf(conversion: Conversion, members: readonly SchemaObject[], outer: SchemaObject): SchemaObject {
  const hull: SchemaObject = {};
  conversion.origins.set(hull, originOf(conversion, members[0]!));
  const types = tidyTypes(members.flatMap(admittedTypes));
  const kinds = kindsIn(types);
  const ofKind = (kind: Kind): SchemaObject[] =>
    members.filter((member) => kindsIn(admittedTypes(member)).includes(kind));
  const moveShared = (from: readonly SchemaObject[], keywords: readonly string[]): void => {
    for (const keyword of keywords) {
      const value = from[0]?.[keyword];
      if (value === undefined || !from.every((member) => jsonEqual(member[keyword], value))) continue;
      hull[keyword] = value;
      for (const member of from) take(member, keyword);
    }
  };

  if (members.every((member) => member.type !== undefined || member.enum)) setTypes(hull, types);
  if (members.every((member) => member.enum)) hull.enum = distinct(members.flatMap((member) => member.enum!));
  moveShared(members, ["title", "default", "example", "externalDocs", RULES, INT_OR_STRING]);
  for (const kind of kinds) moveShared(ofKind(kind), KEYWORDS_BY_KIND[kind]);
  if (kinds.length === 1 || isIntOrString(types)) moveShared(ofKind(kinds[0]!), ["format"]);
  if (kinds.length === 1) moveShared(ofKind(kinds[0]!), ["uniqueItems", LIST_TYPE, LIST_MAP_KEYS, MAP_TYPE, EMBEDDED]);

  const items = ofKind("array").flatMap((member) => (member.maxItems === 0 ? [] : (itemsOf(member) ?? {})));
  if (ofKind("array").some((member) => member.items)) hull.items = childHullOf(conversion, items, itemsOf(outer));
  if (kinds.includes("object")) joinObjects(conversion, hull, ofKind("object"), outer);
  return hull;
}

/** Mixed types here are no fault of the user's: the branches that remain go on telling them apart. */
function childHullOf(conversion: Conversion, all: readonly SchemaObject[], outer: SchemaObject = {}): SchemaObject {
  const members = all.filter((member) => !isNever(member));
  const [first] = members;
  if (!first) return { not: {} };
  if (members.every((member) => jsonEqual(member, first))) {
    return members.map((member) => splitOff(conversion, member, Object.keys(member)))[0]!;
  }
  if (members.some(isAnything)) return {};
  const descriptions = distinct(members.flatMap((member) => take(member, "description") ?? []));
  const hull = hullOf(conversion, members, outer);
  if (descriptions.length > 0) hull.description = descriptions.join("\n\n");
  const types = admittedTypes(hull);
  if (hull.type !== undefined && kindsIn(types).length > 1 && !isIntOrString(types)) hull[PRESERVE] = true;
  return hull;
}

function joinObjects(conversion: Conversion, hull: SchemaObject, members: SchemaObject[], outer: SchemaObject): void {
  const keys = new Set(members.flatMap((member) => Object.keys(propertiesOf(member))));
  const isOpen = (member: SchemaObject): boolean =>
    member.additionalProperties === undefined ? !member.properties || member[PRESERVE] : !!member.additionalProperties;
  const open = members.filter(isOpen);

  for (const key of keys) {
    const declared = getOwn(propertiesOf(outer), key) ?? mapValuesOf(outer);
    // A member that is silent on a key has no say in it, unless its values are meant to hold that key too.
    const declarations = members.flatMap((member) => {
      const own = getOwn(propertiesOf(member), key);
      return own ?? (declared || open.includes(member) ? copySchema(conversion, mapValuesOf(member) ?? {}) : []);
    });
    const possible = declarations.filter((declaration) => !isNever(declaration));
    if (possible.length === 0) continue;
    const property = childHullOf(conversion, possible, declared);
    if (possible.length < members.length && take(property, "default") !== undefined)
      warnOfDefault(conversion, property);
    setOwn((hull.properties ??= {}), key, property);
  }

  const required = members[0]!.required?.filter((key) => members.every((member) => member.required?.includes(key)));
  if (required?.length) {
    hull.required = required;
    for (const member of members) member.required = member.required!.filter((key) => !required.includes(key));
  }

  if (members.some((member) => member[PRESERVE])) hull[PRESERVE] = true;
  else if (keys.size === 0 && open.length > 0 && open.every(mapValuesOf)) {
    hull.additionalProperties = childHullOf(
      conversion,
      open.flatMap((member) => mapValuesOf(member)!),
      mapValuesOf(outer),
    );
  } else if (open.some(mapValuesOf) || (open.length > 0 && hull.properties && !outer.properties)) {
    hull.additionalProperties = {};
  }
}

export function warnOfDefault(conversion: Conversion, schema: SchemaObject): void {
  const message =
    "Kubernetes cannot apply a default to only some members of a union, so it is dropped. Give every member the same default, or apply it in the controller.";
  warn(conversion, schema, message);
}
