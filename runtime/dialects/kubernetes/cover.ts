import { getOwn, jsonEqual, setOwn, type SchemaObject } from "../../core/index.js";
import { copySchema, isAnything, isNever, originOf, splitOff, take, warn, type Conversion } from "../toolkit/index.js";
import { distinct, setTypes } from "./intersect.js";
import { admittedTypes, isIntOrString, kindsIn, tidyTypes } from "./kinds.js";
import { itemsOf, mapValuesOf, propertiesOf } from "./nodes.js";
import {
  boundsOn,
  EMBEDDED,
  INT_OR_STRING,
  LIST_MAP_KEYS,
  LIST_TYPE,
  MAP_TYPE,
  PRESERVE,
  RULES,
  type Kind,
} from "./vocabulary.js";

/**
 * One schema without a union that admits, and keeps from pruning, the values of all `members`. What they agree on
 * moves out of them into it, so that they are left with what tells them apart. `outer` is where it is going.
 */
export function coverOf(conversion: Conversion, members: readonly SchemaObject[], outer: SchemaObject): SchemaObject {
  const cover: SchemaObject = {};
  conversion.origins.set(cover, originOf(conversion, members[0]!));
  const types = tidyTypes(members.flatMap(admittedTypes));
  const kinds = kindsIn(types);
  const ofKind = (kind: Kind): SchemaObject[] =>
    members.filter((member) => kindsIn(admittedTypes(member)).includes(kind));
  const moveShared = (from: readonly SchemaObject[], keywords: readonly string[]): void => {
    for (const keyword of keywords) {
      const value = from[0]?.[keyword];
      if (value === undefined || !from.every((member) => jsonEqual(member[keyword], value))) continue;
      cover[keyword] = value;
      for (const member of from) take(member, keyword);
    }
  };

  if (members.every((member) => member.type !== undefined || member.enum)) setTypes(cover, types);
  if (members.every((member) => member.enum)) cover.enum = distinct(members.flatMap((member) => member.enum!));
  moveShared(members, ["title", "default", "example", "externalDocs", RULES, INT_OR_STRING]);
  for (const kind of kinds) moveShared(ofKind(kind), boundsOn(kind));
  if (kinds.length === 1 || isIntOrString(types)) moveShared(ofKind(kinds[0]!), ["format"]);
  if (kinds.length === 1) moveShared(ofKind(kinds[0]!), ["uniqueItems", LIST_TYPE, LIST_MAP_KEYS, MAP_TYPE, EMBEDDED]);

  const items = ofKind("array").flatMap((member) => (member.maxItems === 0 ? [] : (itemsOf(member) ?? {})));
  if (ofKind("array").some((member) => member.items)) cover.items = childCoverOf(conversion, items, itemsOf(outer));
  if (kinds.includes("object")) joinObjects(conversion, cover, ofKind("object"), outer);
  return cover;
}

/** Mixed types here are no fault of the user's: the branches that remain go on telling them apart. */
function childCoverOf(conversion: Conversion, all: readonly SchemaObject[], outer: SchemaObject = {}): SchemaObject {
  const members = all.filter((member) => !isNever(member));
  const [first] = members;
  if (!first) return { not: {} };
  if (members.every((member) => jsonEqual(member, first))) {
    return members.map((member) => splitOff(conversion, member, Object.keys(member)))[0]!;
  }
  if (members.some(isAnything)) return {};
  const descriptions = distinct(members.flatMap((member) => take(member, "description") ?? []));
  const cover = coverOf(conversion, members, outer);
  if (descriptions.length > 0) cover.description = descriptions.join("\n\n");
  const types = admittedTypes(cover);
  if (cover.type !== undefined && kindsIn(types).length > 1 && !isIntOrString(types)) cover[PRESERVE] = true;
  return cover;
}

function joinObjects(conversion: Conversion, cover: SchemaObject, members: SchemaObject[], outer: SchemaObject): void {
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
    const property = childCoverOf(conversion, possible, declared);
    if (possible.length < members.length && take(property, "default") !== undefined)
      warnOfDefault(conversion, property);
    setOwn((cover.properties ??= {}), key, property);
  }

  const required = members[0]!.required?.filter((key) => members.every((member) => member.required?.includes(key)));
  if (required?.length) {
    cover.required = required;
    for (const member of members) member.required = member.required!.filter((key) => !required.includes(key));
  }

  if (members.some((member) => member[PRESERVE])) cover[PRESERVE] = true;
  else if (keys.size === 0 && open.length > 0 && open.every(mapValuesOf)) {
    cover.additionalProperties = childCoverOf(
      conversion,
      open.flatMap((member) => mapValuesOf(member)!),
      mapValuesOf(outer),
    );
  } else if (open.some(mapValuesOf) || (open.length > 0 && cover.properties && !outer.properties)) {
    cover.additionalProperties = {};
  }
}

export function warnOfDefault(conversion: Conversion, schema: SchemaObject): void {
  const message =
    "Kubernetes cannot apply a default to only some members of a union, so it is dropped. Give every member the same default, or apply it in the controller.";
  warn(conversion, schema, message);
}
