import { literalsOf, variantsOf } from "../codec/general/index.js";
import { getOwn, isRecord, jsonEqual, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { walkSubschemas } from "../values/index.js";
import { isName } from "./components.js";

/**
 * OpenAPI's `discriminator` chooses among references, by a string. So members that are in place become definitions,
 * `null` moves outside, and a union with other tags loses the keyword. Edits the document.
 */
export function settleDiscriminators(document: SchemaObject): SchemaObject {
  const unions: [SchemaObject, string][] = [];
  walkSubschemas(document, {
    enter(schema, { pointer }) {
      if (typeof schema === "boolean" || !isRecord(schema.discriminator)) return;
      const owner = /^\/\$defs\/([^/]+)/.exec(pointer)?.[1] ?? document.title;
      unions.push([schema, isName(owner) ? owner! : ""]);
    },
  });
  for (const [union, owner] of unions) settle(document, union, owner);
  return document;
}

function settle(document: SchemaObject, union: SchemaObject, owner: string): void {
  const keyword = union.oneOf ? "oneOf" : "anyOf";
  const all = union[keyword];
  if (!all) return;
  const propertyName = union.discriminator.propertyName as string;
  const members = all.filter((member) => !isNull(member));
  const tags = members.map((member) =>
    variantsOf(document, member).flatMap(
      ({ properties = {} }) => literalsOf(document, getOwn(properties, propertyName) ?? true) ?? [undefined],
    ),
  );
  delete union.discriminator;
  if (tags.flat().some((tag) => typeof tag !== "string")) return;

  const mapping: Record<string, string> = {};
  const references = members.map((member, i) => {
    const isReference = isRecord(member) && Object.keys(member).join() === "$ref";
    const $ref = isReference ? member.$ref! : define(document, owner + inPascalCase(String(tags[i]![0])), member);
    for (const tag of tags[i]!) setOwn(mapping, tag as string, $ref);
    return { $ref };
  });
  const settled = { [keyword]: references, discriminator: { propertyName, mapping } };
  delete union[keyword];
  Object.assign(union, members.length < all.length ? { anyOf: [settled, { type: "null" }] } : settled);
}

function isNull(schema: JsonSchema): boolean {
  return typeof schema === "object" && schema.type === "null";
}

function define(document: SchemaObject, wanted: string, schema: JsonSchema): string {
  const definitions = (document.$defs ??= {});
  let name = wanted;
  for (let n = 2; Object.hasOwn(definitions, name) && !jsonEqual(definitions[name], schema); n++) name = wanted + n;
  setOwn(definitions, name, schema);
  return `#/$defs/${name}`;
}

function inPascalCase(tag: string): string {
  const words = tag.match(/[a-z\d]+/gi) ?? ["Member"];
  return words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join("");
}
